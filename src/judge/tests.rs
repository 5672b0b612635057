//! Verdicts, closest texts and hints on made-up runs. Real programs are run in `tests/cli`.

use std::borrow::Cow;

use super::case::Case;
use super::closest::closest;
use super::trial::Trial;
use super::{Kind, Line, hint, message};
use crate::check;
use crate::ir::{Input, Spec};
use crate::process::{Ending, Limit, Observed, Settings, Signal, Timeout};
use crate::semantics::Trace;

fn traced(text: &str, inputs: &[&str]) -> (Spec, Trace) {
    let (spec, diagnostics) = check::check(text, &check::Settings::default());
    let spec = spec.unwrap_or_else(|| panic!("{text}: {diagnostics:?}"));
    let inputs: Vec<_> = inputs
        .iter()
        .map(|line| Input::Line(line.to_string()))
        .collect();
    let trace = Trace::of(&spec, &inputs).unwrap();
    (spec, trace)
}

fn observed(blocks: &[&str], ending: Ending) -> Observed {
    Observed {
        blocks: blocks.iter().map(|text| text.as_bytes().to_vec()).collect(),
        lines_taken: blocks.len() - 1,
        end_of_input_taken: false,
        stderr: Vec::new(),
        ending,
    }
}

/// Looks at the case of a program that reads nothing, prints `text` and ends.
fn printing<T>(spec: &str, text: &str, look: impl FnOnce(&Case) -> T) -> T {
    let (spec, trace) = traced(spec, &[]);
    let observed = observed(&[text], Ending::Exited(0));
    let trial = Trial::new(Cow::Owned(trace), observed, &spec.options).unwrap();
    assert!(trial.flaw.is_some(), "{text:?} passes");
    look(&Case::new(&trial, &spec.options))
}

#[test]
fn faults_take_their_order_of_precedence() {
    use Ending::{Exception, Exited, Signalled, Stopped, WaitsForInput};
    use Kind::{AlignmentMismatch, Crash, OutputLimit, OutputMismatch};
    let plain = "read x : 1..6 prompt \"? \" else abort\nwrite x";
    let any = &format!("option status = any\n{plain}");
    let batch = &format!("option interactive = false\n{plain}");
    let raised = || Exception("ValueError".into());
    let killed = || Signalled(Signal(11));
    let cases: [(&str, _, &[&str], _, _); _] = [
        (plain, "1", &["? ", "1"], Exited(0), None),
        (plain, "1", &["! "], Stopped, Some(OutputMismatch)),
        (plain, "1", &["! ", "1"], killed(), Some(OutputMismatch)),
        (plain, "1", &["? ", "2"], killed(), Some(Crash)),
        (
            plain,
            "1",
            &["? ", "2"],
            Ending::Limit(Limit::Output),
            Some(OutputLimit),
        ),
        (
            plain,
            "1",
            &["? ", "1"],
            Ending::Timeout(Timeout::Cpu),
            Some(Kind::Timeout),
        ),
        (plain, "1", &["? ", "2"], Exited(1), Some(OutputMismatch)),
        (plain, "1", &["? "], Exited(1), Some(AlignmentMismatch)),
        (plain, "1", &["? ", "1"], Exited(1), Some(Crash)),
        (
            plain,
            "1",
            &["? ", "1"],
            WaitsForInput,
            Some(AlignmentMismatch),
        ),
        (plain, "7", &["? ", ""], Exited(1), None),
        (plain, "7", &["? ", ""], raised(), Some(Crash)),
        (any, "1", &["? ", "1"], Exited(3), None),
        (any, "1", &["? ", "1"], killed(), Some(Crash)),
        (batch, "1", &["? 1"], Exited(0), None),
        (batch, "1", &["? 2"], Exited(1), Some(OutputMismatch)),
        (batch, "1", &["? 2"], raised(), Some(Crash)),
        (batch, "1", &[""], Exited(0), Some(AlignmentMismatch)),
    ];
    for (text, input, blocks, ending, kind) in cases {
        let (spec, trace) = traced(text, &[input]);
        let trial = Trial::new(Cow::Owned(trace), observed(blocks, ending), &spec.options).unwrap();
        assert_eq!(trial.kind(), kind, "{text}: {:?}", trial.observed);
    }
}

#[test]
fn a_run_that_was_not_seen_to_its_end_is_no_pass() {
    let (spec, trace) = traced("write 1\nread x : int", &["1"]);
    for (blocks, ending) in [
        (&["1", ""][..], Ending::Internal("no terminal".into())),
        (&["1", ""], Ending::Cancelled),
        (&["1"], Ending::Stopped),
    ] {
        let trial = Trial::new(
            Cow::Borrowed(&trace),
            observed(blocks, ending),
            &spec.options,
        );
        assert!(trial.is_err(), "{trial:?}");
    }
}

