//! Rust's rules for names.

use std::collections::BTreeSet;

use super::item::is_const;
use super::regex;
use crate::emit::common::literal::is_among;
use crate::emit::form::Program;
use crate::emit::names::{Named, Names, Style};

/// The keywords of every edition, `main`, and the names that Clippy takes for placeholders.
const RESERVED: &str = "abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let loop macro match mod move mut override priv \
    pub ref return self static struct super trait true try type typeof unsafe unsized use virtual \
    where while yield main foo baz quux";

pub fn names(program: &Program, taken: &BTreeSet<String>) -> Names {
    let is_reserved = |name: &str| {
        is_among(name, RESERVED)
            || taken.contains(name)
            || (taken.contains("is_match") && regex::is_reserved(name))
    };
    let spell = |words: &[String], named| match named {
        Named::Constant(local) if is_const(program, local) => {
            let name = words.join("_").to_uppercase();
            // Where a script has no capitals, a pattern could take the name for a new variable.
            if name.contains(char::is_uppercase) {
                name
            } else {
                format!("THE_{name}")
            }
        }
        Named::Local | Named::Constant(_) | Named::Function => words.join("_"),
    };
    Names::new(
        program,
        &Style {
            is_reserved: &is_reserved,
            spell: &spell,
            keeps_candidates: false,
        },
    )
}
