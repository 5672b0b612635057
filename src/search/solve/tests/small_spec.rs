//! Random specs whose sets are so small that all their short runs can be listed.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::check::{Settings, check};
use crate::ir::{Input, Read, Set, Spec, Type};
use crate::search::solve::Step;
use crate::semantics::{Decision, Machine, Probe};

/// A grammar: a capital letter after `$` stands for one of its forms. The first three forms
/// of each end a derivation.
#[rustfmt::skip]
fn forms(kind: char) -> &'static [&'static str] {
    match kind {
        'K' => &["0", "1", "2", "3", "-1", "-2", "5", "12"],
        'I' => &[
            "a", "b", "$K", "a", "b", "($I + $I)", "($I - $I)", "($I * $I)", "(-$I)", "($I // $D)",
            "($I % $D)", "quot($I, $D)", "rem($I, $D)", "abs($I)", "min($I, $I)", "max($L + [$I])",
            "sum($L)", "product($L)", "len($L)", "count($L, $I)", "find($L, $I)", "a_A[-1]", "a_A[0]",
            "($L + [$I])[-1]", "[$I, $I, $I][$I % 3 - 1]", "($I if $B else $I)", "twice($I)",
            "($I) ** 2", "($I) ** 3", "gcd($I, $I)", "floor($R)", "ceil($R)", "round($R)", "len($T)",
        ],
        'D' => &["2", "3", "-2", "(2 * $I + 1)", "(abs($I) + 1)", "(2 * $I - 1)", "$I"],
        'R' => &[
            "(a / 2)", "([b * 0.25] + r_A)[-1]", "0.5", "sum(r_A)", "($I / $D)", "($R + $R)", "($R - $R)", "($R * $R)", "abs($R)",
            "($R if $B else $R)", "($R % 0.75)", "($R // 0.4)", "max($R, $R)", "sqrt(abs($R))",
        ],
        'L' => &[
            "a_A", "b_A", "[a, b]", "a_A", "a_A[:-1]", "a_A[-2:]", "merged(a, b)", "($L + $L)", "($I % 4..$I % 5)",
            "[v * $I for v in $L]", "[v for v in $L if v > $I]", "$L[$I:$I]", "reversed($L)", "sorted($L)",
            "distinct($L)", "digits($I * 7)", "($L if $B else $L)",
        ],
        'T' => &[
            r#""x""#, r#"(["{a}"] + w_A)[-1]"#, r#"("x" if b > 0 else "yy")"#, "($T + $T)", "upper($T)",
            r#"join(w_A, "")"#, "reversed($T)", r#"join($L, "")"#,
        ],
        'B' => &[
            "(a < b)", "(a == $K)", "(b > $K)", "($I == $I)", "($I < $I)", "($I <= $I)", "($I != $I)",
            "($I >= $K)", "($I == $K)", "($B and $B)", "($B or $B)", "(not $B)", "($I in $L)",
            "($I not in $I..$I)", "($L == $L)", "all([v != $I for v in $L])", "any([$B, $B])",
            "($R < $R)", "($R == $R)", "($T == $T)", "($T < $T)", r#"("x" in w_A)"#,
            "([sum(xs) for xs in xs_A] == [$I])",
        ],
        'S' => &[
            "write a", "read a : $N", "read b : $N", "if $B { write 1 }", "if $B { $S } else { $S }",
            "if $B { $S } else if $B { $S }", "$S\n$S", "$S\n$S", "repeat { read a : $N\n$S } until a == $K or $B",
            "loop { read b : $N on blank exit\nif $B { exit } }", "for i in $L { if i > $I { $S } }",
            "for i in 1..$I % 3 { read a : $N }", "if $B { stop }", "read b : $N where b != $I",
            "read a : $N else retry { if $B { write 0 } }", "read b : $N where $B else abort",
            r#"read w : one of ["x", "yy"]"#, "read xs : list[0..2] of 0..1",
            "read r : real where r in [0.5, -1.25]\nif r < $R { $S }\nif r >= $R { write 1 }",
            "read w : word where w in [\"x\", \"yy\"]\nif w == $T { $S }\nif len(w) < $I { write 1 }",
            "read a : int where a * a < 3", "read xs : list of 0..1 where len(xs) < 3\nif max(xs) > $I { $S }",
            "let c = $I\nread a : $N\nif c < a { $S }",
        ],
        // A statement with state. Each `let t` or `let ts` but the first is made an assignment.
        'M' => &[
            "if a > 0 { let t = t + b }", "if true { let t = t * 2 - a\nlet ts = ts + [t] }", "read a : $N", "$M\n$M", "$M\n$M",
            "if t > $I { $M } else { let t = $I }", "if $B { let t = t + 1\n$M }", "if t == $K { $S }", "if len(ts) == $K { $M }",
            "for i in $L { let t = t + i }", "for i in 1..$I % 3 { if t < i { let ts = [i] }\n$M }",
            "repeat { read a : $N\nlet t = t + a\n$M } until a == $K or t > 2", "read b : $N else retry { let t = t - 1 }",
            "loop { read b : $N on blank exit\nif b == t { exit }\nlet t = b }", "read a : $N where a != t",
        ],
        _ => &["0..2", "-2..1", "one of [-1, 2]", "-1..1", "a % 2..2", "1..1"],
    }
}

