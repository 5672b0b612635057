//! Sets `iospec grade` beside the plain cost of the process starts that it needs, and shows how
//! time and memory grow with the class. It needs Python, a C compiler and GNU time.

mod support;

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use rayon::prelude::*;
use support::{Table, fastest, output_of, peak_memory, program, python, spec_path};

const PYTHON_CLASS: usize = 1000;
const RUNS: [&[&str]; 5] = [
    &["0"],
    &["1", "7"],
    &["2", "-3", "5"],
    &["4", "1", "2", "3", "4"],
    &["6", "9", "0", "-9", "10", "999", "2"],
];

struct Bench {
    folder: PathBuf,
}

fn main() {
    let scratch = tempfile::tempdir().expect("a temporary folder");
    let bench = Bench::new(scratch.path());
    let mut table = Table::new();
    if table.wants("Python") {
        bench.python(&mut table);
    }
    if table.wants("built") {
        bench.built(&mut table);
    }
    table.finish();
}

impl Bench {
    fn new(folder: &Path) -> Self {
        let lines = RUNS.map(|inputs| serde_json::json!({ "inputs": inputs }).to_string());
        fs::write(folder.join("suite.jsonl"), lines.join("\n")).expect("a suite file");
        for (index, inputs) in RUNS.iter().enumerate() {
            let text = inputs.join("\n") + "\n";
            fs::write(folder.join(format!("{index}.in")), text).expect("an input file");
        }
        Self {
            folder: folder.into(),
        }
    }

    /// A folder of files that all differ, so that none shares another's result.
    fn class<'b>(
        &self,
        size: usize,
        ending: &str,
        base: impl Fn(usize) -> &'b [u8],
    ) -> Vec<PathBuf> {
        let folder = self.folder.join(format!("class-{size}{ending}"));
        fs::create_dir(&folder).expect("a folder");
        let write = |number| {
            let path = folder.join(format!("student-{number}{ending}"));
            let bytes = [base(number), format!("\n# {number}\n").as_bytes()].concat();
            fs::write(&path, bytes).expect("a submission");
            path
        };
        (0..size).map(write).collect()
    }

    /// The time and the megabytes that it takes.
    fn grade(&self, class: &[PathBuf], passes: usize) -> (Duration, f64) {
        let folder = class[0].parent().expect("a folder").display().to_string();
        let suite = self.folder.join("suite.jsonl").display().to_string();
        let (spec, out) = (spec_path("prompted-sum"), format!("--out={folder}-results"));
        let arguments = [
            "grade",
            &spec,
            &folder,
            &out,
            "--suite",
            &suite,
            "--require-sandbox",
        ];
        let mut megabytes = 0.0;
        let time = fastest(1, || {
            let (summary, peak) = peak_memory(&arguments);
            let counts = format!("{passes} passed, {} failed.", class.len() - passes);
            assert!(summary.contains(&counts), "{summary}");
            megabytes = peak;
        });
        (time, megabytes)
    }

    fn python(&self, table: &mut Table) {
        let source = fs::read(program("sum.py")).expect("the program");
        let class = self.class(PYTHON_CLASS, ".py", |_| &source);
        let python = python();
        // Half before and half after, so that a drift in the machine's speed hits both alike.
        let (first, second) = class.split_at(class.len() / 2);
        let before = self.plain(&python, first);
        let (graded, _) = self.grade(&class, class.len());
        let plain = before + self.plain(&python, second);
        table.figure("Python: plain starts", "s", None, || plain.as_secs_f64());
        table.figure("Python: grade", "s", None, || graded.as_secs_f64());
        table.figure("Python: grade / plain", "x", Some(1.3), || {
            graded.div_duration_f64(plain)
        });
    }

    /// The check of the syntax and each run, on all cores, with nothing observed or compared.
    fn plain(&self, python: &str, class: &[PathBuf]) -> Duration {
        let start = |command: &mut Command| {
            assert!(
                command
                    .stdout(Stdio::null())
                    .status()
                    .expect("a start")
                    .success()
            );
        };
        fastest(1, || {
            class.par_iter().for_each(|file| {
                start(
                    Command::new(python)
                        .args(["-I", "-S", "-m", "py_compile"])
                        .arg(file),
                );
                for index in 0..RUNS.len() {
                    let input = File::open(self.folder.join(format!("{index}.in")));
                    start(
                        Command::new(python)
                            .arg(file)
                            .stdin(input.expect("an input file")),
                    );
                }
            });
        })
    }

    /// One in ten is wrong, and so is shrunk, explained and given a transcript.
    fn built(&self, table: &mut Table) {
        let right = fs::read_to_string(program("sum.c")).expect("the program");
        let [right, wrong] = [right.clone(), right.replace("+=", "=")].map(|text| {
            fs::write(self.folder.join("sum.c"), text).expect("a source file");
            output_of(
                Command::new("cc")
                    .args(["sum.c", "-o", "sum"])
                    .current_dir(&self.folder),
            );
            fs::read(self.folder.join("sum")).expect("an executable")
        });
        let [small, large] = [1000, 10_000].map(|size| {
            let class = self.class(
                size,
                "",
                |number| if number % 10 == 0 { &wrong } else { &right },
            );
            let (time, megabytes) = self.grade(&class, size / 10 * 9);
            table.figure(&format!("{size} built: time"), "s", None, || {
                time.as_secs_f64()
            });
            table.figure(&format!("{size} built: memory"), "MB", Some(200.0), || {
                megabytes
            });
            time / size as u32
        });
        let name = "built: time for each, 10000 / 1000";
        table.figure(name, "x", Some(1.2), || large.div_duration_f64(small));
    }
}
