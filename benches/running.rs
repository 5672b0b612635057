//! Sets the cost of one observed and confined run beside that of a plain start, and beside
//! check50's. It needs a C compiler, Python, a JDK, and for the last column `check50` on `PATH`.

mod support;

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use iospec::Spec;
use support::{Table, fastest, iospec, output_of, program, python, spec_path};

/// The flags that iospec starts Java with; the plain loop gets them too.
const JAVA_FLAGS: [&str; 6] = [
    "-XX:+UseSerialGC",
    "-XX:TieredStopAtLevel=1",
    "-XX:-UsePerfData",
    "-XX:MaxRAM=512m",
    "-XX:MaxRAMPercentage=75",
    "-Xss8m",
];

/// check50 takes seconds for a run, so it gets only the first few.
const CHECK50_RUNS: usize = 6;

const ROUNDS: usize = 5;

struct Contest {
    folder: PathBuf,
    spec: String,
    /// The input lines of each run.
    runs: Vec<Vec<String>>,
}

fn main() {
    let scratch = tempfile::tempdir().expect("a temporary folder");
    let contest = Contest::new(scratch.path());
    let built = |name: &str| scratch.path().join(name).display().to_string();
    output_of(Command::new("cc").args([&program("sum.c"), "-o", &built("sum")]));
    output_of(Command::new("javac").args([&program("Main.java"), "-d", &built("classes")]));
    let java = ["java"]
        .into_iter()
        .chain(JAVA_FLAGS)
        .map(String::from)
        .chain(["-cp".into(), built("classes"), "Main".into()]);
    let languages = [
        ("C", "sum.c", vec![built("sum")], 600, 3.0),
        (
            "Python",
            "sum.py",
            vec![python(), program("sum.py")],
            100,
            1.2,
        ),
        ("Java", "Main.java", java.collect(), 60, 1.2),
    ];

    let mut table = Table::new();
    for (language, source, command, runs, most) in languages {
        if !table.wants(language) {
            continue;
        }
        // In turns, so that a change in the machine's load hits both alike.
        let rounds = (0..ROUNDS).map(|_| {
            [
                contest.plain(&command, runs),
                contest.observed(source, 1),
                contest.observed(source, runs + 1),
            ]
        });
        let [plain, one, all] = rounds
            .reduce(|a, b| [0, 1, 2].map(|index| a[index].min(b[index])))
            .expect("a round");
        let (plain, observed) = (plain / runs as u32, all.saturating_sub(one) / runs as u32);
        table.time(&format!("{language}: plain start"), None, || plain);
        table.time(&format!("{language}: iospec"), None, || observed);
        table.figure(
            &format!("{language}: iospec / plain start"),
            "x",
            Some(most),
            || observed.div_duration_f64(plain),
        );
        match contest.check50(&command) {
            None => println!("{language}: check50 is not on PATH"),
            Some(theirs) => {
                table.time(&format!("{language}: check50"), None, || theirs);
                let most = (language == "C").then_some(5.0);
                table.figure(&format!("{language}: iospec / check50"), "%", most, || {
                    100.0 * observed.div_duration_f64(theirs)
                });
            }
        }
    }
    table.finish();
}

impl Contest {
    fn new(folder: &Path) -> Self {
        let spec = spec_path("prompted-sum");
        let parsed =
            Spec::parse(&fs::read_to_string(&spec).expect("the spec")).expect("a clean spec");
        let suite = parsed.suite(0).expect("a suite");
        let lines =
            |run: &iospec::Trace| run.inputs().flatten().map(String::from).collect::<Vec<_>>();
        // A stride through the suite, so that its first few runs are of all lengths.
        let stride = (7..)
            .find(|stride| !suite.len().is_multiple_of(*stride))
            .expect("a stride");
        let runs: Vec<_> = suite
            .iter()
            .cycle()
            .step_by(stride)
            .take(601)
            .map(lines)
            .collect();
        for (index, run) in runs.iter().enumerate() {
            fs::write(folder.join(format!("{index}.in")), run.join("\n") + "\n")
                .expect("an input file");
        }
        println!(
            "A run has {:.1} input lines on average.",
            runs.concat().len() as f64 / runs.len() as f64
        );
        Self {
            folder: folder.to_path_buf(),
            spec,
            runs,
        }
    }

    fn plain(&self, command: &[String], runs: usize) -> Duration {
        fastest(1, || {
            for index in 1..=runs {
                let input =
                    File::open(self.folder.join(format!("{index}.in"))).expect("an input file");
                let status = Command::new(&command[0])
                    .args(&command[1..])
                    .stdin(input)
                    .stdout(Stdio::null())
                    .status();
                assert!(status.expect("a start").success());
            }
        })
    }

    /// The whole command, build included; the difference between two sizes leaves that out.
    fn observed(&self, source: &str, runs: usize) -> Duration {
        let suite = self.folder.join("suite.jsonl").display().to_string();
        let lines = self.runs[..runs]
            .iter()
            .map(|inputs| serde_json::json!({ "inputs": inputs }).to_string() + "\n");
        fs::write(&suite, lines.collect::<String>()).expect("a suite file");
        fastest(1, || {
            let (report, _) = iospec(&[
                "test",
                &self.spec,
                &program(source),
                "--suite",
                &suite,
                "--jobs=1",
                "--require-sandbox",
            ]);
            assert!(report.contains(&format!(": {runs} test")), "{report}");
        })
    }

    /// For one run, as the difference between a check of several runs and a check of one.
    fn check50(&self, command: &[String]) -> Option<Duration> {
        Command::new("check50").arg("--version").output().ok()?;
        let (checks, student) = (self.folder.join("checks"), self.folder.join("student"));
        for (folder, name, text) in [
            (&checks, ".cs50.yml", "check50: true\n"),
            (&student, "notes.txt", ""),
        ] {
            fs::create_dir_all(folder)
                .and_then(|()| fs::write(folder.join(name), text))
                .expect("a file");
        }
        let time = |runs: usize| {
            let mut code =
                "import check50\n\n@check50.check()\ndef sums():\n    \"\"\"sums\"\"\"\n"
                    .to_string();
            for run in &self.runs[..runs] {
                let typed: String = run.iter().map(|line| format!(".stdin({line:?})")).collect();
                let sum: i64 = run[1..]
                    .iter()
                    .map(|line| line.parse::<i64>().expect("a number"))
                    .sum();
                code += &format!(
                    "    check50.run({:?}){typed}.stdout(\"Sum: {sum}\").exit(0)\n",
                    command.join(" ")
                );
            }
            fs::write(checks.join("__init__.py"), code).expect("the checks");
            fastest(2, || {
                let (report, _) = output_of(
                    Command::new("check50")
                        .arg("--dev")
                        .arg(&checks)
                        .args(["-o", "json"])
                        .current_dir(&student),
                );
                assert!(report.contains("\"passed\": true"), "{report}");
            })
        };
        Some(time(CHECK50_RUNS + 1).saturating_sub(time(1)) / CHECK50_RUNS as u32)
    }
}
