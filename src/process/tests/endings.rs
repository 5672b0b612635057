//! How runs end, other than by a limit.

use super::{assert_run, build, run, settings, transcript};
use crate::process::{Cancel, Ending, Limit, Program, Script, Signal, Source};

#[test]
fn uncaught_exceptions_are_told_from_exit_statuses() {
    let java = "class A { static void f() { f(); } public static void main(String[] a) { f(); } }";
    for (name, text, message) in [
        ("a.py", "int('cat')", "ValueError: invalid literal"),
        (
            "a.py",
            "import threading\nthreading.Thread(target=lambda: [][0]).start()",
            "IndexError",
        ),
        ("a.js", "null.x", "TypeError: Cannot read"),
        ("a.js", "throw 'text'", "text"),
        ("A.java", java, "java.lang.StackOverflowError"),
        (
            "a.hs",
            "main = print (read \"cat\" :: Int)",
            "Prelude.read: no parse",
        ),
        (
            "a.rs",
            "fn main() { panic!(\"oh\") }",
            "panicked at a.rs:1:13: oh",
        ),
        ("a.cpp", "int main() { throw 1; }", "int"),
    ] {
        let Some(program) = build(name, text, &settings()) else {
            continue;
        };
        let observed = run(&program, &[]);
        assert!(!String::from_utf8_lossy(&observed.stderr).contains("iospec-"));
        let ending = observed.ending;
        assert!(
            matches!(&ending, Ending::Exception(found) if found.starts_with(message)),
            "{name}: {ending:?}"
        );
    }
    for (name, text, ending) in [
        (
            "a.py",
            "raise SystemExit('ValueError: no')",
            Ending::Exited(1),
        ),
        (
            "a.py",
            "import traceback\ntry: 1 / 0\nexcept Exception: traceback.print_exc()",
            Ending::Exited(0),
        ),
        ("a.py", "raise MemoryError", Ending::Limit(Limit::Memory)),
        (
            "a.c",
            "int main() { *(volatile int *) 0 = 1; }",
            Ending::Signalled(Signal(libc::SIGSEGV)),
        ),
    ] {
        let Some(program) = build(name, text, &settings()) else {
            continue;
        };
        assert_run(&program, &[], "", ending);
    }
}

#[test]
fn the_caller_can_stop_a_run() {
    let Some(program) = build("a.sh", "while echo go; do read x; done", &settings()) else {
        return;
    };
    let mut blocks = 0..2;
    let observed = super::run_watching(&program, &[""; 5], |_| blocks.next().is_some());
    assert_eq!(
        (transcript(&observed).as_str(), observed.lines_taken),
        ("go\n|go\n|go\n", 2)
    );
    assert_eq!(observed.ending, Ending::Stopped);
}

#[test]
fn a_run_can_be_cancelled() {
    let Some(program) = build("a.sh", "read x; sleep 8", &settings()) else {
        return;
    };
    let cancel = Cancel::default();
    let mut typist = super::Tester {
        inputs: &[""],
        expected: None,
        on_block: |_: &[u8]| {
            cancel.cancel();
            true
        },
    };
    let observed = program.run(Script {
        cancel: Some(&cancel),
        ..Script::typed(&mut typist)
    });
    assert_eq!(observed.ending, Ending::Cancelled);
}

#[test]
fn a_panic_in_the_typist_reaches_the_caller() {
    let Some(program) = build("a.sh", "read x", &settings()) else {
        return;
    };
    let attempt = || super::run_watching(&program, &[""], |_| panic!("on purpose"));
    assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(attempt)).is_err());
}

#[test]
fn input_can_be_given_at_once() {
    let text = "print(input('A: '), open('/dev/stdin').read().split()[-1])";
    let Some(program) = build("a.py", text, &settings()) else {
        return;
    };
    let lines = ["1".to_owned(), "2".repeat(200_000)];
    let observed = program.run(Script::piped(&lines));
    assert_eq!(observed.ending, Ending::Exited(0));
    assert!(transcript(&observed) == format!("A: 1 {}\n", lines[1]));
}

#[test]
fn a_program_that_cannot_start_is_not_blamed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("broken");
    std::fs::write(&path, b"\x7fELF but no more").unwrap();
    let program = Program::build(&Source::Path(path), &settings()).unwrap();
    assert!(
        matches!(run(&program, &[]).ending, Ending::Internal(cause) if cause.starts_with("cannot start"))
    );
}

#[test]
fn a_reply_can_depend_on_the_output() {
    struct Parrot;
    impl crate::process::Typist for Parrot {
        fn has_input(&self) -> bool {
            true
        }
        fn reply(&mut self, block: &[u8]) -> crate::process::Reply {
            crate::process::Reply::Line(String::from_utf8_lossy(block).into())
        }
    }
    let text = "echo -n $$; read x; [ $x = $$ ] && exit 7";
    let Some(program) = build("a.sh", text, &settings()) else {
        return;
    };
    assert_eq!(
        program.run(Script::typed(&mut Parrot)).ending,
        Ending::Exited(7)
    );
}
