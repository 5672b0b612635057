//! The subjects of exercises, and the small choices that one is made of.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

/// What the numbers of an exercise are. All tasks of a batch share one, so that they differ in
/// what they compute and not just in their words.
#[derive(Clone, Copy)]
pub struct Theme {
    pub title: &'static str,
    /// The name of a value, of a group of them, and what is worked out from a value.
    pub item: &'static str,
    pub group: &'static str,
    pub result: &'static str,
    /// For a low, a middling and a high value.
    pub grades: [&'static str; 3],
    /// Values run from 1 to this.
    pub most: i64,
}

#[rustfmt::skip]
pub const THEMES: [Theme; 6] = [
    Theme { title: "Exam scores", item: "score", group: "class", result: "Bonus",
            grades: ["fail", "pass", "distinction"], most: 100 },
    Theme { title: "Parcels", item: "weight", group: "van", result: "Postage",
            grades: ["light", "medium", "heavy"], most: 60 },
    Theme { title: "Taxi rides", item: "distance", group: "day", result: "Fare",
            grades: ["short", "medium", "long"], most: 80 },
    Theme { title: "Rainfall", item: "rainfall", group: "week", result: "Litres",
            grades: ["dry", "damp", "wet"], most: 90 },
    Theme { title: "Orders", item: "quantity", group: "customer", result: "Price",
            grades: ["small", "regular", "bulk"], most: 120 },
    Theme { title: "Phone calls", item: "duration", group: "month", result: "Charge",
            grades: ["brief", "normal", "lengthy"], most: 150 },
];

pub struct Parts {
    pub rng: ChaCha8Rng,
    pub theme: Theme,
}

impl Parts {
    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices.choose(&mut self.rng).unwrap_or(&choices[0]).clone()
    }

    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        self.rng.random_range(low..=high)
    }

    pub fn chance(&mut self, percent: i64) -> bool {
        self.between(1, 100) <= percent
    }

    /// In the middle of the values, from and to these tenths.
    fn threshold(&mut self, from: i64, to: i64) -> i64 {
        self.between(self.theme.most * from / 10, self.theme.most * to / 10)
    }

    /// A test of a value, and a label for the values that pass it.
    pub fn test(&mut self, value: &str) -> (String, String) {
        let (limit, divisor) = (self.threshold(2, 8), self.between(3, 9));
        self.pick(&[
            (format!("{value} > {limit}"), format!("above {limit}")),
            (format!("{value} < {limit}"), format!("below {limit}")),
            (format!("{value} >= {limit}"), format!("from {limit} up")),
            (format!("{value} <= {limit}"), format!("up to {limit}")),
            (
                format!("{value} % {divisor} == 0"),
                format!("divisible by {divisor}"),
            ),
        ])
    }

    /// Lines that say something of one value, with so many decisions.
    pub fn rule(&mut self, decisions: i64) -> Vec<String> {
        let Theme { item, result, .. } = self.theme;
        let [low, middle, high] = self.theme.grades.map(|word| format!("write \"{word}\""));
        let (rate, base, step) = (self.between(2, 9), self.between(2, 20), self.between(1, 4));
        let limit = self.threshold(2, 8);
        let limits = [self.threshold(2, 4), self.threshold(6, 8)];
        let (below, above) = self.pick(&[("<", ">="), ("<=", ">")]);
        let is_below = |limit| format!("{item} {below} {limit}");
        let priced = |term: String| format!("write \"{result}: {{{term}}}\"");
        let at_rate = |rate| priced(format!("{rate} * {item}"));
        // One action for each test, and a last one for the `else`.
        let (tests, actions) = match (decisions, self.between(0, 2)) {
            (0, _) => return vec![priced(format!("{rate} * {item} + {base}"))],
            (1, 0) => (vec![is_below(limit)], vec![low, high]),
            (1, 1) => {
                let test = format!("{item} {above} {limit}");
                let reduced = priced(format!("{rate} * {item} - {}", base.min(limit)));
                (vec![test], vec![reduced, at_rate(rate)])
            }
            (1, _) => {
                let flat = format!("write \"{result}: {base}\"");
                let raised = priced(format!("{base} + {rate} * ({item} - {limit})"));
                (vec![is_below(limit)], vec![flat, raised])
            }
            (_, 0) => (limits.map(is_below).into(), vec![low, middle, high]),
            (_, _) => {
                let rates = [rate + 2 * step, rate + step, rate];
                (limits.map(is_below).into(), rates.map(at_rate).into())
            }
        };
        let mut lines = Vec::new();
        for (index, action) in actions.iter().enumerate() {
            lines.push(match tests.get(index) {
                Some(test) if index == 0 => format!("if {test} {{"),
                Some(test) => format!("}} else if {test} {{"),
                None => "} else {".into(),
            });
            lines.push(format!("    {action}"));
        }
        lines.into_iter().chain(["}".into()]).collect()
    }

    /// A line that prints a summary of a list. `kind` is below [`SUMMARIES`]; the first three
    /// need no value to be there.
    pub fn summary(&mut self, kind: usize, list: &str, name: &str) -> String {
        let ((test, label), rate) = (self.test(name), self.between(2, 9));
        let filtered = format!("[{name} for {name} in {list} if {test}]");
        let (label, term) = match kind {
            0 => (format!("Number {label}"), format!("len({filtered})")),
            1 => (
                format!("Total of those {label}"),
                format!("sum({filtered})"),
            ),
            2 => (
                format!("{} for all at once", self.theme.result),
                format!("{rate} * sum({list}) + {}", self.between(2, 20)),
            ),
            3 => ("Largest".into(), format!("max({list})")),
            4 => ("Smallest".into(), format!("min({list})")),
            5 => ("Spread".into(), format!("max({list}) - min({list})")),
            _ => ("Total".into(), format!("sum({list})")),
        };
        format!("write \"{label}: {{{term}}}\"")
    }
}

pub const SUMMARIES: usize = 7;
