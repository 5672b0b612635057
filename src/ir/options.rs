//! The options of a spec, each declared once for the checker and the reference.

use super::{Int, Real};

#[derive(Clone, Debug)]
pub struct Options {
    /// Already lowered into the prompt of each read.
    pub prompts: Prompts,
    pub spaces: Spaces,
    pub case: Case,
    pub tolerance: Real,
    pub ints: IntWidth,
    pub junk: bool,
    pub interactive: bool,
    pub status: Status,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prompts {
    None,
    Line,
    Any,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spaces {
    Trim,
    Collapse,
    Exact,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Exact,
    Ignore,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IntWidth {
    Bits32,
    Bits64,
    Big,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Zero,
    Any,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            prompts: Prompts::None,
            spaces: Spaces::Trim,
            case: Case::Exact,
            tolerance: Real::decimal(&Int::ONE, 5),
            ints: IntWidth::Bits32,
            junk: false,
            interactive: true,
            status: Status::Zero,
        }
    }
}

pub struct OptionInfo {
    pub name: &'static str,
    /// The default first. `tolerance` lists only that, and takes any decimal from 0 up.
    pub values: &'static [&'static str],
    pub doc: &'static str,
    /// Sets the option from a value as it is written; `None` if that is not one of its values.
    pub set: fn(&mut Options, &str) -> Option<()>,
}

macro_rules! choice {
    ($field:ident, $doc:literal, $($word:literal => $value:expr),+) => {
        OptionInfo {
            name: stringify!($field),
            values: &[$($word),+],
            doc: $doc,
            set: |options, word| {
                options.$field = match word {
                    $($word => $value,)+
                    _ => return None,
                };
                Some(())
            },
        }
    };
}

pub const OPTIONS: &[OptionInfo] = &[
    choice!(prompts, "What a program may print before a `read` that has no `prompt`: nothing, one line, or anything. A wrong answer can hide in such text.",
        "none" => Prompts::None, "line" => Prompts::Line, "any" => Prompts::Any),
    choice!(spaces, "`trim` ignores empty lines and white space at the end of a line. `collapse` also ignores indentation and the width of gaps.",
        "trim" => Spaces::Trim, "collapse" => Spaces::Collapse, "exact" => Spaces::Exact),
    choice!(case, "Whether capital and small letters differ in output. Input is not affected.",
        "exact" => Case::Exact, "ignore" => Case::Ignore),
    OptionInfo {
        name: "tolerance",
        values: &["0.00001"],
        doc: "How far a printed real may be from the true one: relative above 1, absolute below.",
        set: |options, text| {
            options.tolerance = Real::parse(text).filter(|real| !real.numerator().is_negative())?;
            Some(())
        },
    },
    choice!(ints, "The size of integer that is enough for a correct program. Generated inputs never overflow it.",
        "32" => IntWidth::Bits32, "64" => IntWidth::Bits64, "big" => IntWidth::Big),
    choice!(junk, "Whether a `read` with `else` is also sent text that is no number, such as `cat`.",
        "false" => false, "true" => true),
    choice!(interactive, "With `false`, the program gets all its input at once, and only the whole of its output is judged.",
        "true" => true, "false" => false),
    choice!(status, "The exit status that passes. After `abort` any status does; a signal or an uncaught exception never passes.",
        "zero" => Status::Zero, "any" => Status::Any),
];
