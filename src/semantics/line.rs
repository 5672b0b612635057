//! What an input line is to a `read`.

use super::{Evaluator, Fault, Probe, Side, surplus};
use crate::diagnostic::Span;
use crate::ir::{
    Field, Input, Int, Length, List, Read, Real, Regex, Set, Term, Type, Undefined, Value,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reading {
    /// One value for each field.
    Valid(Vec<Value>),
    /// Values of the right type and count, outside the set of `field` or else the `where` clause.
    Outside {
        values: Vec<Value>,
        field: Option<usize>,
    },
    /// Not values of the right type and count.
    Malformed,
    /// An empty line at `on blank exit`.
    Blank,
    End,
}

/// A set with its terms evaluated. `None` is no bound.
#[derive(Clone, Debug)]
pub enum Domain {
    Int(Option<Value>, Option<Value>),
    Real(Option<Value>, Option<Value>),
    Bool,
    Word,
    Line,
    Regex(Regex),
    OneOf(List),
    List {
        element: Box<Domain>,
        shortest: i64,
        longest: Option<i64>,
    },
}

impl Reading {
    /// Whether a whole run of the spec can have this at `read`.
    pub fn is_allowed(&self, read: &Read, junk: bool) -> bool {
        match self {
            Self::Valid(_) | Self::Blank => true,
            Self::Outside { .. } => read.invalid.is_some(),
            Self::Malformed => read.invalid.is_some() && junk,
            Self::End => read.exit_on_eof,
        }
    }
}

impl<P: Probe> Evaluator<'_, P> {
    pub fn reading(&mut self, read: &Read, input: &Input) -> Result<Reading, Fault> {
        match input.line() {
            None => Ok(Reading::End),
            Some("") if read.exit_on_blank => Ok(Reading::Blank),
            Some(line) => match parse(&read.fields, line) {
                Some(values) => self.classify(read, values),
                None => Ok(Reading::Malformed),
            },
        }
    }

    /// Takes one value of the right type for each field.
    pub fn classify(&mut self, read: &Read, values: Vec<Value>) -> Result<Reading, Fault> {
        read.fields
            .iter()
            .zip(&values)
            .for_each(|(field, value)| self.probe.took(field, value));
        for (index, (field, value)) in read.fields.iter().zip(&values).enumerate() {
            let domain = self.domain(&field.set)?;
            if !domain.has_length_of(value, field, self.probe) {
                return Ok(Reading::Malformed);
            }
            self.memory
                .charge(surplus(domain.lookups(value)) as usize, field.span)?;
            if !domain.holds(value, field, self.probe) {
                return Ok(Reading::Outside {
                    values,
                    field: Some(index),
                });
            }
            self.memory.bind(field.local, value.clone());
        }
        Ok(match &read.condition {
            Some(condition) if !self.truth(condition)? => Reading::Outside {
                values,
                field: None,
            },
            _ => Reading::Valid(values),
        })
    }

    /// Before a line is refused: it is the spec's fault if the bounds of the first set have crossed.
    pub fn ensure_inhabited(&mut self, read: &Read, span: Span) -> Result<(), Fault> {
        let domain = read
            .fields
            .first()
            .map(|field| self.domain(&field.set))
            .transpose()?;
        if domain.is_some_and(|domain| domain.is_empty()) {
            Err(Fault {
                span,
                cause: Undefined::EmptySet,
            })
        } else {
            Ok(())
        }
    }

    /// The locals of the earlier fields of the same `read` must be bound.
    pub fn domain(&mut self, set: &Set) -> Result<Domain, Fault> {
        Ok(match set {
            Set::Int { low, high } => Domain::Int(self.bound(low)?, self.bound(high)?),
            Set::Real { low, high } => Domain::Real(self.bound(low)?, self.bound(high)?),
            Set::Bool => Domain::Bool,
            Set::Word => Domain::Word,
            Set::Line => Domain::Line,
            Set::Regex(regex) => Domain::Regex(regex.clone()),
            Set::OneOf(list) => Domain::OneOf(self.items(list)?),
            Set::List { element, length } => {
                let (low, high) = match length {
                    Length::Exactly(length) => {
                        let length = Some(self.value(length)?);
                        (length.clone(), length)
                    }
                    Length::Between { low, high } => (self.bound(low)?, self.bound(high)?),
                };
                let count = |bound: Option<Value>| {
                    bound.and_then(|value| value.int().ok().map(Int::saturated))
                };
                let shortest = count(low).unwrap_or(0).max(0);
                Domain::List {
                    element: Box::new(self.domain(element)?),
                    shortest,
                    longest: count(high),
                }
            }
        })
    }

    fn bound(&mut self, term: &Option<Term>) -> Result<Option<Value>, Fault> {
        term.as_ref().map(|term| self.value(term)).transpose()
    }
}

