//! C's types, and its support functions with one copy for each type of list.

use regex::Regex;

use crate::emit::common::{Library, element_of};
use crate::emit::form::Program;
use crate::emit::needs::Needs;
use crate::ir::{IntWidth, Target, Type};

pub fn is_long(needs: &Needs) -> bool {
    needs.width != IntWidth::Bits32
}

pub fn type_name(ty: &Type, needs: &Needs) -> String {
    match ty {
        Type::Int | Type::Nothing => if is_long(needs) { "long long" } else { "int" }.into(),
        Type::Real => "double".into(),
        Type::Bool => "bool".into(),
        Type::Text => "const char *".into(),
        Type::List(_) => stem(ty)
            .split('_')
            .map(|word| word[..1].to_uppercase() + &word[1..])
            .collect(),
    }
}

/// What the names of a type's functions start with, such as `int_list`.
pub fn stem(ty: &Type) -> String {
    match ty {
        Type::List(_) => stem(&element_of(ty)) + "_list",
        Type::Int | Type::Real | Type::Bool | Type::Text | Type::Nothing => ty.to_string(),
    }
}

/// The letters for a type in a `printf`.
pub fn conversion(ty: &Type, needs: &Needs) -> &'static str {
    match ty {
        Type::Int if is_long(needs) => "lld",
        Type::Int => "d",
        Type::Real => "f",
        Type::Bool | Type::Text | Type::List(_) | Type::Nothing => "s",
    }
}

pub fn parser(ty: &Type, needs: &Needs) -> &'static str {
    match ty {
        Type::Int if is_long(needs) => "atoll",
        Type::Int => "atoi",
        Type::Real => "atof",
        Type::Bool => "parse_bool",
        Type::Text | Type::List(_) | Type::Nothing => "trimmed",
    }
}

pub fn source(program: &Program, needs: &Needs) -> String {
    let mut lists = vec![Type::list(Type::Int), Type::list(Type::Text)];
    program
        .bindings
        .iter()
        .for_each(|binding| add_lists(&binding.ty, &mut lists));
    program.walk_terms(&mut |term| add_lists(&term.ty, &mut lists));
    let (functions, parser) = include_str!("list.txt")
        .split_once("PARSER\n")
        .unwrap_or_default();
    let [functions, parsers] = [functions, parser].map(|text| {
        lists
            .iter()
            .map(|list| instance(text, list, needs))
            .collect::<String>()
    });
    (Library::source(Target::C, include_str!("support.txt"))
        .replace("LISTS\n", &functions)
        .replace("PARSERS\n", &parsers))
    .replace("WHOLE", &type_name(&Type::Int, needs))
}

/// Each after the type of its elements.
fn add_lists(ty: &Type, lists: &mut Vec<Type>) {
    if let Type::List(_) = ty {
        add_lists(&element_of(ty), lists);
        if !lists.iter().any(|known| stem(known) == stem(ty)) {
            lists.push(ty.clone());
        }
    }
}

fn instance(template: &str, list: &Type, needs: &Needs) -> String {
    let item = element_of(list);
    let (same, less) = match &item {
        Type::Text => ("strcmp($1, $2) == 0".into(), "strcmp($1, $2) < 0"),
        Type::List(_) => (format!("{}_equal($1, $2)", stem(&item)), ""),
        Type::Int | Type::Real | Type::Bool | Type::Nothing => ("$1 == $2".into(), "$1 < $2"),
    };
    let mut text = template.replace("list_", &format!("{}_", stem(list)));
    for (word, meaning) in [("SAME", same.as_str()), ("LESS", less)] {
        let call = Regex::new(&format!(r"{word}\(([^,]+), ([^)]+)\)"))
            .expect("the pattern is fixed and valid");
        text = call.replace_all(&text, meaning).into_owned();
    }
    let item_name = type_name(&item, needs);
    let gap = if item_name.ends_with('*') { "" } else { " " };
    (text
        .replace("LIST", &type_name(list, needs))
        .replace("ITEM ", &format!("{item_name}{gap}")))
    .replace("LETTERS", conversion(&item, needs))
    .replace("PARSE", parser(&item, needs))
}
