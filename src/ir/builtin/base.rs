//! Numerals in other bases than ten.

use super::form::Target;
use super::row::{Outcome, rows};
use crate::ir::{Undefined, Value};

rows! {
    BASE "base" (n: Int, b: Int) -> Text;
    "The text of `n` in base `b`, from 2 to 36, with small letters and a minus sign if it is negative." {
        evaluate: base,
        support: &[(Target::Rust, RUST), (Target::Python, PYTHON), (Target::C, C), (Target::Haskell, HASKELL)];
        English: "@0 written in base @1";
        Remark: "In any base, a negative number has a minus sign, and the digits after 9 are the small letters from `a` on.";
        Rust: "in_base($0, $1)";
        Python: "in_base($0, $1)";
        C: "in_base($0, $1)";
        Java: Big "@0.toString(${1.narrow})", "BOXED.toString($0, ${1.narrow})";
        Haskell: "inBase @0 @1";
    }
}

fn base(arguments: &[Value]) -> Outcome {
    let (number, base) = (arguments[0].int()?, arguments[1].int()?);
    match base.saturated() {
        radix @ 2..=36 => Ok(number.to_big().to_str_radix(radix as u32).into()),
        _ => Err(Undefined::Unfit {
            text: base.to_string().chars().take(60).collect(),
            wanted: "a base from 2 to 36",
        }),
    }
}

const RUST: &str = r#"=== in_base
/// The number in a base from 2 to 36.
fn in_base(number: WHOLE, base: WHOLE) -> String {
    let digit = char::from_digit((number % base).unsigned_abs() as u32, 36).unwrap();
    match number / base {
        0 if number < 0 => format!("-{digit}"),
        0 => digit.to_string(),
        rest => format!("{}{digit}", in_base(rest, base)),
    }
}
"#;

const PYTHON: &str = r#"=== in_base
def in_base(number, base):
    """The number in a base from 2 to 36."""
    text, rest = "", abs(number)
    while rest > 0 or not text:
        text = "0123456789abcdefghijklmnopqrstuvwxyz"[rest % base] + text
        rest //= base
    return "-" + text if number < 0 else text
"#;

const C: &str = r#"=== in_base
/* The number in a base from 2 to 36. */
static const char *in_base(WHOLE number, WHOLE base) {
    char digit = "0123456789abcdefghijklmnopqrstuvwxyz"[abs((int) (number % base))];
    const char *sign = number < 0 ? "-" : "";
    return format("%s%c", number / base == 0 ? sign : in_base(number / base, base), digit);
}
"#;

const HASKELL: &str = r#"=== showIntAtBase
import Numeric (showIntAtBase)
=== inBase
-- | The number in a base from 2 to 36.
inBase :: WHOLE -> WHOLE -> String
inBase number radix = ['-' | number < 0] ++ showIntAtBase (toInteger radix) digit (abs (toInteger number)) ""
  where
    digit place = (['0' .. '9'] ++ ['a' .. 'z']) !! place
"#;
