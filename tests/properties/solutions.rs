//! The sample solution of a random spec compiles without warnings and passes that spec.
//!
//! `IOSPEC_SEEDS=100..900` tries other seeds.

use std::fs;
use std::ops::Range;
use std::path::Path;
use std::process::{Command, Output};

use crate::random_spec::{Dialect, random_spec};

const SEEDS: Range<u64> = 0..30;
const RUNS: &str = "12";

#[test]
fn a_solution_passes_its_own_spec() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let seeds = seeds();
    let mut solved = Vec::new();
    for seed in seeds.clone() {
        let dialect = if seed % 5 == 0 {
            Dialect::Core
        } else {
            Dialect::Whole
        };
        fs::write(
            folder.join(format!("s{seed}.ios")),
            random_spec(seed, dialect),
        )
        .unwrap();
        let output = iospec(folder, &["gen-solution", &format!("s{seed}.ios")]);
        if output.status.success() {
            let source = text(&output.stdout) + "\npub fn run() {\n    main()\n}\n";
            fs::write(folder.join(format!("s{seed}.rs")), source).unwrap();
            solved.push(seed);
        } else {
            // Only a spec that the checker rejects may go without a solution.
            let checked = iospec(folder, &["check", &format!("s{seed}.ios")]);
            assert_eq!(
                checked.status.code(),
                Some(1),
                "{}",
                report(folder, seed, &output)
            );
        }
    }
    compile(folder, &solved);

    let program = folder.join("solutions");
    let (mut passed, mut failures) = (0, Vec::new());
    for seed in solved {
        let (spec, which) = (format!("s{seed}.ios"), seed.to_string());
        let command = [
            "test",
            &spec,
            "--tests",
            RUNS,
            "--",
            program.to_str().unwrap(),
            &which,
        ];
        let output = iospec(folder, &command);
        match output.status.code() {
            Some(0) => passed += 1,
            // The spec is at fault, or has no run to test.
            Some(2) => {}
            _ => failures.push(report(folder, seed, &output)),
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    let tried = seeds.count();
    assert!(
        passed * 10 >= tried * 9,
        "only {passed} of {tried} specs could be tested"
    );
}

/// All solutions are modules of one program, since a compiler takes long to start and to link.
fn compile(folder: &Path, seeds: &[u64]) {
    let each = |line: fn(&u64) -> String| seeds.iter().map(line).collect::<String>();
    let source = format!(
        "{}fn main() {{ match std::env::args().nth(1).unwrap().as_str() {{ {} _ => panic!() }} }}",
        each(|seed| format!("mod s{seed};\n")),
        each(|seed| format!("\"{seed}\" => s{seed}::run(),\n")),
    );
    fs::write(folder.join("solutions.rs"), source).unwrap();
    for arguments in [
        &["--edition=2021", "--emit=metadata"][..],
        &["--edition=2024"],
    ] {
        let mut rustc = Command::new("rustc");
        rustc.args(["-Dwarnings", "solutions.rs"]).args(arguments);
        let output = rustc.current_dir(folder).output().unwrap();
        assert!(output.status.success(), "{}", text(&output.stderr));
    }
}

fn seeds() -> Range<u64> {
    std::env::var("IOSPEC_SEEDS").map_or(SEEDS, |range| {
        let (start, end) = range.split_once("..").expect("a range such as 0..100");
        start.parse().unwrap()..end.parse().unwrap()
    })
}

fn iospec(folder: &Path, arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_iospec"));
    command
        .args(arguments)
        .current_dir(folder)
        .output()
        .unwrap()
}

fn report(folder: &Path, seed: u64, output: &Output) -> String {
    let file = |extension| fs::read_to_string(folder.join(format!("s{seed}.{extension}")));
    let (spec, solution) = (file("ios").unwrap(), file("rs").unwrap_or_default());
    format!(
        "seed {seed}\n{spec}\n{solution}\n{}{}",
        text(&output.stdout),
        text(&output.stderr)
    )
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into()
}
