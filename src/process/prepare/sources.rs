//! Tidies source files, and reads from them what a build needs to know.

use super::entry::Entry;
use super::submission::File;
use super::{extension, java};
use crate::process::bytes::replace;
use crate::process::language::Language;

/// Undoes what editors and uploads do to sources, and compilers refuse.
pub fn tidy(files: &mut [File], entry: &Entry) {
    for index in 0..files.len() {
        let file = &mut files[index];
        if file.is_vendored() || !entry.language.has_extension(&extension(&file.name)) {
            continue;
        }

        if let Some((encoding, _)) = encoding_rs::Encoding::for_bom(&file.bytes) {
            file.bytes = encoding
                .decode_with_bom_removal(&file.bytes)
                .0
                .into_owned()
                .into_bytes();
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
}

fn java_names(file: &File) -> java::Names {
    java::names(&String::from_utf8_lossy(&file.bytes))
}

pub fn module(main: &File, language: &Language) -> String {
    if language.java_classes {
        let names = java_names(main);
        let class = names.main_class.unwrap_or_else(|| {
            main.name
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy()
                .into()
        });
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
