//! What sugar is lowered to, and that no text at all can upset the front end.

use proptest::prelude::{Strategy, any};
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use proptest::{collection, prop_assert, prop_assert_eq, proptest};

use super::{Settings, check};
use crate::diagnostic::{self, Diagnostic, Source};
use crate::ir::{Arithmetic, Input, Spec, StatementKind, Term, TermKind, Type};
use crate::support::text_file;

fn lowered(text: &str) -> Spec {
    let (spec, diagnostics) = check(text, &Settings::default());
    spec.unwrap_or_else(|| panic!("{diagnostics:#?}"))
}

/// The term with all its structure spelled out.
fn shape(term: &Term) -> String {
    let parts: Vec<_> = term.children().into_iter().map(shape).collect();
    let head = match &term.kind {
        TermKind::Literal(value) => return value.to_string(),
        TermKind::Arithmetic(operator, ..) => operator.symbol().to_string(),
        TermKind::Compare(operator, ..) => operator.symbol().to_string(),
        TermKind::Builtin(builtin, _) => builtin.name().to_string(),
        other => format!("{other:?}")
            .chars()
            .take_while(char::is_ascii_alphabetic)
            .collect(),
    };
    format!("{head}({})", parts.join(", "))
}

#[test]
fn terms_are_grouped_widened_and_unsugared() {
    let cases = [
        ("-2 ** 3 ** 2", "Negate(**(2, **(3, 2)))"),
        ("1 - 2 - 3 * 4", "-(-(1, 2), *(3, 4))"),
        ("3 not in 1..2 + 1", "not in(3, Range(1, +(2, 1)))"),
        (
            "not true or true and false",
            "Or(Not(true), And(true, false))",
        ),
        (
            "1 if true else 2 if false else 3",
            "If(true, 1, If(false, 2, 3))",
        ),
        ("1 < 2 <= 2.5", "And(<(1, 2), <=(Widen(2), 2.5))"),
        ("1 / 2", "/(Widen(1), Widen(2))"),
        ("0.5 ** 2", "**(0.5, 2)"),
        ("0.5 in 1..2", "in(0.5, Widen(Range(1, 2)))"),
        ("3 * \"-\"", "*(-, 3)"),
        ("max(1, 0.5)", "max(List(Widen(1), 0.5))"),
        ("\"{1:.2}\"", "Template(Widen(1))"),
        (r#""\{\u{e9}\}\t\\""#, "{é}\t\\"),
    ];
    for (term, expected) in cases {
        let spec = lowered(&format!("let v = {term}"));
        assert_eq!(shape(spec.body[0].terms()[0]), expected, "{term}");
    }
}

#[test]
fn a_name_just_read_is_the_new_value_only_in_later_sets_and_where() {
    let spec = lowered("read a : int\nread a : 0..a, b : 0..a where a_C in a_A prompt a");
    let shapes: Vec<_> = spec.body[1].terms().into_iter().map(shape).collect();
    assert_eq!(
        shapes,
        [
            "Current()",
            "0",
            "Current()",
            "0",
            "Local()",
            "in(Local(), All())"
        ]
    );
}

#[test]
fn a_type_follows_from_reads_further_down() {
    let spec = lowered("read x : 0..sum(y_A)\nread y : 0..sum(z_A)\nread z : real");
    assert!(
        spec.variables.iter().all(|it| it.ty == Type::Real),
        "{:?}",
        spec.variables
    );
}

#[test]
fn only_top_level_lets_free_of_input_are_constant() {
    let spec = lowered(
        "let a = 1\nread x : int\nlet b = a + x\nlet c = b\nlet d = [k for k in 1..a]\nif true { let e = 1 }",
    );
    let constants = spec.locals.iter().filter(|local| local.constant);
    assert!(constants.map(|local| &local.name).eq(["a", "d"]));
}

#[test]
fn the_prompts_option_reaches_reads_above_it() {
    let spec = lowered("read x : int\noption prompts = line");
    assert!(matches!(&spec.body[0].kind, StatementKind::Read(read) if read.prompt.is_some()));
}

#[test]
fn examples_keep_the_spelling_of_numbers() {
    let spec = lowered("example 007, -2.50, \"a \" + \"b\", true, eof");
    let lines = spec.examples[0]
        .inputs
        .iter()
        .map(|(input, _)| Input::line(input));
    assert!(lines.eq([Some("007"), Some("-2.50"), Some("a b"), Some("true"), None]));
}

const SPEC: &str = r#"option prompts = any
allow len, sum, max, merged, matches, join
example 1, "a b", eof
let most = 2 ** 3
fn part(xs: [real], s: text) = [x / 2 for x in xs if s != ""][:-1]
read n : 1..most, rs : list[n] of 0.0.. where 0 < n <= 5 prompt? "n: " else retry { write "é" }
repeat {
    read w : re"[a-z]+" on blank exit
    if matches(w, re"a*") { write ... "{max(rs):>8.2} {"{w}"}" ...+ without n, w_A }
    else if w in ["x", "y"] { exit }
    else { write? one of part(rs, w) | -n if true else 0.5 }
} until len(merged(w)) > 3 or not (n % 2 == 0)
while sum(k_A) < n {
    for c in "ab" { read k : one of [1, 2] else abort }  # twice
}
stop
"#;

const SCRAPS: &[&str] = &[
    "{", "}", "(", ")", "[", "]", "\"", "'", "\\", "\\u{", "\n", " ", ":", ";", ",", "..", "...",
    "//", "/*", "#", "=", "|", "re\"", "_A", "[]", "1e", ".5", "0.5", "“", "\u{a0}", "\u{301}",
    "\u{2028}", "😀", "\0", " if ", " else ", "\nelif ", " for ", "\nexit\n", "\nloop ", " until ",
    "\nread n", " n ", " w ", " + ", " in ",
];

/// Replaces a few stretches of the spec with scraps, or with other stretches of it.
fn mangled() -> impl Strategy<Value = String> {
    let edit = (
        any::<Index>(),
        0..6_usize,
        select(SCRAPS),
        any::<Option<Index>>(),
    );
    collection::vec(edit, 1..5).prop_map(|edits| {
        let mut text: Vec<char> = SPEC.chars().collect();
        for (at, length, scrap, source) in edits {
            let start = at.index(text.len());
            let new: Vec<char> = match source {
                Some(from) => text
                    .iter()
                    .skip(from.index(text.len()))
                    .take(length * 3)
                    .copied()
                    .collect(),
                None => scrap.chars().collect(),
            };
            text.splice(start..(start + length).min(text.len()), new);
        }
        text.into_iter().collect()
    })
}

fn holds_up(text: &str) -> proptest::test_runner::TestCaseResult {
    let (spec, diagnostics) = check(text, &Settings::default());
    prop_assert_eq!(spec.is_none(), diagnostics.iter().any(Diagnostic::is_error));
    let source = Source::new("task.ios", text);
    for found in &diagnostics {
        prop_assert!(found.help.is_some(), "{found:?}");
        let labels = found.related.iter().map(|label| label.span);
        let edits = found
            .fixes
            .iter()
            .flat_map(|fix| &fix.edits)
            .map(|edit| edit.span);
        for span in labels.chain(edits).chain([found.span()]) {
            prop_assert!(text.get(span.range()).is_some(), "{found:?}");
        }
        prop_assert_eq!(diagnostic::short(&source, found).lines().count(), 1);
    }
    if let Some(first) = diagnostics.first() {
        let position = source.position(first.span().start);
        let place = format!("task.ios:{}:{} ", position.line, position.column);
        prop_assert!(diagnostic::rich(&source, first).contains(&place));
    }
    let mut well_typed = true;
    spec.unwrap_or_default().walk_terms(&mut |term| {
        if let TermKind::Arithmetic(Arithmetic::Subtract | Arithmetic::Divide, left, right) =
            &term.kind
        {
            well_typed &=
                left.ty == right.ty || left.ty == Type::Nothing || right.ty == Type::Nothing;
        }
    });
    prop_assert!(well_typed);
    Ok(())
}

#[test]
fn the_spec_that_is_mangled_is_correct() {
    assert_eq!(check(SPEC, &Settings::default()).1, []);
}

proptest! {
    #![proptest_config(Config { cases: 1500, rng_seed: RngSeed::Fixed(0), failure_persistence: None, ..Config::default() })]

    #[test]
    fn arbitrary_bytes_are_survived(bytes in collection::vec(any::<u8>(), 0..80)) {
        holds_up(&text_file::decode(&bytes).unwrap_or_else(|damaged| damaged.text))?;
    }

    #[test]
    fn heaps_of_scraps_are_survived(scraps in collection::vec(select(SCRAPS), 0..20)) {
        holds_up(&scraps.concat())?;
    }

    #[test]
    fn mangled_specs_are_survived(text in mangled()) {
        holds_up(&text)?;
    }
}
