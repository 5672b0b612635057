//! Random terms, from templates in which each partial operation is guarded.
//!
//! In a template, `$i`, `$r`, `$b` and `$t` stand for a term of type int, real, bool or text,
//! `$I`, `$R` and `$T` for a list of them, `$d` for a small divisor, and `$k` for a small index.

use super::{Author, Ty};

/// The templates of the core, and those that the whole language adds.
#[rustfmt::skip]
fn templates(ty: Ty) -> (&'static [&'static str], &'static [&'static str]) {
    match ty {
        Ty::Int => (
            &[
                "$i + $i", "$i - $i", "$i * $d", "-$i", "$i // $d", "$i % $d",
                "$i // (abs($i) + 1)", "$i % (-1 - abs($i))", "quot($i, $d)", "rem($i, $d)",
                "($i % 5) ** 2", "2 ** ($i % 4)", "abs($i)", "gcd($i, $i)", "min($i, $i)",
                "max($i, $i, $i)", "len($I)", "sum($I)", "product(($I)[:2])", "max([0] + $I)",
                "min($I + [$i])", "count($I, $i)", "find($I, $i)", "($I + [7, 8])[$i % 4 - 2]",
                "([1, 2] + $I)[-2]", "digits($i)[0]", "$i if $b else $i",
            ],
            &[
                "len($t)", "len($T)", "len($R)", "count($t, \"a\")", "count($T, $t)",
                "find($t, $t)", "find($T, $t)", "floor($r)", "ceil($r)", "round($i / 7)",
                "ord(($t + \"z\")[0])", "int(\" {$i}\")",
            ],
        ),
        Ty::Bool => (
            &[
                "$i == $i", "$i != $i", "$i < $i", "$i >= $i", "$k <= $i < 9", "$i % 2 == 0",
                "$i in $I", "$i not in $I", "$I == $I", "not $b", "$b and $b", "$b or $b",
            ],
            &[
                "$r < $r", "$r >= $i", "$t == $t", "$t != \"\"", "$t < $t", "$t in $t", "$t in $T",
                "$T != $T", "$b == $b", "starts_with($t, $t)", "ends_with($t, \"s\")",
                "matches($t, re\"(?i)[a-m]\\w*|\\d+\")", "all([$b, $b])", "$b if $b else $b",
            ],
        ),
        Ty::Real => (
            &[],
            &[
                "$r + $r", "$r - $i", "$r * 0.5", "$i / $d", "$r / 4", "-$r", "$r // 2",
                "$r % -2.5", "($i % 9 / 2) ** 2", "abs($r)", "sqrt(abs($r))", "sum($R)",
                "max($r, $r)", "min([1.5] + $R)", "($R + [0.25])[0]", "real(\"{$i}.5\")",
                "$r if $b else $i",
            ],
        ),
        Ty::Text => (
            &[],
            &[
                "$t + $t", "$t * ($i % 4 - 1)", "lower($t)", "upper($t)", "trim($t)",
                "reversed($t)", "replace($t, \"a\", $t)", "join($T, $t)", "join($I, \", \")",
                "($t + \"ñq\")[$i % 4 - 2]", "($t + \"!\")[-1]", "($t)[$k:$k]", "($t)[$i:]",
                "($t)[:$k]", "([\"none\"] + $T)[-1]", "max($t, $t)", "min($T + [\"m\"])",
                "chr(97 + $i % 26)", "\"<{$i}>\"", "(\"{$i / 7:.2}\" + \"%\")", "\"{$t:>4}{$b}\"",
                "$t if $b else $t",
            ],
        ),
        Ty::Ints => (
            &[
                "[$i, $i]", "$I + $I", "$k..$i % 6", "reversed($I)", "sorted($I)", "distinct($I)",
                "digits($i)", "($I)[$k:]", "($I)[$k:$i]", "$I if $b else $I",
            ],
            &["[] if $b else $I"],
        ),
        Ty::Reals => (&[], &["[$r, $i]", "sorted($R)", "$R + $I", "($R)[:$k]"]),
        Ty::Texts => (
            &[],
            &[
                "[$t, $t]", "split($t)", "split($t, \"a\")", "chars($t)", "sorted($T)",
                "distinct($T)", "reversed($T)", "$T + $T", "($T)[$k:]",
            ],
        ),
    }
}

impl Author {
    /// A term that needs no brackets around it.
    pub(super) fn term(&mut self, ty: Ty, depth: u32) -> String {
        if depth == 0 || self.chance(25) {
            return self.leaf(ty);
        }
        let special = match self.between(0, 9) {
            0 => self.call(ty, depth - 1),
            1 | 2 => self.over_list(ty, depth - 1),
            _ => None,
        };
        special.unwrap_or_else(|| {
            let (core, more) = templates(ty);
            let template = self.pick(&[core, if self.whole { more } else { &[] }].concat());
            format!("({})", self.fill(template, depth - 1))
        })
    }

