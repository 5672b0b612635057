//! Tidies source files, and reads from them what a build needs to know.

use std::path::Path;
use std::sync::LazyLock;

use regex::bytes::{Captures, Regex};

use super::entry::Entry;
use super::java;
use crate::process::bytes::replace;
use crate::process::file::{File, extension};
use crate::process::lack::{Inventory, is_header};
use crate::process::language::Language;

/// Undoes what editors and uploads do to sources, and compilers refuse.
pub fn tidy(files: &mut [File], entry: &Entry, standard: &[&str]) {
    for index in 0..files.len() {
        let is_source = entry.language.owns(&files[index].name);
        if files[index].is_vendored() || !is_source && !is_header(&files[index].name) {
            continue;
        }
        files[index].bytes = with_standard_headers(index, files, standard);
        let file = &mut files[index];
        if entry.language.java_classes && file.name.ends_with("module-info.java") {
            // It only adds demands, such as for the library of the student's tests.
            file.name.set_extension("txt");
            continue;
        }

        if let Some((encoding, _)) = encoding_rs::Encoding::for_bom(&file.bytes) {
            file.bytes = encoding
                .decode_with_bom_removal(&file.bytes)
                .0
                .into_owned()
                .into_bytes();
        } else if entry.language.recodes && str::from_utf8(&file.bytes).is_err() {
            file.bytes = encoding_rs::WINDOWS_1252
                .decode(&file.bytes)
                .0
                .into_owned()
                .into_bytes();
        }
        if !is_source {
            continue;
        }
        if !file.bytes.contains(&0) {
            file.bytes = replace(&file.bytes, b"\r\n", b"\n");
        }
        let class = entry
            .language
            .java_classes
            .then(|| java_names(file).public_class)
            .flatten();
        let name = class.map_or_else(
            || file.name.clone(),
            |class| file.name.with_file_name(class),
        );
        let name = name.with_extension(extension(&file.name));
        if !files.iter().any(|other| other.name == name) {
            files[index].name = name;
        }
    }
    fit_to_provided(files, entry);
}

/// Lets the course's files and the student's be built together. No line changes its number.
fn fit_to_provided(files: &mut [File], entry: &Entry) {
    for &index in &entry.sources {
        let file = &files[index];
        let package = || {
            let mut own = (entry.sources.iter().map(|&other| &files[other]))
                .filter(|other| !other.is_provided && other.folder() == file.folder());
            own.find_map(|other| java_names(other).package)
                .filter(|_| java_names(file).package.is_none())
        };
        let start = if file.is_provided && entry.language.java_classes {
            package().map(|package| format!("package {package}; "))
        } else {
            let is_second_main =
                files[entry.main].is_provided && !file.is_provided && file.is_c_or_cpp();
            is_second_main.then(|| format!("#define main own_main_{index}\n#line 1\n"))
        };
        files[index]
            .bytes
            .splice(..0, start.unwrap_or_default().into_bytes());
    }
}

/// Windows and macOS find `<Stdio.h>`.
fn with_standard_headers(index: usize, files: &[File], standard: &[&str]) -> Vec<u8> {
    static INCLUDE: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#"(?m-u)^([ \t]*#[ \t]*include[ \t]*[<"])((\w+)(?:\.[hH])?)([>"])"#)
            .expect("the pattern is fixed and valid")
    });
    let respelt = INCLUDE.replace_all(&files[index].bytes, |found: &Captures| {
        let (name, stem) = (
            String::from_utf8_lossy(&found[2]),
            found[3].to_ascii_lowercase(),
        );
        let is_standard = standard.iter().any(|known| known.as_bytes() == stem)
            && !files.iter().any(|file| file.is_called(Path::new(&*name)));
        match is_standard {
            true => [&found[1], &found[2].to_ascii_lowercase(), &found[4]].concat(),
            false => found[0].to_vec(),
        }
    });
    respelt.into_owned()
}

pub fn inventory(files: &[File]) -> Inventory {
    let own = || files.iter().filter(|file| !file.is_vendored());
    let is_included = |header: &File| {
        let name = header
            .name
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        own().any(|file| file.name != header.name && file.text().to_lowercase().contains(&name))
    };
    Inventory {
        stems: own().map(File::stem).collect(),
        has_stray_header: own()
            .any(|file| is_header(&file.name) && !file.is_provided && !is_included(file)),
    }
}

fn java_names(file: &File) -> java::Names {
    java::names(&file.text())
}

pub fn module(main: &File, language: &Language) -> String {
    if language.java_classes {
        let names = java_names(main);
        let class = names.main_class.unwrap_or_else(|| main.stem());
        return names
            .package
            .into_iter()
            .chain([class])
            .collect::<Vec<_>>()
            .join(".");
    }
    language
        .module
        .as_ref()
        .and_then(|module| module.last_capture(&main.bytes))
        .unwrap_or_else(|| "Main".into())
}

/// C's `void main` ends with whatever was in a register. A status is only meant if `exit` may set one.
pub fn status_is_undefined(files: &[File], entry: &Entry) -> bool {
    let sets_status = |&index: &usize| {
        let text: String = String::from_utf8_lossy(&files[index].bytes)
            .split_whitespace()
            .collect();
        text.split("exit(")
            .skip(1)
            .any(|rest| !rest.starts_with("0)") && !rest.starts_with("EXIT_SUCCESS"))
    };
    entry
        .language
        .no_status
        .as_ref()
        .is_some_and(|pattern| pattern.is_match(&files[entry.main].bytes))
        && !entry.sources.iter().any(sets_status)
}
