//! Holds README.md and the pages under docs/ to what the binary does.
//!
//! - An `ios` block gives exactly the diagnostics that it notes as `# error: CODE`.
//! - A block marked `file=NAME` is saved under that name for the commands below it.
//! - A `console` block shows the real output of its `$` lines; `UPDATE_DOCS=1` rewrites that.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

use regex::Regex;

use crate::support::{Folder, has_tool, in_repository};

#[test]
fn specs_have_just_the_diagnostics_that_they_note() {
    let diagnostic = Regex::new(r"^<stdin>:(\d+):\d+: (\w+)\[(.*?)\].*").unwrap();
    let note = Regex::new(r"# ((?:error|warning): \S+)").unwrap();
    let mut checked = 0;
    for page in pages() {
        for block in page.blocks().filter(|block| block.language == "ios") {
            let run = Folder::new().run_with_input(&["check", "--format=short", "-"], block.text);
            let found: Vec<_> = (run.stdout.lines())
                .map(|line| diagnostic.replace(line, "$1 $2: $3"))
                .collect();
            let noted: Vec<_> = (block.text.lines().zip(1..))
                .filter_map(|(line, number)| Some(format!("{number} {}", &note.captures(line)?[1])))
                .collect();
            let place = format!("{}:\n{}{run:?}", page.path.display(), block.text);
            assert_eq!(found, noted, "{place}");
            assert_ne!(run.status, 2, "{place}");
            checked += 1;
        }
    }
    assert!(checked > 0);
}

#[test]
fn commands_print_what_is_shown() {
    if !has_tool("python3") || !has_tool("bash") {
        return;
    }
    for page in pages() {
        let current = page.with_real_output();
        if current != page.text && std::env::var_os("UPDATE_DOCS").is_some() {
            // In one step, since other tests are reading the page.
            let draft = page.path.with_extension("new");
            fs::write(&draft, current).unwrap();
            fs::rename(draft, &page.path).unwrap();
        } else {
            assert!(
                current == page.text,
                "{} is stale; run `UPDATE_DOCS=1 cargo test`\n{}",
                page.path.display(),
                diffy::create_patch(&page.text, &current)
            );
        }
    }
}