    pub(super) fn fill(&mut self, template: &str, depth: u32) -> String {
        let mut parts = template.split('$');
        let mut text = parts.next().unwrap_or_default().to_string();
        for part in parts {
            let (slot, rest) = part.split_at(1);
            text += &match slot {
                "d" => self.pick(&["2", "3", "10", "(-2)", "(-7)"]).into(),
                "k" => self.between(-3, 3).to_string(),
                "i" => self.term(Ty::Int, depth),
                "r" => self.term(Ty::Real, depth),
                "b" => self.term(Ty::Bool, depth),
                "t" => self.term(Ty::Text, depth),
                "I" => self.term(Ty::Ints, depth),
                "R" => self.term(Ty::Reals, depth),
                "T" => self.term(Ty::Texts, depth),
                other => panic!("no slot ${other}"),
            };
            text += rest;
        }
        text
    }

    fn leaf(&mut self, ty: Ty) -> String {
        let totals = self.chance(60);
        let values = self.values.iter().filter(|(_, other)| *other == ty);
        let mut names: Vec<_> = values.map(|(name, _)| name.clone()).collect();
        let mut merged = Vec::new();
        for &(name, element) in &self.histories {
            if element.list() == Some(ty) {
                names.push(format!("{name}_A"));
                merged.push(name);
            }
            let summaries: &[&str] = match (ty, element) {
                (Ty::Int, Ty::Int) if totals => &["sum(@_A)", "len(@_A)"],
                (Ty::Int, Ty::Int) => &[
                    "(max(@_A) if len(@_A) > 0 else 0)",
                    "(@_A[-2] if len(@_A) > 1 else 0)",
                ],
                (Ty::Int, Ty::Text) => &["count(@_A, \"yes\")"],
                (Ty::Real, Ty::Real) => &["sum(@_A)"],
                _ => &[],
            };
            names.extend(summaries.iter().map(|summary| summary.replace('@', name)));
        }
        if merged.len() > 1 {
            names.push(format!("merged({})", merged.join(", ")));
        }
        if !names.is_empty() && self.chance(80) {
            return self.pick(&names);
        }
        match ty {
            Ty::Int => format!("{}", self.between(0, 12)),
            Ty::Real => self.pick(&["0.5", "2.0", "1.25", "(-3.75)"]).into(),
            Ty::Bool => self.fill("($i > $k)", 0),
            Ty::Text => {
                let texts = ["a", "", "ab c", "É→", "\\\"\\{x\\}\\\\", "yes", " 12 "];
                format!("\"{}\"", self.pick(&texts))
            }
            Ty::Ints => self.pick(&["[3, 1, 2]", "[5]", "(1..4)"]).into(),
            Ty::Reals => "[0.5, 1.0]".into(),
            Ty::Texts => self.pick(&["[\"a\", \"bc\"]", "[\"no\"]"]).into(),
        }
    }

    fn call(&mut self, result: Ty, depth: u32) -> Option<String> {
        let mut fitting = self.helpers.clone();
        fitting.retain(|helper| helper.result == result);
        let helper = self.pick_some(&fitting)?;
        let arguments: Vec<_> = (helper.parameters.iter())
            .map(|&ty| self.term(ty, depth))
            .collect();
        Some(format!("{}({})", helper.name, arguments.join(", ")))
    }

    /// A comprehension, or a summary of one.
    fn over_list(&mut self, ty: Ty, depth: u32) -> Option<String> {
        let (summary, element) = match ty {
            Ty::Int => (self.pick(&["sum", "len"]), Ty::Int),
            Ty::Bool if self.whole => (self.pick(&["all", "any"]), Ty::Bool),
            Ty::Ints => ("", Ty::Int),
            Ty::Reals => ("", Ty::Real),
            Ty::Texts => ("", Ty::Text),
            _ => return None,
        };
        Some(self.scoped(|author| {
            let mut clauses = String::new();
            for _ in 0..author.pick(&[1, 1, 1, 2]) {
                let sources = [
                    (Ty::Ints, Ty::Int),
                    (Ty::Texts, Ty::Text),
                    (Ty::Text, Ty::Text),
                ];
                let (source, item) = author.pick(&sources[..if author.whole { 3 } else { 1 }]);
                let (items, name) = (author.term(source, depth), author.name(&["v"]));
                clauses += &format!(" for {name} in {items}");
                // Several times over, so that the new name is likely to be used.
                author.values.extend(vec![(name, item); 4]);
                if author.chance(40) {
                    clauses += &format!(" if {}", author.term(Ty::Bool, depth));
                }
            }
            format!("{summary}([{}{clauses}])", author.term(element, depth))
        }))
    }
}
