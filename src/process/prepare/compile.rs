//! Copies a submission and builds it as its language's row says.

use std::ffi::OsString;
use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use super::entry::{self, Entry};
use super::submission::{self, File};
use super::toolchain::Tool;
use super::{BuildError, Furniture, Prepared, access, extension, sources};

use crate::process::folder::Folder;
use crate::process::language::{Language, Piece, pieces};
use crate::process::observe::{self, Job};
use crate::process::observed::{Ending, Limit};
use crate::process::settings::{MEGABYTE, Settings};

const MESSAGE_BYTES: usize = 8192;
/// How much of a folder's data is copied for each run.
const COPIED_BYTES: usize = 1 << 20;

pub fn compile(path: &Path, settings: &Settings) -> Result<Prepared, BuildError> {
    let mut files = submission::read(path, settings)?;
    let entry = entry::find(&files, path, settings)?;
    let language = &*entry.language;
    let tools = find_tools(language, settings)?;
    sources::tidy(&mut files, &entry);

    let folder = Folder::new()?;
    let (copy, out) = (folder.path().join("source"), folder.path().join("out"));
    for made in [&copy, &out, &out.join("bin")] {
        fs::create_dir(made)?;
    }
    for file in &files {
        file.write_into(&copy)?;
    }
    let inside = |file: &File| file.name.strip_prefix(&entry.root).ok().map(Path::to_owned);
    let build = Build {
        language,
        settings,
        tools,
        top: folder.path(),
        root: copy.join(&entry.root).components().collect(),
        out,
        main: inside(&files[entry.main]).unwrap_or_default(),
        sources: entry
            .sources
            .iter()
            .filter_map(|&index| inside(&files[index]))
            .collect(),
        module: sources::module(&files[entry.main], language),
    };
    build.compile()?;

    let argv = build.expand(&language.run, &build.root)?;
    let launch = access::launch(
        argv,
        &build.tools,
        &[folder.path().to_owned()],
        Some(language),
        settings,
    )?;
    let furniture = if path.is_dir() {
        furniture(&files, &entry, &copy)
    } else {
        Vec::new()
    };
    Ok(Prepared {
        launch,
        is_command: false,
        sources: Some(build.root),
        status_is_undefined: sources::status_is_undefined(&files, &entry),
        furniture,
        language: Some(entry.language),
        _folder: Some(folder),
    })
}

/// Lets a run open the folder's files by their relative names. Small data files are its own to change.
fn furniture(files: &[File], entry: &Entry, copy: &Path) -> Vec<Furniture> {
    let mut own: Vec<&File> = files.iter().filter(|file| !file.is_vendored()).collect();
    own.sort_by_key(|file| file.bytes.len());
    let mut copied = 0;
    let piece = |file: &File| {
        let name = file.name.strip_prefix(&entry.root).ok()?.to_owned();
        let is_data = !entry.language.has_extension(&extension(&name));
        copied += if is_data {
            file.bytes.len().max(4096)
        } else {
            0
        };
        Some(Furniture {
            name,
            original: copy.join(&file.name),
            is_copied: is_data && copied <= COPIED_BYTES,
        })
    };
    own.into_iter().filter_map(piece).collect()
}

fn find_tools(language: &Language, settings: &Settings) -> Result<Vec<Tool>, BuildError> {
    let names = language
        .commands()
        .map(|command| &command[0])
        .filter(|name| is_tool(name));
    let find = |name: &String| {
        settings.toolchains.find(name.as_ref()).ok_or_else(|| {
            let install = language.install.as_deref().unwrap_or(name);
            BuildError::Environment(format!(
                "{} programs need `{name}`, which was not found; install {install}",
                language.name
            ))
        })
    };
    names.chain(&language.needs).map(find).collect()
}

/// Whether a command's first word names installed software, rather than something that was built.
fn is_tool(word: &str) -> bool {
    pieces(word).len() == 1
}

struct Build<'a> {
    language: &'a Language,
    settings: &'a Settings,
    tools: Vec<Tool>,
    /// Holds both `root` and `out`.
    top: &'a Path,
    root: PathBuf,
    out: PathBuf,
    main: PathBuf,
    sources: Vec<PathBuf>,
    module: String,
}

