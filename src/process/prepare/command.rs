//! Prepares a command or an executable, which needs no build but must still find its files.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File, Permissions};
use std::io::Read;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::furniture::links_to;
use super::{Prepared, access, known_extensions};
use crate::process::error::{BuildError, unreadable};
use crate::process::folder::Folder;
use crate::process::identity;
use crate::process::lack::Inventory;
use crate::process::settings::Settings;
use crate::process::toolchain::{Tool, is_executable};

/// A command may start any runtime.
const UNKNOWN_STARTUP: Duration = Duration::from_millis(1500);
const EXECUTABLE_STARTS: [&[u8]; 4] = [
    b"#!",
    b"\x7fELF",
    b"\xcf\xfa\xed\xfe",
    b"\xca\xfe\xba\xbe\0\0\0\x02",
];

pub fn starts_as_executable(bytes: &[u8]) -> bool {
    EXECUTABLE_STARTS
        .iter()
        .any(|start| bytes.starts_with(start))
}

pub fn from_executable(path: &Path, settings: &Settings) -> Result<Prepared, BuildError> {
    let head = head(path).map_err(|error| unreadable(path, &error))?;
    if !starts_as_executable(&head) {
        return Err(BuildError::Unusable(format!(
            "{} is neither an executable nor a source file in a known language ({}); \
             add its language to iospec.toml, or give a command after `--`",
            path.display(),
            known_extensions(settings)
        )));
    }
    let is_closed = settings.rests_on_permissions() && !identity::is_readable_for_all(path);
    if is_executable(path) && !is_closed {
        return from_words(&[std::path::absolute(path)?.into()], settings);
    }
    // Archives and downloads lose the permission to execute.
    let owner = settings.lease_user()?;
    let folder = Folder::new()?;
    let copy = folder
        .path()
        .join(path.file_name().unwrap_or("program".as_ref()));
    fs::copy(path, &copy)?;
    fs::set_permissions(&copy, Permissions::from_mode(0o700))?;
    if let Some(owner) = &owner {
        identity::hand_over(folder.path(), owner)?;
    }
    let mut prepared = from_tool(Tool::at(copy, Vec::new()), &[], settings)?;
    prepared
        .launch
        .readable
        .iter_mut()
        .for_each(|paths| paths.push(folder.path().into()));
    Ok(Prepared {
        _folder: Some(folder),
        owner,
        ..prepared
    })
}

pub fn from_words(words: &[OsString], settings: &Settings) -> Result<Prepared, BuildError> {
    let (name, arguments) = words
        .split_first()
        .ok_or_else(|| BuildError::Unusable("the command is empty".into()))?;
    from_tool(find_program(name, settings)?, arguments, settings)
}

fn from_tool(
    program: Tool,
    arguments: &[OsString],
    settings: &Settings,
) -> Result<Prepared, BuildError> {
    let name = program.path.clone().into_os_string();
    let interpreter = interpreter_words(&program.path);
    let mut argv = vec![program.path.clone().into_os_string()];
    let mut tools = vec![program];
    for word in &interpreter {
        tools.extend(settings.find_tool(word));
    }
    // A script may name a shim as its interpreter, which would not work when confined.
    if let (Some(first), Some(tool)) = (interpreter.first(), tools.get(1))
        && tool.path != Path::new(first)
    {
        argv.splice(
            ..0,
            [tool.path.clone().into()]
                .into_iter()
                .chain(interpreter[1..].iter().cloned()),
        );
    }
    let language = [&name].into_iter().chain(&interpreter).find_map(|word| {
        settings
            .languages
            .of_runtime(Path::new(word).file_name()?.as_bytes())
            .cloned()
    });

    let mut named = Vec::new();
    for argument in arguments {
        let path = Path::new(argument);
        // No link in the working folder can stand for its parent.
        let leaves_folder =
            path.is_relative() && path.starts_with("..") && path.file_name().is_some();
        let outside = leaves_folder.then(|| path.canonicalize().ok()).flatten();
        argv.push(outside.map_or_else(|| argument.clone(), PathBuf::into_os_string));
        for part in parts(argument) {
            if names_a_file(part, argument, settings) {
                named.push(PathBuf::from(part));
            }
            if is_language_tool(part, settings) {
                tools.extend(settings.find_tool(part));
            }
        }
    }
    let mut launch = access::launch(argv, &tools, &named, language.as_deref(), settings)?;
    launch.startup = launch.startup.max(UNKNOWN_STARTUP);
    Ok(Prepared {
        launch,
        language,
        is_command: true,
        temporary_paths: Vec::new(),
        inventory: Inventory::default(),
        unset_warnings: Vec::new(),
        notes: Vec::new(),
        substitutions: Tool::substitutions(&tools),
        owner: None,
        status_is_undefined: false,
        furniture: named
            .iter()
            .flat_map(|path| links_to(path, Path::new("")))
            .collect(),
        _folder: None,
    })
}

