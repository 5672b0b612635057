//! What each operation is in Java.

use crate::emit::braces::{Operation, Printer};
use crate::emit::common::element_of;
use crate::emit::form::Cut;
use crate::emit::needs::Needs;
use crate::ir::{IntWidth, Type};

/// The type of integers, its class, and what parses one.
pub fn integers(needs: &Needs) -> [&'static str; 3] {
    match needs.width {
        IntWidth::Bits32 => ["int", "Integer", "Integer.parseInt"],
        IntWidth::Bits64 => ["long", "Long", "Long.parseLong"],
        IntWidth::Big => ["BigInteger", "BigInteger", "new BigInteger"],
    }
}

/// Support functions or a template, with those in place of the words that stand for them.
pub fn with_integers(text: &str, needs: &Needs) -> String {
    let [whole, boxed, parse] = integers(needs);
    let text = text.replace("WHOLE", whole).replace("BOXED", boxed);
    text.replace("PARSE", parse)
}

pub fn template(printer: &Printer, operation: Operation, ty: &Type) -> String {
    use Operation::*;
    let [_, boxed, parse] = integers(printer.needs);
    let (is_big, is_astral) = (printer.is_big(ty), printer.needs.is_astral());
    let template = match (operation, ty) {
        (TextOfCharacter, _) => "String.valueOf($0)",
        (FromNarrow, _) if is_big => "BigInteger.valueOf($0)",
        (FromNarrow, _) => "(long) @0",
        (ToNarrow, _) if is_big => "@0.intValueExact()",
        (ToNarrow, _) => "Math.toIntExact($0)",
        (Unbox, _) => return format!("@0.{}Value()", printer.type_name(ty)),
        (Lowest, Type::Real) => "Double.NEGATIVE_INFINITY",
        (Highest, Type::Real) => "Double.POSITIVE_INFINITY",
        (Lowest, _) => return format!("{boxed}.MIN_VALUE"),
        (Highest, _) => return format!("{boxed}.MAX_VALUE"),
        (Larger, _) if is_big => "@0.max($1)",
        (Smaller, _) if is_big => "@0.min($1)",
        (Larger, _) => "Math.max($0, $1)",
        (Smaller, _) => "Math.min($0, $1)",
        (FloorDivide, Type::Real) => "Math.floor(@0 / @1)",
        (FloorModulo, Type::Real) => "realMod($0, $1)",
        (FloorDivide, _) if is_big => "floorDiv($0, $1)",
        (FloorModulo, _) if is_big => "floorMod($0, $1)",
        (FloorDivide, _) => "Math.floorDiv($0, $1)",
        (FloorModulo, _) => "Math.floorMod($0, $1)",
        (Power, Type::Real) => "Math.pow($0, $1)",
        (Power, _) if is_big => "@0.pow($1)",
        (Power, _) => "power($0, $1)",
        (Length, Type::Text) if is_astral => "characters($0).size()",
        (Length, Type::Text) => "@0.length()",
        (Length, Type::List(_)) => "@0.size()",
        (Element, Type::Text) if is_astral => "characters($0).get($1)",
        (Element, Type::Text) => "@0.charAt($1)",
        (Element, Type::List(_)) => "@0.get($1)",
        (ElementFromEitherEnd, Type::Text) if is_astral => "elementAt(characters($0), $1)",
        (ElementFromEitherEnd, Type::Text) => "characterAt($0, $1)",
        (ElementFromEitherEnd, Type::List(_)) => "elementAt($0, $1)",
        (Slice, Type::Text) => "substring($0, $1, $2)",
        (Slice, Type::List(_)) => "slice($0, $1, $2)",
        (
            Length | Element | ElementFromEitherEnd | Slice,
            Type::Int | Type::Real | Type::Bool | Type::Nothing,
        ) => unreachable!("`{ty}` has no elements"),
        (Copy, _) => "List.copyOf($0)",
        (Range, _) => "range($0, $1)",
        (Repeat, _) => "@0.repeat($1)",
        (Concatenate, _) => "concatenated($0, $1)",
        (Append, _) => "@0.add($1)",
        (Stop, _) => "return;",
        (Ignore, _) => "",
        (ReadLine, _) => "INPUT.nextLine()",
        (TryReadLine, _) => "tryReadLine()",
        (Null, _) => "null",
        (IsBlank, _) => "@0.isEmpty()",
        (SplitLine, _) => "String[] $0 = splitLine($1, $2);",
        (Parse(Cut::Verbatim), _) => "$0",
        (Parse(_), Type::Int) => return format!("{parse}(@0.strip())"),
        (Parse(_), Type::Real) => "Double.parseDouble($0)",
        (Parse(_), Type::Bool) => "@0.strip().equals(\"true\")",
        (Parse(Cut::Split), _) => match element_of(ty) {
            Type::Int => "parseIntegers($0)",
            Type::Real => "parseReals($0)",
            Type::Bool => "parseBooleans($0)",
            Type::Text | Type::List(_) | Type::Nothing => "words($0)",
        },
        (Parse(_), _) => "@0.strip()",
        (IsParsable, Type::List(element)) => match test_of(element) {
            Some(test) => return format!("words($0).stream().allMatch(Main::{test})"),
            None => "",
        },
        (IsParsable, _) => return test_of(ty).map_or(String::new(), |test| format!("{test}($0)")),
    };
    template.into()
}

fn test_of(ty: &Type) -> Option<&'static str> {
    match ty {
        Type::Int => Some("isInteger"),
        Type::Real => Some("isReal"),
        Type::Bool => Some("isBoolean"),
        Type::Text | Type::List(_) | Type::Nothing => None,
    }
}