impl Domain {
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Int(Some(low), Some(high)) | Self::Real(Some(low), Some(high)) => low > high,
            Self::OneOf(choices) => choices.is_empty(),
            Self::List {
                element,
                shortest,
                longest,
            } => {
                longest.is_some_and(|longest| longest < *shortest)
                    || *shortest > 0 && element.is_empty()
            }
            Self::Int(..)
            | Self::Real(..)
            | Self::Bool
            | Self::Word
            | Self::Line
            | Self::Regex(_) => false,
        }
    }

    /// The steps to look for a value, or for each element of a list, among listed choices.
    pub fn lookups(&self, value: &Value) -> u64 {
        match (self, value) {
            (Self::OneOf(choices), _) => choices.len() as u64 / 8,
            (Self::List { element, .. }, Value::List(items)) => {
                items.len() as u64 * element.lookups(value)
            }
            _ => 0,
        }
    }

    fn has_length_of(&self, value: &Value, field: &Field, probe: &mut impl Probe) -> bool {
        let (
            Self::List {
                shortest, longest, ..
            },
            Value::List(items),
        ) = (self, value)
        else {
            return true;
        };
        let length = Value::from_count(items.len());
        let (shortest, longest) = (Value::from(*shortest), longest.map(Value::from));
        within(
            &length,
            [
                (Side::Shortest, Some(&shortest)),
                (Side::Longest, longest.as_ref()),
            ],
            field,
            probe,
        )
    }

    /// Whether the value is in the set, whatever a list's length.
    pub fn holds(&self, value: &Value, field: &Field, probe: &mut impl Probe) -> bool {
        match (self, value) {
            (Self::Int(low, high) | Self::Real(low, high), _) => within(
                value,
                [(Side::Low, low.as_ref()), (Side::High, high.as_ref())],
                field,
                probe,
            ),
            (Self::Word, Value::Text(text)) => {
                !text.is_empty() && !text.contains(char::is_whitespace)
            }
            (Self::Regex(regex), Value::Text(text)) => regex.matches(text),
            (Self::OneOf(choices), _) => choices.contains(value),
            (Self::List { element, .. }, Value::List(items)) => {
                items.iter().all(|item| element.holds(item, field, probe))
            }
            (Self::Bool | Self::Line, _) => true,
            _ => false,
        }
    }
}

fn within(
    value: &Value,
    bounds: [(Side, Option<&Value>); 2],
    field: &Field,
    probe: &mut impl Probe,
) -> bool {
    for (side, bound) in bounds {
        if let Some(bound) = bound {
            probe.bounded(field, side, value, bound);
        }
    }
    bounds[0].1.is_none_or(|low| low <= value) && bounds[1].1.is_none_or(|high| value <= high)
}

/// The values of a line, if it has the types and the number of the fields.
fn parse(fields: &[Field], line: &str) -> Option<Vec<Value>> {
    let (last, before) = fields.split_last()?;
    let mut values = Vec::with_capacity(fields.len());
    let mut rest = line;
    for field in before {
        rest = rest.trim_start();
        let (word, after) = rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len()));
        values.push(parse_word(&field.set.ty(), word)?);
        rest = after.trim_start();
    }
    values.push(match (&last.set, last.set.ty()) {
        (Set::List { element, .. }, _) => {
            let ty = element.ty();
            rest.split_whitespace()
                .map(|word| parse_word(&ty, word))
                .collect::<Option<_>>()?
        }
        (Set::Line | Set::Regex(_) | Set::OneOf(_), Type::Text) => rest.into(),
        (_, ty) => parse_word(&ty, rest.trim())?,
    });
    Some(values)
}

fn parse_word(ty: &Type, word: &str) -> Option<Value> {
    match ty {
        Type::Int => Int::parse(word).map(Value::from),
        Type::Real => Real::parse(word).map(Value::from),
        Type::Bool => word.parse::<bool>().ok().map(Value::from),
        Type::Text | Type::List(_) | Type::Nothing => {
            (!word.is_empty() && !word.contains(char::is_whitespace)).then(|| word.into())
        }
    }
}
