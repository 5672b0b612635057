//! One input line of a run in the making, and the values in it that a search may change.

use std::fmt::Write;
use std::rc::Rc;

use crate::ir::{Input, Site, Value};
use crate::semantics::{Domain, line_surplus};

#[derive(Clone, Debug)]
pub struct Line {
    /// The read that took it; `None` for a line that is meant for whichever read comes next.
    pub site: Option<Site>,
    pub input: Input,
    /// One for each field; none for junk, a blank line or the end.
    pub values: Vec<Value>,
    /// The sets of the fields when the line was made. Earlier lines may have changed since.
    pub domains: Rc<[Domain]>,
    pub valid: bool,
}

/// A field of a line, or one element of a field that is a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub line: usize,
    pub field: usize,
    pub element: Option<usize>,
}

impl Line {
    pub fn raw(input: Input) -> Self {
        Self {
            site: None,
            input,
            values: Vec::new(),
            domains: Rc::new([]),
            valid: false,
        }
    }

    /// With values from these sets.
    pub fn of(values: Vec<Value>, domains: Rc<[Domain]>) -> Self {
        Self {
            site: None,
            input: typed(&values),
            values,
            domains,
            valid: true,
        }
    }
}

/// The line that gives these values to the fields of a read.
pub fn typed(values: &[Value]) -> Input {
    let mut line = String::new();
    for (index, value) in values.iter().enumerate() {
        let is_empty = matches!(value, Value::List(items) if items.is_empty());
        let space = if index == 0 || is_empty { "" } else { " " };
        let _ = write!(line, "{space}{value}");
    }
    Input::Line(line)
}

/// Each line is meant for whichever read comes next.
pub fn plan_of<'i>(inputs: impl IntoIterator<Item = &'i Input>) -> Vec<Line> {
    inputs.into_iter().cloned().map(Line::raw).collect()
}

pub fn inputs(lines: &[Line]) -> Vec<Input> {
    lines.iter().map(|line| line.input.clone()).collect()
}

/// The work of going over these lines once, beyond its flat price.
pub fn bulk(lines: &[Line]) -> u64 {
    lines.iter().map(|line| line_surplus(&line.input)).sum()
}

impl Slot {
    /// Every field that is not a list, and every element of those that are.
    pub fn scalars(lines: &[Line]) -> Vec<Self> {
        let mut slots = Vec::new();
        for (
            line,
            Line {
                values, domains, ..
            },
        ) in lines.iter().enumerate()
        {
            for (field, value) in values.iter().enumerate().take(domains.len()) {
                let slot = |element| Self {
                    line,
                    field,
                    element,
                };
                if let Value::List(items) = value {
                    slots.extend((0..items.len()).map(Some).map(slot));
                } else {
                    slots.push(slot(None));
                }
            }
        }
        slots
    }

    /// The field that holds this slot.
    pub fn whole(self) -> Self {
        Self {
            element: None,
            ..self
        }
    }

    pub fn exists(self, lines: &[Line]) -> bool {
        let line = lines.get(self.line);
        match (line.and_then(|it| it.values.get(self.field)), self.element) {
            (Some(Value::List(items)), Some(at)) => at < items.len(),
            (value, element) => value.is_some() && element.is_none(),
        }
    }

    pub fn get(self, lines: &[Line]) -> &Value {
        match (&lines[self.line].values[self.field], self.element) {
            (Value::List(items), Some(at)) => &items[at],
            (value, _) => value,
        }
    }

    pub fn domain(self, lines: &[Line]) -> &Domain {
        match (&lines[self.line].domains[self.field], self.element) {
            (Domain::List { element, .. }, Some(_)) => element,
            (domain, _) => domain,
        }
    }

    /// Prints the whole line anew, so a loop over slots needs [`Self::set_all`].
    pub fn set(self, lines: &mut [Line], value: Value) {
        Self::set_all(lines, &[(self, value)]);
    }

    /// Takes linear time if the slots are in the order of [`Self::scalars`].
    pub fn set_all(lines: &mut [Line], changes: &[(Self, Value)]) {
        for of_line in changes.chunk_by(|(a, _), (b, _)| a.line == b.line) {
            let line = &mut lines[of_line[0].0.line];
            for of_field in of_line.chunk_by(|(a, _), (b, _)| a.field == b.field) {
                let (first, value) = &of_field[0];
                let field = &mut line.values[first.field];
                *field = match (&*field, first.element) {
                    (Value::List(items), Some(_)) => {
                        let mut items = items.to_vec();
                        for (slot, value) in of_field {
                            items[slot.element.unwrap_or_default()] = value.clone();
                        }
                        items.into()
                    }
                    _ => value.clone(),
                };
            }
            line.input = typed(&line.values);
        }
    }
}

/// Orders runs: fewer lines first, then shorter ones, then plainer characters and smaller digits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size {
    pub lines: usize,
    characters: usize,
    oddness: u64,
}

impl Size {
    pub fn of<'i>(inputs: impl Iterator<Item = &'i Input>) -> Self {
        let mut size = Self::default();
        for input in inputs {
            size.lines += 1;
            for word in input.line().unwrap_or_default().split_inclusive(' ') {
                size.characters += word.len();
                let mut number = 0u64;
                for byte in word.bytes() {
                    match byte {
                        b'0'..=b'9' => {
                            let digit = u64::from(byte - b'0');
                            number = number.saturating_mul(10).saturating_add(digit);
                        }
                        b'a'..=b'z' => size.oddness += u64::from(byte - b'a'),
                        b'A'..=b'Z' => size.oddness += u64::from(byte - b'A') + 26,
                        _ => size.oddness += 60,
                    }
                }
                size.oddness += number.min(1 << 40);
            }
        }
        size
    }
}
