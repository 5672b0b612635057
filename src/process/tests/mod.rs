//! Runs small real programs through the whole layer.

mod building;
mod endings;
mod fallback;
#[cfg(target_os = "linux")]
mod guards;
#[cfg(target_os = "linux")]
mod lifetime;
#[cfg(target_os = "linux")]
mod limits;
#[cfg(target_os = "linux")]
mod reading;

use std::fs;
use std::path::Path;

use super::{
    BuildError, Ending, Observed, Program, Reply, Script, Settings, Source, Submission, Typist,
};

impl Program {
    fn build(source: &Source, settings: &Settings) -> Result<Self, BuildError> {
        Submission::open(source, settings)?.choose(false)?.program
    }
}

/// One set of settings, so that toolchains are looked up once.
fn settings() -> Settings {
    static SHARED: std::sync::LazyLock<Settings> = std::sync::LazyLock::new(Settings::default);
    SHARED.clone()
}

fn write_files(folder: &Path, files: &[(&str, &str)]) {
    for (name, text) in files {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
}

/// Builds one file, or a folder of several. Gives `None`, and says so, if the toolchain is missing.
fn try_build(files: &[(&str, &str)], settings: &Settings) -> Option<Result<Program, BuildError>> {
    let folder = tempfile::tempdir().unwrap();
    write_files(folder.path(), files);
    let path = if let [(name, _)] = files {
        folder.path().join(name)
    } else {
        folder.path().to_owned()
    };
    match Program::build(&Source::Path(path), settings) {
        Err(BuildError::Environment(cause))
            if cause.contains("; install ") && std::env::var_os("CI").is_none() =>
        {
            eprintln!("skipped: {cause}");
            None
        }
        result => Some(result),
    }
}

fn build(name: &str, text: &str, settings: &Settings) -> Option<Program> {
    try_build(&[(name, text)], settings)
        .map(|result| result.unwrap_or_else(|error| panic!("{name}: {error}")))
}

/// The input line that stands for the end of input.
const EOF: &str = "<eof>";

struct Tester<'a, F> {
    inputs: &'a [&'a str],
    expected: Option<&'a str>,
    /// Is given each block before the reply to it, and says whether to go on.
    on_block: F,
}

impl<F: FnMut(&[u8]) -> bool + Send> Typist for Tester<'_, F> {
    fn has_input(&self) -> bool {
        !self.inputs.is_empty()
    }

    fn expects(&self, block: &[u8]) -> bool {
        self.expected.is_some_and(|text| text.as_bytes() == block)
    }

    fn reply(&mut self, block: &[u8]) -> Reply {
        match *self.inputs.split_off_first().unwrap() {
            _ if !(self.on_block)(block) => Reply::Stop,
            EOF => Reply::EndOfInput,
            line => Reply::Line(line.into()),
        }
    }
}

fn run(program: &Program, inputs: &[&str]) -> Observed {
    run_watching(program, inputs, |_| true)
}

fn run_watching(
    program: &Program,
    inputs: &[&str],
    on_block: impl FnMut(&[u8]) -> bool + Send,
) -> Observed {
    program.run(Script::typed(&mut Tester {
        inputs,
        expected: None,
        on_block,
    }))
}

fn run_expecting(program: &Program, inputs: &[&str], block: &str) -> Observed {
    program.run(Script::typed(&mut Tester {
        inputs,
        expected: Some(block),
        on_block: |_: &[u8]| true,
    }))
}

/// The blocks joined by `|`, without escape sequences.
fn transcript(observed: &Observed) -> String {
    let text = String::from_utf8_lossy(&observed.blocks.join(&b'|')).into_owned();
    regex::Regex::new("\x1b(?:\\[[0-9;?]*[A-Za-z]|[=>])")
        .unwrap()
        .replace_all(&text, "")
        .into_owned()
}

#[track_caller]
fn assert_run(program: &Program, inputs: &[&str], expected: &str, ending: Ending) {
    let observed = run(program, inputs);
    let stderr = String::from_utf8_lossy(&observed.stderr);
    assert_eq!(
        (transcript(&observed).as_str(), &observed.ending),
        (expected, &ending),
        "stderr: {stderr}"
    );
}

/// Asserts that a program gives this transcript and ends well.
#[track_caller]
fn check(name: &str, text: &str, inputs: &[&str], expected: &str) {
    if let Some(program) = build(name, text, &settings()) {
        assert_run(&program, inputs, expected, Ending::Exited(0));
    }
}