fn find_program(name: &OsStr, settings: &Settings) -> Result<Tool, BuildError> {
    let path = Path::new(name);
    let is_path = name.as_bytes().contains(&b'/');
    let found = if is_path && !is_language_tool(name, settings) {
        // Its neighbours may be other people's submissions.
        let path = std::path::absolute(path)?;
        is_executable(&path).then(|| Tool::at(path.clone(), vec![path]))
    } else {
        settings.find_tool(name)
    };
    found.ok_or_else(|| {
        let shown = path.display();
        BuildError::Environment(match (is_path, path.exists()) {
            (true, true) => format!("{shown} is not executable"),
            (true, false) => format!("{shown} does not exist"),
            (false, true) => {
                format!("`{shown}` is not on PATH; for the file in this folder, write ./{shown}")
            }
            (false, false) => format!("`{shown}` is not installed, or not on PATH"),
        })
    })
}

fn is_language_tool(word: &OsStr, settings: &Settings) -> bool {
    let Some(name) = Path::new(word).file_name() else {
        return false;
    };
    let mut commands = settings
        .languages
        .iter()
        .flat_map(|language| language.commands());
    commands.any(|command| name == command[0].as_str())
        || settings.languages.of_runtime(name.as_bytes()).is_some()
}

/// An argument, and what may be paths inside it: `--data=FILE`, `A:B`, or the words of `sh -c`.
fn parts(argument: &OsStr) -> impl Iterator<Item = &OsStr> {
    let inner = argument
        .as_bytes()
        .split(|byte| b" \t\n=:;'\"<>|&".contains(byte))
        .map(OsStr::from_bytes);
    [argument]
        .into_iter()
        .chain(inner.filter(move |part| *part != argument))
}

fn names_a_file(part: &OsStr, argument: &OsStr, settings: &Settings) -> bool {
    let path = Path::new(part);
    // Inside a piece of code, an absolute path is only granted if it leads to more code.
    let in_code = part != argument
        && argument
            .as_bytes()
            .iter()
            .any(|byte| b" \t\n;'\"<>|&".contains(byte));
    let is_code = || is_executable(path) || settings.is_source(path);
    (path.file_name().is_some() || path == Path::new("."))
        && path.exists()
        && (!in_code || path.is_relative() && part != "." || is_code())
}

/// The words of a script's `#!` line.
fn interpreter_words(script: &Path) -> Vec<OsString> {
    let head = head(script).unwrap_or_default();
    let line = head
        .strip_prefix(b"#!")
        .and_then(|rest| rest.split(|&byte| byte == b'\n').next());
    let words = line
        .unwrap_or_default()
        .split(u8::is_ascii_whitespace)
        .filter(|word| !word.is_empty());
    words
        .map(|word| OsStr::from_bytes(word).to_owned())
        .collect()
}

fn head(path: &Path) -> std::io::Result<Vec<u8>> {
    let mut head = Vec::new();
    File::open(path)?.take(256).read_to_end(&mut head)?;
    Ok(head)
}
