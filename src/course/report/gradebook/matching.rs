//! Finds the rows of each submission. A mark in the wrong row is far worse than none, so a match
//! must be the only one, both ways.

use std::collections::{BTreeSet, HashMap};

use super::Platform;
use super::table::identifier;
use crate::course::class::{Student, folded};

/// A student's row in the gradebook.
pub struct Person {
    pub row: usize,
    pub name: String,
    /// The platform's own number, which is also in the names of its download.
    pub id: String,
    /// Student number, login and address, as [`identifier`] gives them.
    pub keys: Vec<String>,
    /// The cells that may name a group.
    pub groups: Vec<String>,
    /// What Moodle calls everyone when marking is anonymous.
    pub alias: Option<String>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Match {
    /// The people, of whom there are several only for a group.
    Found {
        people: Vec<usize>,
        is_by_name: bool,
    },
    Missing,
    Ambiguous,
}

/// One for each student.
pub fn matches(platform: Platform, people: &[Person], students: &[&Student]) -> Vec<Match> {
    let index = Index::of(people);
    let mut all: Vec<_> = (students.iter())
        .map(|student| match platform {
            Platform::Canvas if student.is_from_canvas() => index.by_number(student, |_| true),
            Platform::Moodle if student.is_from_moodle() => index.by_moodle_name(student, people),
            _ => index.by_details(student),
        })
        .collect();
    let mut claims = vec![0; people.len()];
    all.iter()
        .flat_map(Match::people)
        .for_each(|at| claims[*at] += 1);
    for one in &mut all {
        if one.people().iter().any(|at| claims[*at] > 1) {
            *one = Match::Ambiguous;
        }
    }
    all
}

impl Match {
    pub fn people(&self) -> &[usize] {
        match self {
            Self::Found { people, .. } => people,
            Self::Missing | Self::Ambiguous => &[],
        }
    }

    fn only(people: BTreeSet<usize>, is_by_name: bool) -> Self {
        let people = Vec::from_iter(people);
        match people.len() {
            0 => Self::Missing,
            1 => Self::Found { people, is_by_name },
            _ => Self::Ambiguous,
        }
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Clue {
    Number(String),
    Key(String),
    Name(Vec<String>),
    Group(String),
}

struct Index(HashMap<Clue, BTreeSet<usize>>);

impl Index {
    fn of(people: &[Person]) -> Self {
        let mut index: HashMap<_, BTreeSet<_>> = HashMap::new();
        for (at, person) in people.iter().enumerate() {
            let keys = person.keys.iter().filter(|key| !key.is_empty());
            let clues = (keys.map(|key| Clue::Key(key.clone())))
                .chain(
                    person
                        .groups
                        .iter()
                        .map(|group| Clue::Group(letters(group))),
                )
                .chain([
                    Clue::Number(person.id.clone()),
                    Clue::Name(words(&person.name)),
                ]);
            for clue in clues {
                index.entry(clue).or_default().insert(at);
            }
        }
        index.remove(&Clue::Group(String::new()));
        index.remove(&Clue::Name(Vec::new()));
        Self(index)
    }

    fn get(&self, clue: Clue) -> BTreeSet<usize> {
        self.0.get(&clue).cloned().unwrap_or_default()
    }

    fn by_number(&self, student: &Student, fits: impl Fn(&usize) -> bool) -> Match {
        let found = student
            .id
            .iter()
            .flat_map(|id| self.get(Clue::Number(identifier(id))));
        Match::only(found.filter(fits).collect(), false)
    }

    /// The number of a group, or that in another assignment, may be some other participant's.
    /// So it counts only if the names agree.
    fn by_moodle_name(&self, student: &Student, people: &[Person]) -> Match {
        let members = Vec::from_iter(self.get(Clue::Group(letters(&student.name))));
        if !members.is_empty() {
            return Match::Found {
                people: members,
                is_by_name: false,
            };
        }
        let name = (student.id.as_ref())
            .and_then(|id| student.name.strip_suffix(&format!(" ({id})")))
            .unwrap_or(&student.name);
        self.by_number(student, |at| {
            let person = &people[*at];
            person.alias.as_deref().map(letters) == Some(letters(name)) || agree(name, &person.name)
        })
    }

    /// For a download from elsewhere.
    fn by_details(&self, student: &Student) -> Match {
        let details = [
            student.id.as_ref(),
            student.email.as_ref(),
            Some(&student.name),
        ];
        let keys = details
            .into_iter()
            .flatten()
            .map(|key| Clue::Key(identifier(key)));
        match Match::only(keys.flat_map(|key| self.get(key)).collect(), false) {
            Match::Missing => Match::only(self.get(Clue::Name(words(&student.name))), true),
            found => found,
        }
    }
}

/// In alphabetical order, so that `Alder, Ada` is `ada_alder`.
fn words(name: &str) -> Vec<String> {
    let name = folded(name);
    let words = name.split(|letter: char| !letter.is_alphanumeric());
    let mut words: Vec<_> = words
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect();
    words.sort();
    words
}

/// A name in a download has lost some of its punctuation.
fn letters(name: &str) -> String {
    folded(name).replace(|letter: char| !letter.is_alphanumeric(), "")
}

/// Whether all parts of the name in the gradebook are in that of the download, which may also
/// have a group or a login. A wrong code page spoils only the letters that are not ASCII.
fn agree(name: &str, listed: &str) -> bool {
    let ascii = |text: &str| letters(&text.replace(|letter: char| !letter.is_ascii(), ""));
    let (whole, plain) = (letters(name), ascii(name));
    listed.split_whitespace().all(|part| {
        whole.contains(&letters(part)) || !ascii(part).is_empty() && plain.contains(&ascii(part))
    })
}
