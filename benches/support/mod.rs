//! Timing, and a table of figures beside their targets.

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
