//! The zip from which Gradescope builds an autograder.

use std::io::{self, Write};
use std::path::Path;

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::autograder::{Autograder, File};
use crate::report::platform::{self, Verdict};
use crate::support::whole_file;

/// For each language, the commands that it needs and their Ubuntu packages.
pub const TOOLS: [(&str, &str); 10] = [
    ("python", "python3:python3"),
    ("c", "cc:gcc cc:libc6-dev"),
    ("cpp", "c++:g++"),
    ("java", "javac:default-jdk-headless"),
    ("haskell", "ghc:ghc"),
    ("rust", "rustc:rustc cargo:cargo"),
    ("javascript", "node:nodejs"),
    ("csharp", "mcs:mono-mcs mcs:libmono-system-numerics4.0-cil"),
    ("go", "go:golang-go"),
    ("ruby", "ruby:ruby"),
];

/// `languages` are the names of those to install, or none for all.
pub fn write(
    autograder: &Autograder,
    binary: &[u8],
    languages: &[String],
    path: &Path,
) -> io::Result<()> {
    let is_wanted =
        |name: &str| languages.is_empty() || languages.iter().any(|wanted| wanted == name);
    let tools = TOOLS.iter().filter(|(name, _)| is_wanted(name));
    let tools: Vec<_> = tools.map(|(_, tools)| *tools).collect();
    let setup =
        include_str!("setup.sh").replace("tools=()", &format!("tools=({})", tools.join(" ")));
    let run = autograder.script(include_str!("run_autograder.sh"));
    let unfinished = platform::gradescope::render(&Verdict::UNFINISHED, 0.0);
    let files = autograder.files_with(vec![
        File::new("setup.sh", setup.into_bytes(), 0o755),
        File::new("run_autograder", run.into_bytes(), 0o755),
        File::new("iospec", binary, 0o755),
        File::new("unfinished.json", unfinished.into_bytes(), 0o644),
    ])?;
    whole_file::write_with(path, |out| {
        let mut zip = ZipWriter::new(out);
        let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        for file in &files {
            zip.start_file(&file.name, options.unix_permissions(file.mode))?;
            zip.write_all(&file.bytes)?;
        }
        zip.finish()?;
        Ok(())
    })
}
