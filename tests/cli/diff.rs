//! `iospec diff`

use crate::support::{Folder, Run};

fn diff(a: &str, b: &str) -> Run {
    Folder::new()
        .with("a", a)
        .with("b", b)
        .run(&["diff", "a", "b"])
}

#[test]
fn the_shortest_input_is_shown_with_both_traces() {
    let spec = "repeat { read x : 0..99 } until x == 0\nwrite len([v for v in x_A if v > 70])";
    let expected = "The specs differ on the input ?70 ?0\n  a: ?70 ?0 !{0} stop\n  b: ?70 ?0 !{1} stop\n\
                    Only a accepts the output 0 after input line 2.\n";
    assert_eq!(
        diff(spec, &spec.replace('>', ">=")).expect_status(1).stdout,
        expected
    );
}

#[test]
fn each_kind_of_difference_is_found_either_way_round() {
    let cases = [
        (
            "read x : 0..5",
            "read x : 0..6",
            "not a run: input line 1 (6)",
        ),
        ("read x : 0..1", "read x : 0..1\nread y : 0..1", "not a run"),
        ("write 1", "write? 1", "no output"),
        ("write \"a\"", "write \"a\" | \"b\"", "the output \"b\""),
        (
            "write \"a\"",
            "option case = ignore\nwrite \"a\"",
            "the output \"A\"",
        ),
        ("write ... 1 ...", "write ... 1 ... without \"no\"", "no"),
        (
            "write 1 / 3",
            "option tolerance = 0.01\nwrite 1 / 3",
            "the output \"0.3",
        ),
        ("write 1", "option status = any\nwrite 1", "exit status"),
        (
            "read x : 0..1",
            "option interactive = false\nread x : 0..1",
            "all its input first",
        ),
    ];
    for (a, b, words) in cases {
        for run in [diff(a, b), diff(b, a)] {
            assert!(
                run.status == 1 && run.stdout.contains(words),
                "{b}: {run:?}"
            );
        }
    }
}

#[test]
fn other_ways_to_write_the_same_do_not_differ() {
    let a = "read n : 0..3\nwrite \"a\\nb \"\nif n > 1 { write 1 | 2 }";
    let b =
        "read k : one of [3, 2, 1, 0]\nwrite \"a\"\nwrite \"b\"\nif 2 <= k { write one of [2, 1] }";
    assert!(
        diff(a, b)
            .expect_status(0)
            .stdout
            .starts_with("No difference was found in 4 runs")
    );
    diff(a, "write x").expect_refusal("unknown-name");
}
