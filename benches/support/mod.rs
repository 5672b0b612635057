//! Timing, and a table of figures beside their targets.

#![allow(dead_code, reason = "each benchmark uses a part")]

use std::hint::black_box;
use std::process::Command;
use std::time::{Duration, Instant};

/// The least of several times, since other work on the machine only ever adds to one.
pub fn fastest<T>(times: usize, mut work: impl FnMut() -> T) -> Duration {
    let once = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed()
    };
    (0..times).map(once).min().unwrap_or_default()
}

/// The standard output and error of a command that must succeed.
pub fn output_of(command: &mut Command) -> (String, String) {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(
        output.status.success(),
        "{command:?} failed:\n{stdout}{stderr}"
    );
    (stdout, stderr)
}

pub fn iospec(arguments: &[&str]) -> (String, String) {
    output_of(Command::new(env!("CARGO_BIN_EXE_iospec")).args(arguments))
}

/// The standard output of iospec, and the most megabytes that it or any one of its programs
/// held, as GNU time reports it.
pub fn peak_memory(arguments: &[&str]) -> (String, f64) {
    let mut command = Command::new("time");
    command
        .args(["-f", "\n%M", env!("CARGO_BIN_EXE_iospec")])
        .args(arguments);
    let output = command.output().expect("GNU time");
    let report = String::from_utf8_lossy(&output.stderr);
    assert!(matches!(output.status.code(), Some(0 | 1)), "{report}");
    let kilobytes = report
        .lines()
        .last()
        .and_then(|line| line.parse::<f64>().ok());
    (
        String::from_utf8_lossy(&output.stdout).into_owned(),
        kilobytes.expect("a size") / 1024.0,
    )
}

pub fn spec_path(name: &str) -> String {
    format!("{}/benches/specs/{name}.ios", env!("CARGO_MANIFEST_DIR"))
}

pub fn program(name: &str) -> String {
    format!("{}/benches/programs/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// The interpreter itself. A version manager's shim starts slowly, which would flatter us.
pub fn python() -> String {
    output_of(Command::new("python3").args(["-c", "import sys; print(sys.executable, end='')"])).0
}

pub struct Table {
    filter: String,
    missed: usize,
}

impl Table {
    pub fn new() -> Self {
        let filter = std::env::args().skip(1).find(|word| !word.starts_with('-'));
        Self {
            filter: filter.unwrap_or_default(),
            missed: 0,
        }
    }

    pub fn wants(&self, name: &str) -> bool {
        name.contains(&self.filter)
    }

    pub fn time(&mut self, name: &str, target_ms: Option<u64>, measure: impl FnOnce() -> Duration) {
        self.figure(name, "ms", target_ms.map(|target| target as f64), || {
            measure().as_secs_f64() * 1000.0
        });
    }

    pub fn figure(
        &mut self,
        name: &str,
        unit: &str,
        most: Option<f64>,
        measure: impl FnOnce() -> f64,
    ) {
        if !self.wants(name) {
            return;
        }
        let figure = measure();
        let is_missed = most.is_some_and(|most| figure > most);
        self.missed += usize::from(is_missed);
        let target = most.map_or(String::new(), |most| format!("at most {most}"));
        println!(
            "{name:<52} {figure:>9.2} {unit:<3} {target}{}",
            if is_missed { "  MISSED" } else { "" }
        );
    }

    pub fn finish(self) {
        println!("Targets missed: {}", self.missed);
    }
}
