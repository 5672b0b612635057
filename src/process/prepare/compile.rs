//! Copies a submission and builds it as its language's row says.

use std::ffi::OsString;
use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use super::entry::{self, Entry};
use super::furniture::{self, furnish};
use super::{Prepared, access, alias, python, sources};
use crate::diagnostic::wording::series;
use crate::process::error::BuildError;
use crate::process::file::File;
use crate::process::folder::Folder;
use crate::process::job::Job;
use crate::process::language::{Fill, Language, Piece, pieces};
use crate::process::limits::MEGABYTE;
use crate::process::observed::{Ending, Limit, Observed};
use crate::process::settings::Settings;
use crate::process::system::platform::User;
use crate::process::toolchain::Tool;
use crate::process::{identity, lack, observe};

const MESSAGE_BYTES: usize = 8192;
const MAX_WARNINGS: usize = 3;

pub fn compile(
    mut files: Vec<File>,
    entry: Entry,
    fill: Option<&Fill>,
    settings: &Settings,
) -> Result<Prepared, BuildError> {
    let language = &*entry.language;
    let tools = find_tools(language, settings)?;
    let rows = settings.languages.speaking_for(&entry.language);
    let standard: Vec<&str> = (rows.iter().flat_map(|row| &row.not_libraries))
        .map(String::as_str)
        .collect();
    sources::tidy(&mut files, &entry, &standard);
    let aliases = alias::find(
        &files,
        &entry,
        &standard,
        settings.provided().map(|(name, _)| name),
    );
    let (main, inventory) = (&files[entry.main], sources::inventory(&files));

    let owner = settings.lease_user()?;
    let folder = Folder::new()?;
    let (copy, out) = (folder.path().join("source"), folder.path().join("out"));
    for made in [&copy, &out, &out.join("bin")] {
        fs::create_dir(made)?;
    }
    files.iter().try_for_each(|file| file.write_into(&copy))?;
    furnish(
        &aliases
            .iter()
            .map(furniture::Alias::link)
            .collect::<Vec<_>>(),
        &copy,
    )?;
    let launcher = match language.python_packages {
        true => write_launcher(main, &files, &copy, &out)?,
        false => None,
    };
    if let Some(owner) = &owner {
        identity::hand_over(folder.path(), owner)?;
    }

    let inside = |file: &File| file.name.strip_prefix(&entry.root).ok().map(Path::to_owned);
    let mut build = Build {
        language,
        settings,
        tools,
        fill,
        owner: owner.as_ref(),
        top: folder.path(),
        root: copy.join(&entry.root).components().collect(),
        out,
        main: inside(main).unwrap_or_default(),
        sources: (entry.sources.iter())
            .filter_map(|&index| inside(&files[index]))
            .collect(),
        module: sources::module(main, language),
    };
    let mut compiled = build.compile_and_warn();
    let mut notes = Vec::new();
    let leftovers: Vec<_> = entry::leftovers(&files, &entry)
        .into_iter()
        .map(|index| &files[index])
        .collect();
    if matches!(compiled, Err(BuildError::Rejected(_))) && !leftovers.is_empty() {
        (build.sources).retain(|source| {
            !leftovers
                .iter()
                .any(|file| inside(file).as_ref() == Some(source))
        });
        if let Ok(warnings) = build.compile_and_warn() {
            let names = leftovers.iter().map(|file| file.name.display());
            notes.push(format!("it was built without {}, since it does not build with what looks like an earlier version", series(names, "and")));
            compiled = Ok(warnings);
        }
    }
    let unset_warnings = compiled.map_err(|error| match error {
        BuildError::Rejected(complaint) => blamed(complaint, &files, &entry, settings),
        other => other,
    })?;

    build.main = launcher.unwrap_or(build.main);
    let argv = build.expand(&language.run, &build.root)?;
    let mut launch = access::launch(argv, &build.tools, &[], Some(language), settings)?;
    launch
        .readable
        .iter_mut()
        .for_each(|paths| paths.push(folder.path().into()));
    let env = fill.iter().flat_map(|fill| &fill.env);
    launch
        .env
        .extend(env.map(|(name, value)| (name.into(), value.into())));
    Ok(Prepared {
        launch,
        is_command: false,
        status_is_undefined: sources::status_is_undefined(&files, &entry),
        furniture: furniture::of_submission(&files, &aliases, &entry, &copy),
        inventory,
        unset_warnings,
        notes,
        substitutions: Tool::substitutions(&build.tools),
        temporary_paths: vec![build.root, copy, build.out],
        language: Some(entry.language),
        _folder: Some(folder),
        owner,
    })
}

/// The script that starts a Python program, if its main file cannot.
fn write_launcher(
    main: &File,
    files: &[File],
    copy: &Path,
    out: &Path,
) -> Result<Option<PathBuf>, BuildError> {
    let Some(script) = python::launcher(main, files, copy) else {
        return python::undeclared_encoding(main)
            .map_or(Ok(None), |fault| Err(BuildError::Rejected(fault)));
    };
    let path = out.join("start.py");
    fs::write(&path, script)?;
    Ok(Some(path))
}

