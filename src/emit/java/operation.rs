//! What each operation and built-in is in Java.

use super::{integers, is_astral};
use crate::emit::braces::{Operand, Operation, Printer, Repr};
use crate::emit::common::element_of;
use crate::emit::form::Cut;
use crate::ir::{Builtin, Term, Type};

pub fn template(printer: &Printer, operation: Operation, ty: &Type) -> String {
    use Operation::*;
    let [_, boxed, parse] = integers(printer.needs);
    let (is_big, is_astral) = (printer.is_big(ty), is_astral(printer.needs));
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
        (Length, _) => "@0.size()",
        (Element, Type::Text) if is_astral => "characters($0).get($1)",
        (Element, Type::Text) => "@0.charAt($1)",
        (Element, _) => "@0.get($1)",
        (ElementFromEitherEnd, Type::Text) if is_astral => "elementAt(characters($0), $1)",
        (ElementFromEitherEnd, Type::Text) => "characterAt($0, $1)",
        (ElementFromEitherEnd, _) => "elementAt($0, $1)",
        (Slice, Type::Text) => "substring($0, $1, $2)",
        (Slice, _) => "slice($0, $1, $2)",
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
            _ => "words($0)",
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
        _ => None,
    }
}

pub fn builtin(printer: &Printer, builtin: Builtin, arguments: &[Term]) -> Operand {
    use Builtin::*;
    let (first, [whole, _, parse]) = (&arguments[0], integers(printer.needs));
    let (is_text, holds_reals) = (first.ty == Type::Text, element_of(&first.ty) == Type::Real);
    let with = |template: &str, repr| Operand::new(printer.call(template, arguments), repr);
    let of_character = |template| {
        Operand::new(
            printer.fill(template, &[&printer.operand(first).code]),
            Repr::Character,
        )
    };
    let to_int = |real: &str| match printer.is_big(&Type::Int) {
        true => with(
            &format!("BigDecimal.valueOf({real}).toBigInteger()"),
            Repr::Usual,
        ),
        false => with(&format!("({whole}) {real}"), Repr::Usual),
    };
    let is_plain_character = printer.is_character(first) && printer.needs.highest.is_ascii();
    let template = match builtin {
        Count if is_text => return with("occurrences($0, $1)", Repr::Narrow),
        Count => return with("Collections.frequency($0, $1)", Repr::Narrow),
        Find if is_text && is_astral(printer.needs) => {
            return with("indexOf($0, $1)", Repr::Narrow);
        }
        Find => return with("@0.indexOf($1)", Repr::Narrow),
        Ord => return with("@0.codePointAt(0)", Repr::Narrow),
        Min => return with("Collections.min($0)", Repr::Boxed),
        Max => return with("Collections.max($0)", Repr::Boxed),
        Floor => return to_int("Math.floor($0)"),
        Ceil => return to_int("Math.ceil($0)"),
        Round => return to_int("nearest($0)"),
        Int => return with(&format!("{parse}(@0.strip())"), Repr::Usual),
        Chr => {
            return printer
                .fill("Character.toString($0)", &[&printer.narrow(first)])
                .into();
        }
        Lower if is_plain_character => return of_character("Character.toLowerCase($0)"),
        Upper if is_plain_character => return of_character("Character.toUpperCase($0)"),
        Reversed if is_text => "new StringBuilder($0).reverse().toString()",
        Reversed => "reversed($0)",
        Sum if holds_reals => "sumOfReals($0)",
        Sum => "sumOf($0)",
        Product if holds_reals => "productOfReals($0)",
        Product => "productOf($0)",
        Sorted => "sorted($0)",
        Distinct => "distinct($0)",
        All => "!@0.contains(false)",
        Any => "@0.contains(true)",
        Abs if printer.is_big(&first.ty) => "@0.abs()",
        Abs => "Math.abs($0)",
        Gcd if printer.is_big(&first.ty) => "@0.gcd($1)",
        Gcd => "gcd($0, $1)",
        Digits => "digits($0)",
        Sqrt => "Math.sqrt($0)",
        Lower => "@0.toLowerCase(Locale.ROOT)",
        Upper => "@0.toUpperCase(Locale.ROOT)",
        Trim => "@0.strip()",
        Split if arguments.len() == 1 => "words($0)",
        Split => "List.of(@0.split(Pattern.quote($1), -1))",
        Join if element_of(&first.ty) == Type::Text => "String.join($1, $0)",
        Join => "joined($0, $1)",
        Replace if is_astral(printer.needs) => "replaced($0, $1, $2)",
        Replace => "@0.replace($1, $2)",
        StartsWith => "@0.startsWith($1)",
        EndsWith => "@0.endsWith($1)",
        Chars => "characters($0)",
        Real => "Double.parseDouble($0)",
        Len | Quot | Rem | Merged | Matches => unreachable!("these are the same in C"),
    };
    with(template, Repr::Usual)
}
