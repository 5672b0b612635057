//! Lints, builds and tests many sample solutions at once, since a compiler takes long to start.

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;
use std::sync::{Arc, Mutex, OnceLock};

use crate::support::{Folder, Run, has_tool};

pub struct Batch {
    language: &'static str,
    folder: Folder,
    /// Each is also the name of a module or package.
    names: Vec<String>,
}

/// Generating is slow in a debug build, so the languages share each suite. `None` if the spec is found faulty.
fn suite_of(spec: &str) -> Option<String> {
    type Slot = Arc<OnceLock<Option<String>>>;
    static SUITES: Mutex<BTreeMap<String, Slot>> = Mutex::new(BTreeMap::new());
    let slot = Arc::clone(SUITES.lock().unwrap().entry(spec.into()).or_default());
    let generate = || Folder::new().run_with_input(&["traces", "--format=json", "-"], spec);
    let suite = slot.get_or_init(|| match generate() {
        run if run.status == 0 => Some(run.stdout),
        run => {
            run.expect_refusal("error[");
            None
        }
    });
    suite.clone()
}

impl Batch {
    pub fn new(language: &'static str) -> Self {
        Self {
            language,
            folder: Folder::new(),
            names: Vec::new(),
        }
    }

    /// Gives the solution, or else the diagnostic that refuses it.
    pub fn add(&mut self, spec: &str) -> Result<String, String> {
        let name = format!("s{}", self.names.len());
        let write = |file: String, text: &str| {
            let path = self.folder.path().join(file);
            fs::create_dir_all(path.parent().unwrap())
                .and_then(|()| fs::write(path, text))
                .unwrap();
        };
        write(format!("{name}.ios"), spec);
        let run = self.folder.run(&[
            "gen-solution",
            &format!("{name}.ios"),
            "--lang",
            self.language,
        ]);
        if run.status != 0 {
            let diagnostic = run.stderr.clone();
            run.expect_refusal("error[");
            return Err(diagnostic);
        }
        let source = run.stdout;
        match self.language {
            "rust" => write(
                format!("{name}.rs"),
                &format!("{source}\npub fn run() {{\n    main()\n}}\n"),
            ),
            "python" => write(format!("{name}.py"), &source),
            "c" => write(format!("{name}.c"), &source),
            "java" => write(
                format!("{name}/Main.java"),
                &format!("package {name}; {source}"),
            ),
            _ => write(
                format!("M{name}.hs"),
                &source.replacen("Main", &format!("M{name}"), 1),
            ),
        }
        self.names.push(name);
        Ok(source)
    }

    fn each(&self, line: impl Fn(&str) -> String) -> Vec<String> {
        self.names.iter().map(|name| line(name)).collect()
    }

    /// It must succeed in silence.
    fn tool(&self, command: &str, files: Vec<String>) {
        let mut words = command.split(' ');
        let mut tool = Command::new(words.next().unwrap());
        tool.args(words).args(files).current_dir(self.folder.path());
        let run = Run::of(tool, "").expect_status(0);
        assert_eq!(run.stdout + &run.stderr, "");
    }

    fn build(&self) {
        let write = |file, text: String| fs::write(self.folder.path().join(file), text).unwrap();
        match self.language {
            "rust" => {
                let modules = self.each(|name| format!("mod {name};\n")).concat();
                let arms = self
                    .each(|name| format!("\"{name}\" => {name}::run(),\n"))
                    .concat();
                let main = format!(
                    "fn main() {{ match &*std::env::args().nth(1).unwrap() {{ {arms} _ => panic!() }} }}"
                );
                write("all.rs", modules + &main);
                self.tool("rustc -Dwarnings --edition=2024 all.rs", vec![]);
            }
            "python" if has_tool("ruff") => {
                self.tool("ruff check --isolated --no-cache --quiet", vec![])
            }
            "python" => {}
            "c" => self.names.iter().for_each(|name| {
                self.tool(
                    &format!("cc -std=c99 -Wall -Wextra -Werror -o {name} {name}.c -lm"),
                    vec![],
                );
            }),
            "java" => self.tool(
                "javac -J-XX:TieredStopAtLevel=1 -Xlint:all",
                self.each(|name| format!("{name}/Main.java")),
            ),
            _ => {
                let imports = self
                    .each(|name| format!("import qualified M{name}\n"))
                    .concat();
                let actions = self
                    .each(|name| format!("(\"{name}\", M{name}.main)"))
                    .join(", ");
                let main = format!(
                    "main :: IO ()\nmain = getArgs >>= \\names -> sequence_ [a | (n, a) <- [{actions}], [n] == names]\n"
                );
                write(
                    "all.hs",
                    format!("import System.Environment\n{imports}{main}"),
                );
                self.tool(
                    "ghc -v0 -Wall -hide-all-packages -package base all.hs",
                    vec![],
                );
            }
        }
    }

    /// Each solution must build without a warning, and pass about so many runs of its spec. Gives the
    /// number that had any, or `None` if the language is not installed.
    pub fn test(&self, runs: usize) -> Option<usize> {
        let tools = [
            ("rust", "rustc"),
            ("python", "python3"),
            ("c", "cc"),
            ("java", "javac"),
            ("haskell", "ghc"),
        ];
        has_tool(
            tools
                .iter()
                .find(|(language, _)| *language == self.language)?
                .1,
        )
        .then(|| self.build())?;
        let was_tested = |name: &&String| {
            let program = match self.language {
                "python" => format!("{name}.py"),
                "c" => format!("./{name}"),
                "java" => {
                    format!("-- java -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -cp . {name}.Main")
                }
                _ => format!("-- ./all {name}"),
            };
            let spec = self.folder.read(&format!("{name}.ios"));
            let Some(suite) = suite_of(&spec) else {
                return false;
            };
            // The examples come first; the rest grow longer.
            let lines: Vec<_> = suite.lines().collect();
            let (first, rest) = lines.split_at(lines.len().min(3));
            let chosen = first
                .iter()
                .chain(rest.iter().step_by(rest.len().div_ceil(runs).max(1)));
            let command = format!("test {name}.ios --suite=- {program}");
            let run = self.folder.run_with_input(
                &command.split(' ').collect::<Vec<_>>(),
                chosen.copied().collect::<Vec<_>>().join("\n"),
            );
            assert_eq!(run.status, 0, "{spec}\n{}{}", run.stdout, run.stderr);
            true
        };
        Some(self.names.iter().filter(was_tested).count())
    }
}
