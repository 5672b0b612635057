//! One input line of a run in the making, and the values in it that a search may change.

use std::fmt::Write;
use std::rc::Rc;

use crate::ir::{Input, Site, Value};
use crate::semantics::{Domain, line_surplus};

#[derive(Clone, Debug)]
pub struct Step {
    /// The read that took it; `None` for a line that is meant for whichever read comes next.
    pub site: Option<Site>,
    pub input: Input,
    /// One for each field; none for junk, a blank line or the end.
    pub values: Vec<Value>,
    /// The sets of the fields when the line was made. Earlier lines may have changed since.
    pub domains: Rc<[Domain]>,
    pub valid: bool,
}

/// A field of a step, or one element of a field that is a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub step: usize,
    pub field: usize,
    pub element: Option<usize>,
}

impl Step {
    pub fn raw(input: Input) -> Self {
        Self {
            site: None,
            input,
            values: Vec::new(),
            domains: Rc::new([]),
            valid: false,
        }
    }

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
        let _ = write!(
            line,
            "{}{value}",
            if index == 0 || is_empty { "" } else { " " }
        );
    }
    Input::Line(line)
}

pub fn inputs(steps: &[Step]) -> Vec<Input> {
    steps.iter().map(|step| step.input.clone()).collect()
}

/// The work of going over these lines once, beyond its flat price.
pub fn bulk(steps: &[Step]) -> u64 {
    steps.iter().map(|step| line_surplus(&step.input)).sum()
}

impl Slot {
    /// Every field that is not a list, and every element of those that are.
    pub fn scalars(steps: &[Step]) -> Vec<Self> {
        let mut slots = Vec::new();
        for (step, line) in steps.iter().enumerate() {
            for (field, value) in line.values.iter().enumerate().take(line.domains.len()) {
                match value {
                    Value::List(items) => slots.extend((0..items.len()).map(|at| Self {
                        step,
                        field,
                        element: Some(at),
                    })),
                    _ => slots.push(Self {
                        step,
                        field,
                        element: None,
                    }),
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

    pub fn exists(self, steps: &[Step]) -> bool {
        match (
            steps
                .get(self.step)
                .and_then(|step| step.values.get(self.field)),
            self.element,
        ) {
            (Some(Value::List(items)), Some(at)) => at < items.len(),
            (value, element) => value.is_some() && element.is_none(),
        }
    }

    pub fn get(self, steps: &[Step]) -> &Value {
        match (&steps[self.step].values[self.field], self.element) {
            (Value::List(items), Some(at)) => &items[at],
            (value, _) => value,
        }
    }

    pub fn domain(self, steps: &[Step]) -> &Domain {
        match (&steps[self.step].domains[self.field], self.element) {
            (Domain::List { element, .. }, Some(_)) => element,
            (domain, _) => domain,
        }
    }

    /// Prints the whole line anew, so a loop over slots needs [`Self::set_all`].
    pub fn set(self, steps: &mut [Step], value: Value) {
        Self::set_all(steps, &[(self, value)]);
    }

    /// Takes linear time if the slots are in the order of [`Self::scalars`].
    pub fn set_all(steps: &mut [Step], changes: &[(Self, Value)]) {
        for of_line in changes.chunk_by(|(a, _), (b, _)| a.step == b.step) {
            let step = &mut steps[of_line[0].0.step];
            for of_field in of_line.chunk_by(|(a, _), (b, _)| a.field == b.field) {
                let (first, value) = &of_field[0];
                let field = &mut step.values[first.field];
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
            step.input = typed(&step.values);
        }
    }
}

/// Orders runs: fewer lines first, then shorter ones, then plainer characters and smaller digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size {
    pub lines: usize,
    characters: usize,
    oddness: u64,
}

impl Size {
    pub fn of<'i>(inputs: impl Iterator<Item = &'i Input>) -> Self {
        let mut size = Self {
            lines: 0,
            characters: 0,
            oddness: 0,
        };
        for input in inputs {
            size.lines += 1;
            for word in input.line().unwrap_or_default().split_inclusive(' ') {
                size.characters += word.len();
                let mut number = 0u64;
                for byte in word.bytes() {
                    match byte {
                        b'0'..=b'9' => {
                            number = number
                                .saturating_mul(10)
                                .saturating_add((byte - b'0').into())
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
