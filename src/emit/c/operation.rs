//! What each operation and built-in is in C. In a template, `list_` stands for the functions of
//! the first operand's type.

use super::library::{is_long, parser, stem, type_name};
use crate::emit::braces::{Operand, Operation, Printer, Repr};
use crate::emit::common::element_of;
use crate::emit::form::Cut;
use crate::emit::needs::Needs;
use crate::ir::{Builtin, Term, Type};

fn for_list(template: &str, ty: &Type) -> String {
    template.replace("list_", &format!("{}_", stem(ty)))
}

pub fn template(needs: &Needs, operation: Operation, ty: &Type) -> String {
    use Operation::*;
    let template = match (operation, ty) {
        (TextOfCharacter, _) => "format(\"%c\", $0)",
        (FromNarrow, _) => "(long long) @0",
        (ToNarrow, _) => "(int) @0",
        (Unbox | Copy | Parse(Cut::Verbatim), _) => "$0",
        (Lowest, Type::Real) => "-INFINITY",
        (Highest, Type::Real) => "INFINITY",
        (Lowest, _) if is_long(needs) => "LLONG_MIN",
        (Highest, _) if is_long(needs) => "LLONG_MAX",
        (Lowest, _) => "INT_MIN",
        (Highest, _) => "INT_MAX",
        (Larger, Type::Real) => "fmax($0, $1)",
        (Smaller, Type::Real) => "fmin($0, $1)",
        (Larger, _) => "larger($0, $1)",
        (Smaller, _) => "smaller($0, $1)",
        (FloorDivide, Type::Real) => "floor(@0 / @1)",
        (FloorModulo, Type::Real) => "real_mod($0, $1)",
        (FloorDivide, _) => "floor_div($0, $1)",
        (FloorModulo, _) => "floor_mod($0, $1)",
        (Power, Type::Real) => "pow($0, $1)",
        (Power, _) => "power($0, $1)",
        (Length, Type::Text) => "text_length($0)",
        (Length, _) => "@0.length",
        (Element, Type::Text) if needs.highest.is_ascii() => "@0[$1]",
        (Element | ElementFromEitherEnd, Type::Text) => "char_at($0, $1)",
        (Element, _) => "@0.items[$1]",
        (ElementFromEitherEnd, _) => "list_at($0, $1)",
        (Slice, Type::Text) => "substring($0, $1, $2)",
        (Slice, _) => "list_slice($0, $1, $2)",
        (Range, _) => "range($0, $1)",
        (Repeat, _) => "repeated($0, $1)",
        (Concatenate, _) => "list_concat($0, $1)",
        (Append, _) => "list_append(&$0, $1)",
        (Stop, _) => "return 0;",
        (Ignore, _) => "(void) $0;",
        (ReadLine | TryReadLine, _) => "read_line()",
        (Null, _) => "NULL",
        (IsBlank, _) => "@0[0] == '\\0'",
        (SplitLine, _) => "const char **$0 = split_line($1, $2);",
        (Parse(Cut::Split), _) if element_of(ty) == Type::Text => "words($0)",
        (Parse(Cut::Split), _) => "list_parse($0)",
        (Parse(_), _) => return format!("{}($0)", parser(ty, needs)),
        (IsParsable, _) if element_of(ty) == Type::Text => "",
        (IsParsable, Type::List(element)) => return format!("all_words($0, is_{element})"),
        (IsParsable, _) => return format!("is_{ty}($0)"),
    };
    for_list(template, ty)
}

pub fn builtin(printer: &Printer, builtin: Builtin, arguments: &[Term]) -> Operand {
    use Builtin::*;
    let (first, needs) = (&arguments[0], printer.needs);
    let is_text = first.ty == Type::Text;
    let with = |template: &str, repr| {
        Operand::new(
            printer.call(&for_list(template, &first.ty), arguments),
            repr,
        )
    };
    let of_character = |template| {
        Operand::new(
            printer.fill(template, &[&printer.operand(first).code]),
            Repr::Character,
        )
    };
    let template = match builtin {
        Count => {
            return with(
                if is_text {
                    "text_count($0, $1)"
                } else {
                    "list_count($0, $1)"
                },
                Repr::Narrow,
            );
        }
        Find => {
            return with(
                if is_text {
                    "text_find($0, $1)"
                } else {
                    "list_find($0, $1)"
                },
                Repr::Narrow,
            );
        }
        Ord => return with("code_of($0)", Repr::Narrow),
        Floor | Ceil | Round => {
            return with(
                &format!("({}) {}($0)", type_name(&Type::Int, needs), builtin.name()),
                Repr::Usual,
            );
        }
        Int => return with(&format!("{}($0)", parser(&Type::Int, needs)), Repr::Usual),
        Chr => {
            return printer
                .fill("char_of($0)", &[&printer.narrow(first)])
                .into();
        }
        Lower if printer.is_character(first) => return of_character("(char) tolower($0)"),
        Upper if printer.is_character(first) => return of_character("(char) toupper($0)"),
        Reversed if is_text => "text_reversed($0)",
        Reversed => "list_reversed($0)",
        Sum => "list_sum($0)",
        Product => "list_product($0)",
        Min => "list_min($0)",
        Max => "list_max($0)",
        Sorted => "list_sorted($0)",
        Distinct => "list_distinct($0)",
        All => "list_find($0, false) == -1",
        Any => "list_find($0, true) >= 0",
        Abs if first.ty == Type::Real => "fabs($0)",
        Abs if is_long(needs) => "llabs($0)",
        Abs => "abs($0)",
        Gcd => "gcd($0, $1)",
        Digits => "digits($0)",
        Sqrt => "sqrt($0)",
        Lower => "lower_case($0)",
        Upper => "upper_case($0)",
        Trim => "trimmed($0)",
        Split if arguments.len() == 1 => "words($0)",
        Split => "split_at($0, $1)",
        Join => "list_join($0, $1)",
        Replace => "replaced($0, $1, $2)",
        StartsWith => "starts_with($0, $1)",
        EndsWith => "ends_with($0, $1)",
        Chars => "characters($0)",
        Real => "atof($0)",
        Len | Quot | Rem | Merged | Matches => unreachable!("these are the same in Java"),
    };
    with(template, Repr::Usual)
}
