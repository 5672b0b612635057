//! Runs the binary in a temporary folder.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

/// An empty folder to run `iospec` in, removed when dropped.
pub struct Folder(TempDir);

/// What one run of `iospec` left behind.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// Adds a file, and the folders on its way.
    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
        self
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        let text = std::fs::read_to_string(self.path().join(name));
        text.unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    #[track_caller]
    pub fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// `iospec` with these arguments, not yet started.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_iospec"));
        command.args(arguments).current_dir(self.path());
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.run_with_input(arguments, "")
    }

    pub fn run_with_input(&self, arguments: &[&str], input: impl Into<Vec<u8>>) -> Run {
        Run::of(self.command(arguments), input).without_panic()
    }
}

impl Run {
    pub fn of(command: Command, input: impl Into<Vec<u8>>) -> Self {
        let mut command = assert_cmd::Command::from_std(command);
        let output = command.write_stdin(input).output().unwrap();
        Self {
            status: output.status.code().expect("it died of a signal"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// A panic ends with status 2, like a refusal, so no test may get as far as looking at that.
    #[track_caller]
    fn without_panic(self) -> Self {
        assert!(!self.stderr.contains("a bug in iospec"), "{self:?}");
        self
    }

    /// Status 2, for a reason with these words.
    #[track_caller]
    pub fn expect_refusal(self, words: &str) {
        assert!(self.status == 2 && self.stderr.contains(words), "{self:?}");
    }

    #[track_caller]
    pub fn expect_status(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}

/// A path in the repository.
pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The name and the spec of each exercise in `examples/`.
pub fn examples() -> Vec<(String, String)> {
    let folders = std::fs::read_dir(in_repository("examples"))
        .unwrap()
        .flatten();
    let specs = folders.map(|it| {
        (
            it.file_name().into_string().unwrap(),
            it.path().join("task.ios"),
        )
    });
    let mut all: Vec<_> = specs
        .filter(|(_, spec)| spec.exists())
        .map(|(name, spec)| (name, spec.display().to_string()))
        .collect();
    all.sort();
    all
}

/// Whether a compiler or interpreter is installed. If not, the test should return: that is
/// said on standard error, and is a failure under `CI=true`.
pub fn has_tool(program: &str) -> bool {
    let mut probe = Command::new(program);
    probe.arg("--version").stdin(Stdio::null());
    if probe.output().is_ok() {
        return true;
    }
    let in_ci = std::env::var("CI").is_ok_and(|value| value == "true");
    assert!(!in_ci, "`{program}` is not installed");
    // Unlike `eprintln!`, this is not captured by the test harness.
    let notice = format!("skipping a test: `{program}` is not installed\n");
    std::io::Write::write_all(&mut std::io::stderr(), notice.as_bytes()).unwrap();
    false
}

/// An archive of these files. A name that ends in a slash is a folder.
pub fn zip_of(files: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(name, zip::write::SimpleFileOptions::default())
            .unwrap();
        std::io::Write::write_all(&mut zip, bytes.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// A small exercise, with programs that start fast.
pub mod doubling {
    pub const SPEC: &str = "read x : int\nwrite 2 * x\n";
    pub const SUITE: &str = r#"{"inputs": ["0"]}
{"inputs": ["2"]}
{"inputs": ["3"]}
{"inputs": ["-4"]}
{"inputs": ["7"]}
"#;
    pub const RIGHT: &str = "read x\necho $((2 * x))\n";
    /// Right for 0 and 2.
    pub const SQUARES: &str = "read x\necho $((x * x))\n";

    pub fn folder() -> super::Folder {
        super::Folder::new()
            .with("task.ios", SPEC)
            .with("suite.jsonl", SUITE)
    }
}
