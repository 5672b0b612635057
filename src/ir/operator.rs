//! What the operators compute.

use super::{Int, MAX_INT_BITS, MAX_WEIGHT, Real, Undefined, Value};

/// Both operands are ints or both are reals, unless a variant says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    /// Also two texts, or two lists of one type.
    Add,
    Subtract,
    /// Also a text on the left and an int on the right; `n * "-"` is lowered that way round.
    Multiply,
    /// Reals only.
    Divide,
    /// The result has the type of the operands.
    FloorDivide,
    Modulo,
    /// The exponent is always an int.
    Power,
}

/// Both operands have one type, except for `In` and `NotIn`: there the right is a list of
/// the left's type, or both are texts. Only numbers and texts have an order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    In,
    NotIn,
}

impl Arithmetic {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::FloorDivide => "//",
            Self::Modulo => "%",
            Self::Power => "**",
        }
    }

    pub fn apply(self, left: &Value, right: &Value) -> Result<Value, Undefined> {
        let result = match (self, left, right) {
            (Self::Power, _, Value::Int(exponent)) => power(left, exponent)?,
            (_, Value::Int(a), Value::Int(b)) => self.on_ints(a, b)?.into(),
            (_, Value::Real(a), Value::Real(b)) => self.on_reals(a, b)?.into(),
            (Self::Add, Value::Text(a), Value::Text(b)) => [&**a, &**b].concat().into(),
            (Self::Add, Value::List(a), Value::List(b)) => {
                a.iter().chain(b.iter()).cloned().collect()
            }
            (Self::Multiply, Value::Text(text), Value::Int(times)) => {
                let times = usize::try_from(times.saturated()).unwrap_or(0);
                if text.len().saturating_mul(times) > MAX_WEIGHT {
                    return Err(Undefined::TooLong);
                }
                text.repeat(times).into()
            }
            _ => return Err(Undefined::IllTyped),
        };
        result.bounded()
    }

    fn on_ints(self, a: &Int, b: &Int) -> Result<Int, Undefined> {
        let divided = || a.div_mod(b).ok_or(Undefined::DivisionByZero);
        Ok(match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::FloorDivide => divided()?.0,
            Self::Modulo => divided()?.1,
            Self::Divide | Self::Power => return Err(Undefined::IllTyped),
        })
    }

    fn on_reals(self, a: &Real, b: &Real) -> Result<Real, Undefined> {
        let divided = || a.divided_by(b).ok_or(Undefined::DivisionByZero);
        Ok(match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => divided()?,
            Self::FloorDivide => divided()?.floor().into(),
            Self::Modulo => a - &(b * &divided()?.floor().into()),
            Self::Power => return Err(Undefined::IllTyped),
        })
    }
}

fn power(base: &Value, exponent: &Int) -> Result<Value, Undefined> {
    if exponent.is_negative() {
        return Err(Undefined::NegativeExponent);
    }
    let real = base.real()?;
    let exponent = if real.bits() <= 1 && !exponent.is_zero() {
        // Powers of 0, 1 and -1 depend only on whether the exponent is odd.
        2 - u32::from(exponent.to_big().bit(0))
    } else {
        let exponent = exponent.saturated().unsigned_abs();
        if (real.bits() - 1).saturating_mul(exponent) > MAX_INT_BITS {
            return Err(Undefined::NumberTooLarge);
        }
        exponent as u32
    };
    Ok(match base {
        Value::Int(int) => int.pow(exponent).into(),
        Value::Real(_) | Value::Bool(_) | Value::Text(_) | Value::List(_) => {
            real.pow(exponent).into()
        }
    })
}

impl Comparison {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::In => "in",
            Self::NotIn => "not in",
        }
    }

    /// The comparison that holds just when this one does not.
    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
            Self::In => Self::NotIn,
            Self::NotIn => Self::In,
        }
    }

    pub fn holds(self, left: &Value, right: &Value) -> bool {
        match self {
            Self::Equal => left == right,
            Self::NotEqual => left != right,
            Self::Less => left < right,
            Self::LessOrEqual => left <= right,
            Self::Greater => left > right,
            Self::GreaterOrEqual => left >= right,
            Self::In => match (left, right) {
                (_, Value::List(list)) => list.contains(left),
                (Value::Text(part), Value::Text(whole)) => whole.contains(&**part),
                _ => false,
            },
            Self::NotIn => !Self::In.holds(left, right),
        }
    }
}

pub fn negate(value: &Value) -> Result<Value, Undefined> {
    match value {
        Value::Int(int) => Ok((-int).into()),
        Value::Real(_) | Value::Bool(_) | Value::Text(_) | Value::List(_) => {
            Ok((-&value.real()?).into())
        }
    }
}

/// The list `low..high`.
pub fn range(low: &Int, high: &Int) -> Result<Value, Undefined> {
    let last = (high - low).saturated();
    let each = 1 + low.bits().max(high.bits()) as i64 / 64;
    if last.saturating_mul(each) >= MAX_WEIGHT as i64 {
        return Err(Undefined::TooLong);
    }
    Ok((0..=last).map(|step| (low + &step.into()).into()).collect())
}

/// `of[index]`
pub fn element(of: &Value, index: &Int) -> Result<Value, Undefined> {
    let length = length(of)?;
    let found = usize::try_from(from_start(index, length))
        .ok()
        .and_then(|at| match of {
            Value::List(list) => list.get(at).cloned(),
            Value::Text(text) => text.chars().nth(at).map(Value::from),
            Value::Int(_) | Value::Real(_) | Value::Bool(_) => None,
        });
    found.ok_or_else(|| Undefined::OutOfRange {
        index: index.to_string(),
        length,
    })
}

/// `of[start:end]`
pub fn slice(of: &Value, start: Option<&Int>, end: Option<&Int>) -> Result<Value, Undefined> {
    let length = length(of)?;
    let clamped = |index: &Int| from_start(index, length).clamp(0, length as i64) as usize;
    let start = start.map_or(0, clamped);
    let end = end.map_or(length, clamped).max(start);
    Ok(match of {
        Value::List(list) => list[start..end].to_vec().into(),
        Value::Int(_) | Value::Real(_) | Value::Bool(_) | Value::Text(_) => of
            .text()?
            .chars()
            .take(end)
            .skip(start)
            .collect::<String>()
            .into(),
    })
}

pub(super) fn length(of: &Value) -> Result<usize, Undefined> {
    match of {
        Value::List(list) => Ok(list.len()),
        Value::Int(_) | Value::Real(_) | Value::Bool(_) | Value::Text(_) => {
            Ok(of.text()?.chars().count())
        }
    }
}

fn from_start(index: &Int, length: usize) -> i64 {
    let index = index.saturated();
    if index < 0 {
        index + length as i64
    } else {
        index
    }
}