impl Build<'_> {
    /// Tries each build command. The first is the usual one, so its complaint is the one to show.
    fn compile(&self) -> Result<(), BuildError> {
        let mut first_complaint = None;
        for command in &self.language.build.0 {
            match self.attempt(command)? {
                None => return Ok(()),
                Some(complaint) => first_complaint.get_or_insert(complaint),
            };
        }
        first_complaint.map_or(Ok(()), |complaint| Err(BuildError::Rejected(complaint)))
    }

    fn attempt(&self, command: &[String]) -> Result<Option<String>, BuildError> {
        let argv = self.expand(command, Path::new(""))?;
        let launch = access::launch(argv, &self.tools, &[], Some(self.language), self.settings)?;
        let job = Job {
            launch: &launch,
            folder: &self.root,
            writable: self.top,
            limits: self.settings.build_limits,
            language: Some(self.language),
            languages: &self.settings.languages,
            traced: self.settings.traces(),
        };
        let observed = observe::observe_build(&job)?;
        let excess = match observed.ending {
            Ending::Exited(0) => return Ok(None),
            Ending::Exited(_) | Ending::Limit(Limit::Output) => {
                return Ok(Some(self.complaint(&observed.blocks.concat())));
            }
            Ending::Timeout(_) => "time",
            Ending::Limit(Limit::Memory) => "memory",
            Ending::Limit(Limit::Processes) => "processes",
            Ending::Limit(Limit::FileSize) => "file size",
            Ending::Signalled(signal) => {
                return Err(BuildError::Environment(format!(
                    "`{}` died of {signal}",
                    command[0]
                )));
            }
            Ending::Internal(cause) => return Err(BuildError::Environment(cause)),
            other => {
                return Err(BuildError::Environment(format!(
                    "the build ended unexpectedly: {other:?}"
                )));
            }
        };
        Err(BuildError::Rejected(format!(
            "the build went over its limit on {excess}"
        )))
    }

    /// The start of the compiler's output, without the temporary folder's name.
    fn complaint(&self, output: &[u8]) -> String {
        let text = String::from_utf8_lossy(output);
        let text = text.replace(&format!("{}/", self.root.display()), "");
        let text = text.replace(&*self.top.to_string_lossy(), "…");
        match text.trim_end() {
            "" => "the build failed without a message".into(),
            text if text.len() <= MESSAGE_BYTES => text.into(),
            text => format!("{}\n…", &text[..text.floor_char_boundary(MESSAGE_BYTES)]),
        }
    }

    /// Fills in a command's placeholders, with source paths starting at `base`.
    fn expand(&self, command: &[String], base: &Path) -> Result<Vec<OsString>, BuildError> {
        // A file called `-o` or `@list` must not be taken for an option.
        let source = |name: &Path| match base.join(name) {
            path if path
                .to_string_lossy()
                .starts_with(|c: char| c.is_alphanumeric() || c == '/') =>
            {
                path
            }
            path => Path::new(".").join(path),
        };
        let mut argv = Vec::new();
        for (at, word) in command.iter().enumerate() {
            if word == "{sources}" {
                argv.extend(
                    self.sources
                        .iter()
                        .map(|name| source(name).into_os_string()),
                );
                continue;
            }
            let tool = (at == 0 && is_tool(word))
                .then(|| self.settings.toolchains.find(word.as_ref()))
                .flatten();
            if let Some(tool) = tool {
                argv.push(tool.path.into());
                continue;
            }
            let mut filled = OsString::new();
            for piece in pieces(word) {
                match piece {
                    Piece::Text(text) => filled.push(text),
                    Piece::Placeholder("main") => filled.push(source(&self.main)),
                    Piece::Placeholder("main-folder") => {
                        filled.push(source(self.main.parent().unwrap_or(base)))
                    }
                    Piece::Placeholder("folder") => filled.push(&self.root),
                    Piece::Placeholder("out") => filled.push(&self.out),
                    Piece::Placeholder("binary") => filled.push(self.binary()?),
                    Piece::Placeholder("module") => filled.push(&self.module),
                    Piece::Placeholder("memory-mb") => filled.push(
                        self.settings
                            .limits
                            .memory_bytes
                            .div_ceil(MEGABYTE)
                            .to_string(),
                    ),
                    Piece::Placeholder(other) => {
                        unreachable!("rows are validated, yet one has {{{other}}}")
                    }
                }
            }
            argv.push(filled);
        }
        Ok(argv)
    }

    /// The one file that the build put into `{out}/bin`, or the one named after the module.
    fn binary(&self) -> Result<PathBuf, BuildError> {
        let bin = self.out.join("bin");
        // A build can run the submission's code, so a link here may lead anywhere.
        let is_real = bin.canonicalize().is_ok_and(|real| real == bin);
        let entries = fs::read_dir(&bin).into_iter().flatten().flatten();
        let files =
            entries.filter(|entry| is_real && entry.file_type().is_ok_and(|kind| kind.is_file()));
        let mut built: Vec<PathBuf> = files.map(|entry| entry.path()).collect();
        if built.iter().any(|path| path.ends_with(&self.module)) {
            built.retain(|path| path.ends_with(&self.module));
        }
        match &built[..] {
            [] => Err(BuildError::Rejected("the build made no executable".into())),
            [binary] => {
                fs::set_permissions(binary, Permissions::from_mode(0o700))?;
                Ok(binary.clone())
            }
            _ => Err(BuildError::Unusable(
                "the build made several executables, and none is named after the project".into(),
            )),
        }
    }
}