#[test]
fn the_closest_text_keeps_the_choices_of_the_program() {
    for (spec, text, correct) in [
        ("write \"yes sir\" | \"no madam\"", "no madame", "no madam"),
        ("write? 1\nwrite 2", "1\n3", "1\n2"),
        ("write? 1\nwrite 2", "", "2"),
        ("write \"low\" | \"small\"", "high", "low"),
        ("write ... 5 ...", "Below 2 is -5.", "Below 2 is 5."),
        ("write ... 5 ...", "Done.", "Done. 5"),
        (
            "write ... \"Hello, Bo\" ...",
            "Oh! hello Bo!",
            "Oh! Hello, Bo!",
        ),
        (
            "write ... \"even\" ... without \"odd\"",
            "It is odd.",
            "It is even.",
        ),
        (
            "write \"{1 / 3} and {2.5:.2}\"",
            "0.3333333 and 2.5",
            "0.3333333 and 2.50",
        ),
        ("option case = ignore\nwrite \"Sum: 7\"", "SUM: 8", "SUM: 7"),
        (
            "option spaces = collapse\nwrite \"a b 1\"",
            "  a   b 2",
            "  a   b 1",
        ),
        ("write ...+", "", "…"),
    ] {
        let (spec, trace) = traced(spec, &[]);
        let found = closest(&trace.blocks[0], text, &spec.options);
        assert_eq!(found.trim_end(), correct, "for {text:?}");
    }
}

#[test]
fn a_long_wrong_text_still_gets_a_right_one() {
    let (spec, trace) = traced("write? \"Table\"\nfor i in 1..1000 { write i }", &[]);
    let lines = (1..=1000).map(|i| format!("{}\n", if i < 300 { i } else { -i }));
    let text = format!("Table\n{}", lines.collect::<String>());
    let found = closest(&trace.blocks[0], &text, &spec.options);
    assert!(found.starts_with("Table\n1\n") && trace.blocks[0].matches(&found, &spec.options));
}

#[test]
fn the_first_difference_is_marked() {
    let marked = |line: &Line| {
        let segments = line.0.iter().map(|segment| match segment.differs {
            true => format!("[{}]", segment.text),
            false => segment.text.clone(),
        });
        segments.collect::<String>()
    };
    let exact = "option spaces = exact\nwrite \"a\"";
    for (spec, text, expected, actual) in [
        (
            "write \"Area: 8\"",
            "Area: 8.0\n",
            "Area: [8]",
            "Area: [8.0]",
        ),
        ("write \"Area: 8\"", "area: 8\n", "[A]rea: 8", "[a]rea: 8"),
        ("write \"a: 8\"", "a:8", "a:[␣]8", "a:[]8"),
        ("write \"a b\"", "a\tb", "a[␣]b", "a[⟨tab⟩]b"),
        ("write 1\nwrite 2", "\n1  \n\n3\n", "[2]", "[3]"),
        ("write 1", "1\n2\n", "[ends]", "[2]"),
        ("write 1\nwrite 2", "1", "[2]", "[ends]"),
        (exact, "a", "a[↵]", "a[]"),
        (exact, "a \n", "a[]", "a[␣]"),
        (exact, "a\n\n", "[ends]", "[↵]"),
    ] {
        let transcript = printing(spec, text, |case| case.transcript.clone());
        let found = (
            marked(&transcript.expected[0]),
            marked(&transcript.actual[0]),
        );
        assert_eq!(found, (expected.into(), actual.into()), "for {text:?}");
    }
}

#[test]
fn a_difference_far_into_a_line_is_still_shown() {
    let text = format!("{}b{}", "a".repeat(3000), "a".repeat(3000));
    let limits = Settings::default().limits;
    let message = printing("write \"a\" * 6001", &text, |case| {
        message::sentence(case, &limits)
    });
    assert!(message.contains("aab") && message.len() < 300, "{message}");
}

#[test]
fn hints_come_only_with_their_evidence() {
    for (spec, text, topic) in [
        ("write \"Sum: 8\"", "sum: 8", "letter case"),
        ("write \"Sum: 8\"", "Sum:8", "spacing"),
        ("write \"Sum: 8\"", "Sum:\n8", "line breaks"),
        ("write \"Sum: 8\"", "Sum 8.", "punctuation"),
        ("write \"Sum: 8\"", "sum 8", "letter case and punctuation"),
        ("write \"Sum: 8\"", "sum: 9", ""),
        ("write \"Sum: 8\"", "Sum: -8", ""),
        ("write \"...\"", "..", ""),
        ("write ... \"even\" ...", "It is EVEN", "letter case"),
        ("write 8", "8.0", "decimal for an integer"),
        ("write 8", "8.4", ""),
        ("write 8", "9.0", ""),
        ("write \"{2.5:.2}\"", "2.5", "number of decimal places"),
        (
            "write \"{1 / 3:.2}\"",
            "0.333333",
            "number of decimal places",
        ),
        ("write \"{2.5:.2}\"", "2.7", ""),
        ("write 1 / 3", "0.33", "rounded too much"),
        ("write 1234567", "1.23457e+06", "scientific notation"),
        ("write 3000000000", "-1294967296", "overflow"),
        ("write 2 ** 64 + 5", "5", "overflow"),
        ("write 2 ** 53 + 1", "9007199254740992", "overflow"),
        ("write 3000000000", "-1294967295", ""),
        ("write 8", "The sum is 8", "extra text"),
        ("write \"Sum: 8\"", "8", "missing text"),
        ("write \"fair\"", "How many? fair", "extra text"),
        ("write \"fair\"", "not fair", ""),
        ("write \"7 is prime\"", "7 is not prime", ""),
        ("write \"Height\"", "Heigth", "spelling"),
        ("write \"valid\"", "invalid", ""),
        ("write \"2 apples\"", "2 apple", ""),
        ("write \"ab\"", "a\0b", "invisible character"),
    ] {
        let hints = printing(spec, text, hint::of_text);
        let topics: Vec<_> = hints.iter().map(|hint| hint.topic.as_str()).collect();
        assert_eq!(topics.join(" + "), topic, "for {text:?} against {spec}");
    }
}
