//! The small functions that solutions call, kept as Rust in `support.txt`, a paragraph each.

use std::collections::BTreeSet;

const SOURCE: &str = include_str!("support.txt");

/// Some of the functions, with all that they need in turn.
pub struct Support(Vec<(&'static str, &'static str)>);

impl Support {
    pub fn of(called: &BTreeSet<&'static str>) -> Self {
        let mut needed = Vec::new();
        // A function calls earlier ones only.
        for (name, source) in functions().into_iter().rev() {
            let calls = |(_, caller): &(&str, &str)| caller.contains(&format!(" {name}("));
            if called.contains(name) || needed.iter().any(calls) {
                needed.insert(0, (name, source));
            }
        }
        Self(needed)
    }

    pub fn has(&self, function: &str) -> bool {
        self.0.iter().any(|(name, _)| *name == function)
    }

    pub fn imports(&self) -> Vec<&'static str> {
        let uses = |path: &str| self.0.iter().any(|(_, source)| source.contains(path));
        let imports = [
            (uses("BTreeSet"), "use std::collections::BTreeSet;"),
            (uses("io::") && !uses("flush"), "use std::io;"),
            (uses("flush"), "use std::io::{self, Write};"),
            (uses("FromStr"), "use std::str::FromStr;"),
        ];
        imports
            .into_iter()
            .filter_map(|(used, line)| used.then_some(line))
            .collect()
    }

    pub fn sources(&self, int: &str) -> impl Iterator<Item = String> {
        self.0
            .iter()
            .map(move |(_, source)| source.trim_end().replace("i64", int))
    }
}

fn functions() -> Vec<(&'static str, &'static str)> {
    let named = |source: &'static str| {
        let (_, signature) = source.split_once("fn ")?;
        Some((signature.split(['(', '<']).next()?, source))
    };
    SOURCE.split("\n\n").filter_map(named).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_function_brings_those_that_it_calls_and_no_others() {
        let names = |called| {
            let support = Support::of(&BTreeSet::from([called]));
            Vec::from_iter(support.0.iter().map(|(name, _)| *name))
        };
        assert_eq!(names("read_int"), ["read_line", "read_int"]);
        assert_eq!(names("floor_mod"), ["floor_div", "floor_mod"]);
        assert_eq!(names("try_read_line"), ["try_read_line"]);
        assert_eq!(names("substring"), ["slice", "substring"]);
    }
}
