//! What every platform's autograder holds.

use std::borrow::Cow;
use std::fs::{self, Permissions};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use crate::support::whole_file;

pub struct Autograder<'a> {
    pub spec: &'a str,
    pub configuration: Option<&'a str>,
    pub suite: &'a str,
    /// The name and the contents of each file under `provide`.
    pub provided: Vec<(&'a Path, &'a [u8])>,
    /// More flags for `test`, quoted for a shell.
    pub flags: String,
}

pub(super) struct File<'a> {
    pub name: String,
    pub bytes: Cow<'a, [u8]>,
    pub mode: u32,
}

impl<'a> File<'a> {
    pub fn new(name: &str, bytes: impl Into<Cow<'a, [u8]>>, mode: u32) -> Self {
        Self {
            name: name.into(),
            bytes: bytes.into(),
            mode,
        }
    }
}

impl<'a> Autograder<'a> {
    /// The spec and all that lies beside it, followed by a platform's own files.
    pub(super) fn files_with(&self, own: Vec<File<'a>>) -> io::Result<Vec<File<'a>>> {
        let texts = [
            ("task.ios", Some(self.spec)),
            ("iospec.toml", self.configuration),
            ("suite.jsonl", Some(self.suite)),
        ];
        let texts = texts
            .into_iter()
            .filter_map(|(name, text)| Some(File::new(name, text?.as_bytes(), 0o600)));
        let mut files: Vec<_> = texts.chain(own).collect();
        for (path, bytes) in &self.provided {
            let is_free = !files.iter().any(|file| path.starts_with(&file.name));
            let Some(name) = path.to_str().filter(|_| is_free) else {
                let path = path.display();
                return Err(io::Error::other(format!(
                    "an autograder cannot hold a provided file called {path}; rename it"
                )));
            };
            files.push(File::new(name, *bytes, 0o644));
        }
        Ok(files)
    }

    /// A script with the flags in place of its empty list.
    pub(super) fn script(&self, template: &str) -> String {
        template.replace("flags=()", &format!("flags=({})", self.flags))
    }
}

pub(super) fn write_folder(files: &[File], folder: &Path) -> io::Result<()> {
    files.iter().try_for_each(|file| {
        let path = folder.join(&file.name);
        let parent = path.parent().unwrap_or(folder);
        let made = fs::create_dir_all(parent);
        made.map_err(|error| {
            io::Error::other(format!("cannot make {}: {error}", parent.display()))
        })?;
        whole_file::write(&path, &file.bytes)?;
        fs::set_permissions(&path, Permissions::from_mode(file.mode))
    })
}

/// That is what the platforms' images run.
pub fn is_for_linux_on_x86_64(binary: &[u8]) -> bool {
    const X86_64: [u8; 2] = [0x3e, 0];
    binary.starts_with(b"\x7fELF\x02") && binary.get(18..20) == Some(&X86_64)
}
