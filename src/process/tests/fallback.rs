//! Observation without the kernel's help.

use super::{EOF, assert_run, build, settings, transcript};
use crate::process::{Ending, Observation, Settings};

fn fallback() -> Settings {
    Settings {
        observation: Observation::Fallback,
        ..settings()
    }
}

#[test]
fn says_that_it_guesses() {
    assert!(fallback().notices()[0].contains("silent"));
}

#[test]
fn silence_ends_a_block() {
    for (name, text) in [
        (
            "a.py",
            "import sys\nprint(input('A\\n: '))\nprint(len(sys.stdin.read()))",
        ),
        (
            "a.sh",
            "echo debug >&2; echo A; read -p ': ' a; echo $a; read b; echo ${#b}",
        ),
    ] {
        let Some(program) = build(name, text, &fallback()) else {
            continue;
        };
        assert_run(&program, &["x", EOF], "A\n: |x\n|0\n", Ending::Exited(0));
        assert_run(&program, &["x"], "A\n: |x\n", Ending::WaitsForInput);
    }
}

#[test]
fn waiting_for_silence_is_not_the_programs_sleep() {
    let mut settings = fallback();
    settings
        .apply_toml("[limits]\nwall-seconds = 1", "".as_ref())
        .unwrap();
    let Some(program) = build("a.sh", "for i in 1 2 3 4 5 6; do read x; done", &settings) else {
        return;
    };
    assert_run(&program, &[""; 6], "||||||", Ending::Exited(0));
}

#[test]
fn expected_text_ends_a_block() {
    let Some(program) = build("a.sh", "echo -n 'A: '; read a; echo $a", &fallback()) else {
        return;
    };
    let observed = super::run_expecting(&program, &["x", "unread"], "A: ");
    assert_eq!(
        (transcript(&observed).as_str(), observed.lines_taken),
        ("A: |x\n", 1)
    );
}
