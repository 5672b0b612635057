//! Why a term has no value.

/// The most bits of an integer, or of a real's numerator or denominator: about 39,000 digits.
pub const MAX_INT_BITS: u64 = 1 << 17;

/// The most bytes of a text, and the most elements and bytes in all of a list.
pub const MAX_WEIGHT: usize = 2_000_000;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Undefined {
    #[error("division by zero")]
    DivisionByZero,
    #[error("the exponent is negative")]
    NegativeExponent,
    #[error("there is no index {index} in something of length {length}")]
    OutOfRange { index: String, length: usize },
    #[error("an empty list has no {0} element")]
    Empty(&'static str),
    #[error("{text:?} is not {wanted}")]
    Unfit { text: String, wanted: &'static str },
    #[error("{0} is not the code of a character")]
    NoCharacter(String),
    #[error("a negative number has no square root")]
    NegativeRoot,
    #[error("the text to look for is empty")]
    EmptySeparator,
    #[error("no line is valid for this `read`")]
    EmptySet,
    #[error("no text fits this write")]
    NothingFits,
    #[error("the number has more than {MAX_INT_BITS} bits")]
    NumberTooLarge,
    #[error("the list or text has more than {MAX_WEIGHT} elements or bytes")]
    TooLong,
    #[error("it takes more than {0} steps to compute")]
    TooSlow(u64),
    #[error("it comes after more than {0} writes without a read")]
    TooManyWrites(usize),
    #[error("its calls go more than {0} deep")]
    TooDeep(usize),
    /// Only where a term is evaluated without a run.
    #[error("it depends on the input")]
    NotConstant,
    /// The checker rules this out; it keeps a fault there from becoming a panic.
    #[error("internal error: a value has the wrong type")]
    IllTyped,
}

impl Undefined {
    /// Whether the value exists in principle, but is past a limit of evaluation.
    pub fn is_limit(&self) -> bool {
        matches!(
            self,
            Self::NumberTooLarge
                | Self::TooLong
                | Self::TooSlow(_)
                | Self::TooManyWrites(_)
                | Self::TooDeep(_)
        )
    }
}
