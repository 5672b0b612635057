//! The date in a name, which follows the instructor's locale and has lost its colon.

use std::sync::LazyLock;

use regex::Regex;

use crate::course::class::folded;
use crate::course::class::intake::naming::fixed;

/// How the months start in English, Dutch, French, German, Italian, Portuguese and Spanish.
const MONTHS: [&[&str]; 12] = [
    &["jan", "ene", "gen"],
    &["feb", "fev"],
    &["mar", "maa", "mrt", "mrz"],
    &["apr", "avr", "abr"],
    &["may", "mai", "mei", "mag"],
    &["jun", "juin", "giu"],
    &["jul", "juil", "lug"],
    &["aug", "aou", "ago"],
    &["sep", "set"],
    &["oct", "okt", "out", "ott"],
    &["nov"],
    &["dec", "dic", "dez"],
];

static NUMBER: LazyLock<Regex> = LazyLock::new(|| fixed("[0-9]+"));

/// From the year down to the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment([u32; 6]);

impl Moment {
    /// There is none for what could be read in two ways, such as `03-04-2025`.
    pub fn of(text: &str) -> Option<Self> {
        let text = folded(text);
        let numbers = NUMBER
            .find_iter(&text)
            .map(|found| found.as_str().parse().ok());
        let numbers: Vec<u32> = numbers.collect::<Option<_>>()?;
        let words = text.split(|letter: char| !letter.is_alphabetic());
        let (mut month, mut others) = (None, String::new());
        // A day of the week, such as `mardi`, comes before the month.
        for word in words.filter(|word| !word.is_empty()) {
            let is_it = |starts: &&[&str]| starts.iter().any(|start| word.starts_with(start));
            match MONTHS.iter().position(is_it) {
                Some(index) => (month, others) = (Some(index as u32 + 1), String::new()),
                None => others += word,
            }
        }
        let (year, month, day, time) = match (month, &numbers[..]) {
            (Some(month), &[day @ ..=31, year @ 2000..=2099, ref time @ ..])
            | (Some(month), &[year @ 2000..=2099, day @ ..=31, ref time @ ..])
            | (
                None,
                &[
                    year @ 2000..=2099,
                    month @ ..=12,
                    day @ ..=31,
                    ref time @ ..,
                ],
            ) => (year, month, day, time),
            _ => return None,
        };
        let (hour, minute, second) = match *time {
            [both] => (both / 100, both % 100, 0),
            [hour, minute] => (hour, minute, 0),
            [hour, minute, second] => (hour, minute, second),
            _ => return None,
        };
        let hour = match others.replace("de", "").as_str() {
            "am" => hour % 12,
            "pm" => hour % 12 + 12,
            "" | "h" | "ah" | "uur" | "uhr" => hour,
            // An unknown word may mean the afternoon.
            _ => return None,
        };
        (hour < 24 && minute < 60).then_some(Self([year, month, day, hour, minute, second]))
    }
}

#[cfg(test)]
mod tests {
    use super::Moment;

    #[test]
    fn every_spelling_gives_the_same_moment() {
        let spellings = [
            "Mar 9, 2025 205 PM",
            "March 9, 2025 2:05\u{202f}PM",
            "Mar 9, 2025 2_05 PM",
            "09 March, 2025 1405",
            "9 mrt 2025 1405",
            "9. März 2025 14.05",
            "9 mars 2025 14 h 05",
            "9 de marzo de 2025 205 p. m.",
            "2025-03-09 1405",
        ];
        for text in spellings {
            assert_eq!(
                Moment::of(text),
                Some(Moment([2025, 3, 9, 14, 5, 0])),
                "{text}"
            );
        }
    }

    #[test]
    fn twelve_comes_before_one() {
        let times = ["1205 AM", "105 AM", "1159 AM", "1205 PM", "105 PM"];
        let moments = times.map(|time| Moment::of(&format!("Dec 1, 2025 {time}")).unwrap());
        assert!(moments.is_sorted());
    }

    #[test]
    fn what_is_ambiguous_is_not_read() {
        for text in ["03-04-2025 1405", "2025-03-09 下午 205", "9 Ocak 2025 1405"] {
            assert_eq!(Moment::of(text), None, "{text}");
        }
    }
}