#[test]
fn relative_links_lead_to_a_file_and_a_heading() {
    let link = Regex::new(r"\]\(([^():#\s]*)(?:#([^()\s]+))?\)").unwrap();
    let mut broken = Vec::new();
    for page in pages() {
        for found in link.captures_iter(&page.prose()) {
            let target = match &found[1] {
                "" => page.path.clone(),
                file => page.path.with_file_name(file),
            };
            let has_heading = |anchor: regex::Match| Page::at(&target).has_anchor(anchor.as_str());
            if !(target.exists() && found.get(2).is_none_or(has_heading)) {
                broken.push(format!("{}: {}", page.path.display(), &found[0]));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn every_command_and_flag_is_documented() {
    let page = Page::at(&in_repository("docs/cli.md"));
    let section = |title: &str| {
        let heading = format!("\n## {title}\n");
        let (_, rest) = page.text.split_once(&heading).expect(&heading);
        rest.split("\n## ").next().unwrap()
    };
    let help = |arguments: &[&str]| Folder::new().run(arguments).expect_status(0).stdout;
    let commands = matches(r"(?m)^  ([a-z][a-z-]*)  ", &help(&["--help"]));
    assert!(commands.contains(&"check".to_string()), "{commands:?}");
    for command in commands.iter().filter(|command| *command != "help") {
        let mut text = [section("All commands"), section(command)].concat();
        if text.contains("#flags-for-testing") {
            text += section("Flags for testing");
        }
        let documented = matches(r"`(--?[a-zA-Z][a-z-]*)", &text);
        let usage = help(&[command, "--help"]);
        let short = matches(r"(?m)^  (-\w),", &usage);
        let long = matches(r"(?m)^  (?:-\w,|   ) (--[a-z-]+)", &usage);
        let example = usage.split_once("\nExample").map_or("", |(_, rest)| rest);
        assert!(
            !long.is_empty() && example.contains(&format!("iospec {command}")),
            "{usage}"
        );
        for flag in short.iter().chain(&long) {
            assert!(documented.contains(flag), "cli.md lacks {command} {flag}");
        }
    }
}

/// The first group of each match.
fn matches(pattern: &str, text: &str) -> Vec<String> {
    let pattern = Regex::new(pattern).unwrap();
    let found = pattern.captures_iter(text);
    found.map(|groups| groups[1].to_string()).collect()
}

fn pages() -> Vec<Page> {
    let docs = fs::read_dir(in_repository("docs")).unwrap();
    (docs.map(|entry| entry.unwrap().path()))
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain(["README.md", "examples/README.md"].map(in_repository))
        .map(|path| Page::at(&path))
        .collect()
}

struct Page {
    path: PathBuf,
    text: String,
}

/// A fenced block, without its fences.
struct Block<'p> {
    language: &'p str,
    file: Option<&'p str>,
    text: &'p str,
    place: Range<usize>,
}

impl Page {
    fn at(path: &Path) -> Self {
        Self {
            path: path.into(),
            text: fs::read_to_string(path).unwrap(),
        }
    }

    fn blocks(&self) -> impl Iterator<Item = Block<'_>> {
        let fenced = Regex::new(r"(?m)^```(\S*)(?: file=(\S+))?.*\n((?s:.*?))^```$").unwrap();
        let found: Vec<_> = fenced.captures_iter(&self.text).collect();
        found.into_iter().map(|groups| {
            let body = groups.get(3).unwrap();
            Block {
                language: groups.get(1).unwrap().as_str(),
                file: groups.get(2).map(|name| name.as_str()),
                text: body.as_str(),
                place: body.range(),
            }
        })
    }

    /// The page with each block's text replaced, from the top down.
    fn map_blocks(&self, mut replacement: impl FnMut(&Block) -> String) -> String {
        let (mut text, mut copied) = (String::new(), 0);
        for block in self.blocks() {
            text += &self.text[copied..block.place.start];
            text += &replacement(&block);
            copied = block.place.end;
        }
        text + &self.text[copied..]
    }

    fn prose(&self) -> String {
        self.map_blocks(|_| String::new())
    }

    fn has_anchor(&self, anchor: &str) -> bool {
        let is_kept = |c: &char| c.is_alphanumeric() || matches!(c, '-' | '_');
        let headings = matches(r"(?m)^#+ (.*)", &self.prose());
        headings.iter().any(|heading| {
            let words = heading.to_lowercase().replace(' ', "-");
            words.chars().filter(is_kept).eq(anchor.chars())
        })
    }

    fn with_real_output(&self) -> String {
        let folder = folder_with_examples();
        self.map_blocks(|block| {
            if let Some(name) = block.file {
                // A block that quotes a file of the repository follows that file.
                if let Ok(original) = fs::read_to_string(in_repository(name)) {
                    return original;
                }
                fs::write(folder.path().join(name), block.text).unwrap();
            }
            if block.language != "console" {
                return block.text.to_string();
            }
            let commands = block.text.lines().filter_map(|it| it.strip_prefix("$ "));
            commands
                .map(|command| format!("$ {command}\n{}", output_of(command, &folder)))
                .collect()
        })
    }
}

fn folder_with_examples() -> Folder {
    let entries = walkdir::WalkDir::new(in_repository("examples")).into_iter();
    let files = (entries.map(|entry| entry.unwrap().into_path())).filter(|path| path.is_file());
    files.fold(Folder::new(), |folder, path| {
        let name = path.strip_prefix(in_repository("")).unwrap();
        folder.with(name.to_str().unwrap(), fs::read(&path).unwrap())
    })
}

/// Both streams, less the warnings about what this machine cannot confine or observe.
fn output_of(command: &str, folder: &Folder) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_iospec")).parent().unwrap();
    let script = format!("exec 2>&1; PATH=$1:$PATH; {command}");
    let mut shell = Command::new("bash");
    shell.args(["-c", &script, "bash"]).arg(binaries);
    shell.current_dir(folder.path()).env("NO_COLOR", "1");
    let output = String::from_utf8(shell.output().unwrap().stdout).unwrap();
    let lines = output
        .lines()
        .filter(|line| !line.starts_with("warning: ") || !line.contains("this system"));
    lines.map(|line| format!("{}\n", line.trim_end())).collect()
}
