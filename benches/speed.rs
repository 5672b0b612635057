//! Measures the front end, the semantics and the generator against their targets.
//! `cargo bench --bench speed -- WORD` runs only the rows whose name holds the word.

mod support;

use std::path::Path;
use std::time::Duration;

use iospec::Spec;
use support::{Table, fastest, iospec, peak_memory, spec_path};

const SUM: &str = include_str!("specs/sum.ios");

fn main() {
    let mut table = Table::new();
    checking(&mut table);
    long_runs(&mut table);
    matching(&mut table);
    hard_specs(&mut table);
    examples(&mut table);
    table.finish();
}

fn checking(table: &mut Table) {
    table.time("check, 20 lines, whole process", Some(10), || {
        fastest(20, || iospec(&["check", &spec_path("twenty-lines")]))
    });
}

fn long_runs(table: &mut Table) {
    let running_total = "repeat {\n read x : int\n write sum(x_A)\n} until len(x_A) == x\n";
    for (name, source) in [("sum", SUM), ("running total", running_total)] {
        let spec = Spec::parse(source).expect("a clean spec");
        for reads in [10_000, 100_000, 1_000_000] {
            table.time(&format!("trace of the {name}, {reads} reads"), None, || {
                let mut lines = vec!["-7".to_string(); reads];
                match name {
                    "sum" => lines[0] = (reads - 1).to_string(),
                    _ => lines[reads - 1] = reads.to_string(),
                }
                fastest(3, || spec.trace(&lines).expect("a whole run"))
            });
        }
    }
}

fn matching(table: &mut Table) {
    let pattern = "... \"a\" ".repeat(24) + "... \"b\"";
    let cases = [
        ("text", format!("write {pattern}\n"), "a "),
        (
            "text and `without`",
            format!("write {pattern} without \"c\"\n"),
            "a ",
        ),
        (
            "reals",
            format!("write {} ... \"b\"\n", "... 1.0 ".repeat(24)),
            "1.0 ",
        ),
    ];
    for (name, source, word) in cases {
        table.time(
            &format!("match 1 MB, 25 wildcards, {name}"),
            Some(1000),
            || {
                let spec = Spec::parse(&source).expect("a clean spec");
                // The `c` makes `without` follow where each write began, which is the slowest case.
                let run = format!("!\"{}c\" stop", word.repeat((1 << 20) / word.len()));
                fastest(3, || assert!(!spec.accepts(&run).expect("a trace")))
            },
        );
    }
}

/// Each target is a hundredth of what IOTasks 2.3 takes, and at most a second.
fn hard_specs(table: &mut Table) {
    let paths = |reads| ["--paths", "--max-reads", reads];
    let cases: [(&str, &[&str], Option<usize>, u64); 8] = [
        ("sum", &paths("25"), Some(25), 23),
        ("sum", &["--count", "250"], Some(250), 23),
        ("guess-3", &paths("11"), Some(165), 170),
        ("guess-5", &paths("9"), Some(126), 370),
        ("guess-7", &paths("11"), Some(330), 1000),
        ("product", &paths("25"), Some(25), 190),
        ("signs", &[], None, 1000),
        ("palindrome", &[], None, 20),
    ];
    for (name, flags, runs, target) in cases {
        table.time(
            format!("traces {name} {}", flags.join(" ")).trim_end(),
            Some(target),
            || {
                let path = spec_path(name);
                let arguments = [&["traces", &path], flags].concat();
                let (traces, remarks) = iospec(&arguments);
                assert!(
                    runs.is_none_or(|runs| traces.lines().count() == runs),
                    "{remarks}"
                );
                let is_complete = if flags.contains(&"--paths") {
                    remarks.contains("No other")
                } else {
                    !remarks.contains("Not reached")
                };
                assert!(is_complete, "{remarks}");
                fastest(7, || iospec(&arguments))
            },
        );
    }
}

fn examples(table: &mut Table) {
    let folders = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples"))
        .expect("the examples");
    let mut specs: Vec<_> = folders
        .flatten()
        .map(|folder| folder.path().join("task.ios"))
        .filter(|spec| spec.exists())
        .collect();
    specs.sort();
    for spec in &specs {
        let name = spec
            .iter()
            .nth_back(1)
            .unwrap_or_default()
            .to_string_lossy();
        let path = spec.to_string_lossy();
        let time = |command| -> Duration { fastest(5, || iospec(&[command, &path])) };
        table.time(&format!("example {name}: check"), Some(50), || {
            time("check")
        });
        table.time(&format!("example {name}: suite"), Some(200), || {
            time("traces")
        });
        table.figure(
            &format!("example {name}: suite, memory"),
            "MB",
            Some(100.0),
            || peak_memory(&["traces", &path]).1,
        );
    }
}
