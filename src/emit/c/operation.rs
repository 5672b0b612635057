//! What each operation is in C. In a template, `list_` stands for the functions of
//! the first operand's type.

use super::library::{is_long, parser, stem};
use crate::emit::braces::Operation;
use crate::emit::common::element_of;
use crate::emit::form::Cut;
use crate::emit::needs::Needs;
use crate::ir::Type;

pub fn for_list(template: &str, ty: &Type) -> String {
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
        (Length, Type::List(_)) => "@0.length",
        (Element, Type::Text) if needs.highest.is_ascii() => "@0[$1]",
        (Element | ElementFromEitherEnd, Type::Text) => "char_at($0, $1)",
        (Element, Type::List(_)) => "@0.items[$1]",
        (ElementFromEitherEnd, Type::List(_)) => "list_at($0, $1)",
        (Slice, Type::Text) => "substring($0, $1, $2)",
        (Slice, Type::List(_)) => "list_slice($0, $1, $2)",
        (
            Length | Element | ElementFromEitherEnd | Slice,
            Type::Int | Type::Real | Type::Bool | Type::Nothing,
        ) => unreachable!("`{ty}` has no elements"),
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
