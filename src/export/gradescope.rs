//! The zip from which Gradescope builds an autograder.

use std::io::{self, Write};
use std::path::Path;

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::report::platform::{self, Verdict};
use crate::whole_file;

/// For each language, the commands that it needs and their Ubuntu packages.
pub const TOOLS: [(&str, &str); 7] = [
    ("python", "python3:python3"),
    ("c", "cc:gcc cc:libc6-dev"),
    ("cpp", "c++:g++"),
    ("java", "javac:default-jdk-headless"),
    ("haskell", "ghc:ghc"),
    ("rust", "rustc:rustc cargo:cargo"),
    ("javascript", "node:nodejs"),
];

pub struct Autograder<'a> {
    /// The `iospec` executable.
    pub binary: &'a [u8],
    pub spec: &'a str,
    pub configuration: Option<&'a str>,
    pub suite: &'a str,
    /// More flags for `test`, quoted for a shell.
    pub flags: &'a str,
    /// The names of those to install, or none for all.
    pub languages: &'a [String],
}

impl Autograder<'_> {
    pub fn write(&self, path: &Path) -> io::Result<()> {
        let is_wanted = |name: &str| {
            self.languages.is_empty() || self.languages.iter().any(|wanted| wanted == name)
        };
        let tools = TOOLS.iter().filter(|(name, _)| is_wanted(name));
        let tools: Vec<_> = tools.map(|(_, tools)| *tools).collect();
        let setup =
            include_str!("setup.sh").replace("tools=()", &format!("tools=({})", tools.join(" ")));
        let run = include_str!("run_autograder.sh")
            .replace("flags=()", &format!("flags=({})", self.flags));
        let unfinished =
            Verdict::Unjudged("the autograder did not finish. Please tell the course staff.");
        let unfinished = platform::gradescope::render(&unfinished, 0.0);
        let files = [
            ("setup.sh", Some(setup.as_bytes()), 0o755),
            ("run_autograder", Some(run.as_bytes()), 0o755),
            ("iospec", Some(self.binary), 0o755),
            ("task.ios", Some(self.spec.as_bytes()), 0o600),
            ("iospec.toml", self.configuration.map(str::as_bytes), 0o600),
            ("suite.jsonl", Some(self.suite.as_bytes()), 0o600),
            ("unfinished.json", Some(unfinished.as_bytes()), 0o644),
        ];
        whole_file::write_with(path, |file| {
            let mut zip = ZipWriter::new(file);
            for (name, bytes, mode) in files {
                let Some(bytes) = bytes else { continue };
                let options =
                    SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
                zip.start_file(name, options.unix_permissions(mode))?;
                zip.write_all(bytes)?;
            }
            zip.finish()?;
            Ok(())
        })
    }
}

/// Whether this is an executable for Linux on x86-64, which is what Gradescope has.
pub fn runs_on_gradescope(binary: &[u8]) -> bool {
    const X86_64: [u8; 2] = [0x3e, 0];
    binary.starts_with(b"\x7fELF\x02") && binary.get(18..20) == Some(&X86_64)
}
