//! What the values of one run have in common. Faults such as "wrong when all are negative" are
//! out of reach of values that are drawn one by one.

#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub mood: Mood,
    /// The size of numbers.
    pub bits: u32,
    /// How many rounds loops take, and how long lists are.
    pub rounds: usize,
    /// How many of eight attempts at a read with `else` are invalid.
    pub invalid: u32,
    /// Whether reals are whole, so that doubles compute with them exactly.
    pub is_round: bool,
}

impl Style {
    /// Ends loops as soon as it can, with small values.
    pub const SIMPLE: Self = Self {
        mood: Mood::Positive,
        bits: 3,
        rounds: 0,
        invalid: 0,
        is_round: false,
    };
}

/// How a value is chosen. One draw serves all types, so some mean one thing for numbers and
/// another for texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mood {
    /// Another mood for each value.
    Mixed,
    Plain,
    /// Any member of the set, or any characters.
    Uniform,
    /// Both also give texts at or near a match of the spec's regular expressions.
    Negative,
    Positive,
    /// The same as the value before.
    Equal,
    /// Often the same as some earlier value.
    Ties,
    /// A number above the one before, or the characters of the text before in another order.
    RisingOrAnagram,
    /// A number below the one before, or a text that reads the same backwards.
    FallingOrPalindrome,
    /// Bounds, and the spec's own literals.
    Edges,
    /// Earlier numbers after a little arithmetic, or the text before with a slip.
    Related,
}

/// All but [`Mood::Mixed`].
pub const MOODS: [Mood; 10] = [
    Mood::Plain,
    Mood::Uniform,
    Mood::Negative,
    Mood::Positive,
    Mood::Equal,
    Mood::Ties,
    Mood::RisingOrAnagram,
    Mood::FallingOrPalindrome,
    Mood::Edges,
    Mood::Related,
];