fn derive(form: &str, depth: u32, rng: &mut ChaCha8Rng) -> String {
    let mut pieces = form.split('$');
    let mut text = pieces.next().unwrap_or_default().to_string();
    for piece in pieces {
        let forms = forms(piece.chars().next().unwrap());
        let forms = if depth == 0 { &forms[..3] } else { forms };
        let deeper = depth.saturating_sub(rng.random_range(1..=2));
        text += &derive(forms.choose(rng).unwrap(), deeper, rng);
        text += &piece[1..];
    }
    text
}

/// The text and the spec for each seed that gives one without static errors.
pub fn small_specs(seeds: std::ops::Range<u64>) -> impl Iterator<Item = (String, Spec)> {
    const START: &str = "fn twice(n: int) = n + n\nread a, b : -2..2\n";
    const END: &str =
        "if false { read w : one of [\"x\"]\nread xs : list[1] of 0..1\nread r : one of [0.5] }\n";
    seeds.filter_map(|seed| {
        let middle = match seed % 3 {
            0 => "let t = $K\nlet ts = [0]\n$M\nif t == $K { write 2 }\nif sum(ts) > t { write 3 }",
            _ => "$S\nif $B { write 2 }",
        };
        let text = derive(
            &format!("{START}{middle}\n{END}"),
            5,
            &mut ChaCha8Rng::seed_from_u64(seed),
        );
        let spec = check(&text, &Settings::default()).0?;
        Some((text, spec.with_assignments()))
    })
}

/// A run, or the start of one.
#[derive(Clone, Default)]
pub struct Listed {
    pub inputs: Vec<Input>,
    pub steps: Vec<Step>,
    pub ends: bool,
    pub is_faulty: bool,
}

impl Probe for Listed {
    fn decided(&mut self, statement: &crate::ir::Statement, decision: Decision) {
        self.steps.push((statement.site, decision));
    }
}

/// All starts of runs with at most so many lines, and for each way of being invalid at least one.
pub fn all_runs(spec: &Spec, max_reads: usize) -> Vec<Listed> {
    let (mut pending, mut runs) = (vec![(Machine::new(spec), Listed::default())], Vec::new());
    while let Some((mut machine, mut run)) = pending.pop() {
        let next = machine.advance_to_read(&mut run, drop);
        (run.ends, run.is_faulty) = (matches!(next, Ok(None)), next.is_err());
        if let Ok(Some((_, read))) = next
            && run.inputs.len() < max_reads
        {
            for input in lines(read) {
                let (mut machine, mut longer) = (machine.clone(), run.clone());
                let reading = machine.evaluator(&mut ()).reading(read, &input);
                longer.inputs.push(input);
                match reading {
                    Ok(reading) if reading.is_allowed(read, false) => {
                        machine.take(reading, &mut longer);
                        pending.push((machine, longer));
                    }
                    Ok(_) => {}
                    Err(_) => run.is_faulty = true,
                }
            }
        }
        runs.push(run);
    }
    runs
}

fn lines(read: &Read) -> Vec<Input> {
    let words = |words: &[&str]| words.iter().map(|word| word.to_string()).collect();
    let lines: Vec<String> = match &read.fields[..] {
        [_, _] => (0..25)
            .map(|n| format!("{} {}", n / 5 - 2, n % 5 - 2))
            .collect(),
        [field] if matches!(field.set, Set::List { .. }) => {
            words(&["", "0", "1", "0 0", "0 1", "1 0", "1 1"])
        }
        [field] if field.set.ty() == Type::Real => words(&["0.5", "-1.25"]),
        [field] if field.set.ty() == Type::Text => words(&["x", "yy"]),
        _ => words(&["", "-2", "-1", "0", "1", "2", "3"]),
    };
    lines.into_iter().map(Input::Line).collect()
}