/// A failed build is the program's fault only if nothing points to the machine.
fn blamed(complaint: String, files: &[File], entry: &Entry, settings: &Settings) -> BuildError {
    let is_in_source = |words: &[u8]| {
        (files.iter()).any(|file| memchr::memmem::find(&file.bytes, words).is_some())
    };
    if let Some(cause) = lack::of_system(complaint.as_bytes(), is_in_source) {
        return BuildError::Environment(cause);
    }
    let (language, inventory) = (&entry.language, sources::inventory(files));
    let of_message = |row: &Language| lack::of_message(complaint.as_bytes(), row, &inventory);
    let of_source = |&index: &usize| {
        lack::of_version(&language.without_comments(&files[index].bytes), language)
    };
    (settings.languages.speaking_for(language).into_iter())
        .find_map(|row| of_message(row))
        .or_else(|| entry.sources.iter().find_map(of_source))
        .or_else(|| {
            let sources = entry.sources.iter().map(|&index| &*files[index].bytes);
            lack::of_linker(
                &complaint,
                sources,
                &settings.languages.speaking_for(language),
                &inventory,
            )
        })
        .map_or(BuildError::Rejected(complaint), BuildError::Lacking)
}

fn find_tools(language: &Language, settings: &Settings) -> Result<Vec<Tool>, BuildError> {
    let names = language
        .commands()
        .map(|command| &command[0])
        .filter(|name| is_tool(name));
    let find = |name: &String| {
        settings.find_tool(name.as_ref()).ok_or_else(|| {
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
    fill: Option<&'a Fill>,
    owner: Option<&'a User>,
    /// Holds both `root` and `out`.
    top: &'a Path,
    root: PathBuf,
    out: PathBuf,
    main: PathBuf,
    sources: Vec<PathBuf>,
    module: String,
}

impl Build<'_> {
    /// Also gives the warnings about unset variables, which take a second call of the compiler.
    fn compile_and_warn(&self) -> Result<Vec<String>, BuildError> {
        if self.language.warn_unset.is_empty() || self.fill.is_some() {
            return self.compile().map(|()| Vec::new());
        }
        std::thread::scope(|scope| {
            let warner = std::thread::Builder::new()
                .spawn_scoped(scope, || self.call(&self.language.warn_unset))?;
            self.compile()?;
            let observed = warner
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
            let output = String::from_utf8_lossy(&observed.blocks.concat()).into_owned();
            // What is said about the standard library's own headers is no help.
            let warnings = output
                .lines()
                .filter(|line| line.ends_with("uninitialized]") && !line.starts_with('/'));
            let without_flag =
                |line: &str| Some(line.rsplit_once(" [-W")?.0.replacen(" warning:", "", 1));
            Ok(warnings
                .filter_map(without_flag)
                .take(MAX_WARNINGS)
                .collect())
        })
    }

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

    fn call(&self, command: &[String]) -> Result<Observed, BuildError> {
        let argv = self.expand(command, Path::new(""))?;
        let launch = access::launch(argv, &self.tools, &[], Some(self.language), self.settings)?;
        let users = self.owner.map(|owner| (owner, owner));
        let job = Job {
            writable: self.top,
            limits: self.settings.build_limits,
            ..self
                .settings
                .job(&launch, &self.root, Some(self.language), users)
        };
        Ok(observe::observe_build(&job)?)
    }

    fn attempt(&self, command: &[String]) -> Result<Option<String>, BuildError> {
        let observed = self.call(command)?;
        let excess = match observed.ending {
            Ending::Exited(0) => return Ok(None),
            Ending::Exited(_) | Ending::Limit(Limit::Output) => {
                return Ok(Some(self.complaint(&observed.blocks.concat())));
            }
            Ending::Timeout(_) => "time".to_string(),
            Ending::Limit(limit) => limit.to_string(),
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
            if word == "{sources}" || word == "{neighbours}" {
                let is_wanted =
                    |name: &&PathBuf| word == "{sources}" || name.parent() == self.main.parent();
                argv.extend(
                    self.sources
                        .iter()
                        .filter(is_wanted)
                        .map(|name| source(name).into_os_string()),
                );
                continue;
            }
            if word == "{fill}" {
                argv.extend(
                    self.fill
                        .iter()
                        .flat_map(|fill| &fill.flags)
                        .map(OsString::from),
                );
                continue;
            }
            let tool = (at == 0 && is_tool(word))
                .then(|| self.settings.find_tool(word.as_ref()))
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
                fs::set_permissions(binary, Permissions::from_mode(0o750))?;
                Ok(binary.clone())
            }
            _ => Err(BuildError::Unusable(
                "the build made several executables, and none is named after the project".into(),
            )),
        }
    }
}
