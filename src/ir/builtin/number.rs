//! Built-ins on numbers.

use super::row::{Outcome, rows};
use crate::ir::{Int, Interval, Undefined, Value};

rows! {
    ABS "abs" (x: Number) -> Number;
    "The number without its sign." {
        evaluate: abs, bounds: |x, _| Interval::new(0, x.magnitude()), is_total: true;
        English: "the absolute value of @0" => Closed;
        Rust: "@0.abs()";
        Python: "abs($0)";
        C: OfReals "fabs($0)", Long "llabs($0)", "abs($0)";
        Java: OfReals "Math.abs($0)", Big "@0.abs()", "Math.abs($0)";
        Haskell: "abs @0" => Generic;
    }
    // These two are operators in Rust, C and Java.
    QUOT "quot" (a: Int, b: Int) -> Int;
    "The quotient rounded toward zero, like `/` on integers in C and Java." {
        evaluate: |of| Ok(divided(of)?.0.into()),
        bounds: |a, b| if a.is_natural() && b.is_natural() { a.quotient(b) } else { Interval::ALL };
        English: "@0 divided by @1, rounded toward zero";
        Python: "quot($0, $1)";
        Haskell: "quot @0 @1" => Generic;
    }
    REM "rem" (a: Int, b: Int) -> Int;
    "The remainder with the sign of `a`, like `%` in C and Java." {
        evaluate: |of| Ok(divided(of)?.1.into()),
        bounds: |a, _| if a.is_natural() { Interval::NATURAL } else { Interval::ALL };
        English: "the remainder of @0 divided by @1, with the sign of @0";
        Python: "rem($0, $1)";
        Haskell: "rem @0 @1" => Generic;
    }
    GCD "gcd" (a: Int, b: Int) -> Int;
    "The greatest common divisor, which is never negative." {
        evaluate: |of| Ok(of[0].int()?.gcd(of[1].int()?).into()), bounds: |_, _| Interval::NATURAL;
        English: "the greatest common divisor of @0 and @1";
        Rust: "gcd($0, $1)";
        Python: "math.gcd($0, $1)";
        C: "gcd($0, $1)";
        Java: Big "@0.gcd($1)", "gcd($0, $1)";
        Haskell: "gcd @0 @1" => Generic;
    }
    DIGITS "digits" (n: Int) -> List(&Int);
    "The decimal digits from left to right, ignoring the sign." {
        evaluate: digits, bounds: |_, _| Interval::new(0, 9);
        English: "digits of ${0.grouped}";
        Rust: "digits($0)";
        Python: "digits($0)";
        C: "digits($0)";
        Java: "digits($0)";
        Haskell: "digits @0";
    }
    FLOOR "floor" (x: Real) -> Int;
    "The largest integer that is not above `x`." {
        evaluate: |of| Ok(of[0].real()?.floor().into());
        English: "$0, rounded down";
        Rust: "@0.floor() as WHOLE";
        Python: "math.floor($0)";
        C: "(WHOLE) floor($0)";
        Java: Big "BigDecimal.valueOf(Math.floor($0)).toBigInteger()", "(WHOLE) Math.floor($0)";
        Haskell: "floor @{0.typed}" => Untyped;
    }
    CEIL "ceil" (x: Real) -> Int;
    "The smallest integer that is not below `x`." {
        evaluate: |of| Ok(of[0].real()?.ceil().into());
        English: "$0, rounded up";
        Rust: "@0.ceil() as WHOLE";
        Python: "math.ceil($0)";
        C: "(WHOLE) ceil($0)";
        Java: Big "BigDecimal.valueOf(Math.ceil($0)).toBigInteger()", "(WHOLE) Math.ceil($0)";
        Haskell: "ceiling @{0.typed}" => Untyped;
    }
    ROUND "round" (x: Real) -> Int;
    "The nearest integer; a half goes away from zero." {
        evaluate: |of| Ok(of[0].real()?.round().into());
        English: "$0, rounded to the nearest whole number";
        Rust: "@0.round() as WHOLE";
        Python: "nearest($0)";
        C: "(WHOLE) round($0)";
        Java: Big "BigDecimal.valueOf(nearest($0)).toBigInteger()", "(WHOLE) nearest($0)";
        Haskell: "nearest @0" => Untyped;
    }
    SQRT "sqrt" (x: Real) -> Real;
    "The square root: exact for a square, otherwise to 30 digits." {
        evaluate: |of| of[0].real()?.sqrt().map(Value::from).ok_or(Undefined::NegativeRoot);
        English: "the square root of @0" => Closed;
        Rust: "@0.sqrt()";
        Python: "math.sqrt($0)";
        C: "sqrt($0)";
        Java: "Math.sqrt($0)";
        Haskell: "sqrt @0" => Generic;
    }
}

#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "`real` refuses what is no number"
)]
fn abs(arguments: &[Value]) -> Outcome {
    Ok(match &arguments[0] {
        Value::Int(int) => int.abs().into(),
        real => real.real()?.abs().into(),
    })
}

fn divided(arguments: &[Value]) -> Result<(Int, Int), Undefined> {
    arguments[0]
        .int()?
        .quot_rem(arguments[1].int()?)
        .ok_or(Undefined::DivisionByZero)
}

fn digits(arguments: &[Value]) -> Outcome {
    let numeral = arguments[0].int()?.abs().to_string();
    Ok(numeral
        .bytes()
        .map(|digit| i64::from(digit - b'0').into())
        .collect())
}
