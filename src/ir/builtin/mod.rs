//! The built-in functions. Each has one [`Row`], with its types, evaluation, bounds, English and code.

mod base;
mod form;
mod list;
mod number;
mod row;
mod signature;
mod text;

pub use form::{Form, Gives, Slot, Target, When};
use row::{Outcome, Row};
use signature::Overload;
pub use signature::Signature;

use super::{Interval, Term, Type, Undefined, Value};

macro_rules! builtins {
    ($($variant:ident = $row:path,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Builtin {
            $($variant),*
        }

        impl Builtin {
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        static ROWS: &[Row] = &[$($row),*];
    };
}

// In the order of the manual.
builtins! {
    Len = list::LEN, Reversed = list::REVERSED, Count = list::COUNT, Find = list::FIND,
    Sum = list::SUM, Product = list::PRODUCT, Min = list::MIN, Max = list::MAX,
    Sorted = list::SORTED, Distinct = list::DISTINCT, All = list::ALL, Any = list::ANY,
    Merged = list::MERGED,
    Abs = number::ABS, Quot = number::QUOT, Rem = number::REM, Gcd = number::GCD,
    Digits = number::DIGITS, Base = base::BASE,
    Floor = number::FLOOR, Ceil = number::CEIL, Round = number::ROUND, Sqrt = number::SQRT,
    Lower = text::LOWER, Upper = text::UPPER, Trim = text::TRIM, Split = text::SPLIT,
    Join = text::JOIN, Replace = text::REPLACE, StartsWith = text::STARTS_WITH,
    EndsWith = text::ENDS_WITH, Matches = text::MATCHES, Chars = text::CHARS,
    Ord = text::ORD, Chr = text::CHR, Int = text::INT, Real = text::REAL,
}

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|builtin| builtin.name() == name)
    }

    pub fn name(self) -> &'static str {
        self.row().name
    }

    pub fn doc(self) -> &'static str {
        self.row().doc
    }

    /// Each way to call it, such as `len(s: text) -> int`.
    pub fn signatures(self) -> Vec<String> {
        let shown = |(parameters, result): &Overload| {
            let parameters: Vec<_> = parameters
                .iter()
                .map(|(name, shape)| format!("{name}: {shape}"))
                .collect();
            format!("{}({}) -> {result}", self.name(), parameters.join(", "))
        };
        self.row().overloads.iter().map(shown).collect()
    }

    /// The numbers of arguments that it takes.
    pub fn arities(self) -> impl Iterator<Item = usize> {
        self.row()
            .overloads
            .iter()
            .map(|(parameters, _)| parameters.len())
    }

    /// The types of a call with such arguments, if they fit. Always `None` for `Merged`
    /// and `Matches`, whose arguments are not terms.
    pub fn resolve(self, arguments: &[Type]) -> Option<Signature> {
        self.row()
            .overloads
            .iter()
            .find_map(|overload| Signature::of(overload, arguments))
    }

    /// The result for arguments of the resolved types; `result` is the resolved result type.
    pub fn apply(self, arguments: &[Value], result: &Type) -> Outcome {
        if !self.arities().any(|arity| arity == arguments.len()) {
            return Err(Undefined::IllTyped);
        }
        let value = (self.row().evaluate)(arguments)?;
        // An empty list does not show whether its sum is an int or a real.
        if matches!(value, Value::Int(_)) && *result == Type::Real {
            return Ok(value.widened());
        }
        value.bounded()
    }

    /// Holds an int result, or its elements, given the same for the first so many arguments.
    pub fn bounds(self, arguments: impl IntoIterator<Item = Interval>) -> Interval {
        let mut arguments = arguments.into_iter();
        let mut next = || arguments.next().unwrap_or(Interval::ALL);
        (self.row().bounds)(next(), next())
    }

    /// See [`Row::is_size`].
    pub fn is_size(self) -> bool {
        self.row().is_size
    }

    /// See [`Row::is_total`].
    pub fn is_total(self) -> bool {
        self.row().is_total
    }

    /// How this call is written. `facts` say which of the conditions hold that the terms do not show.
    pub fn form(self, target: Target, arguments: &[Term], facts: &[(When, bool)]) -> Option<Form> {
        self.row().forms.iter().copied().find(|form| {
            form.target == target && form.when.iter().all(|when| when.holds(arguments, facts))
        })
    }

    /// The support functions that the rows bring along.
    pub fn support(target: Target) -> impl Iterator<Item = &'static str> {
        let all = ROWS.iter().flat_map(|row| row.support);
        all.filter_map(move |(own, text)| (*own == target).then_some(*text))
    }

    fn row(self) -> &'static Row {
        &ROWS[self as usize]
    }
}
