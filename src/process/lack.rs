//! Tells from an error message that this machine, and not the program, may be to blame.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use regex::bytes::Regex;

use super::language::Language;

/// What a submission holds, as far as it bears on a name that is missing.
#[derive(Debug, Default)]
pub struct Inventory {
    /// Of its own files, without folders or extensions.
    pub stems: Vec<String>,
    /// Whether it has a header that nothing includes, and that a missing one was then meant to be.
    pub has_stray_header: bool,
}

/// The library or the version that a message shows to be missing, as a cause for the instructor.
pub fn of_message(message: &[u8], language: &Language, own: &Inventory) -> Option<String> {
    let mut names = (language.lacks.iter()).filter_map(|pattern| pattern.last_capture(message));
    if let Some(name) = names.find(|name| !is_slip(name, language, own)) {
        let name: String = name.chars().take(100).collect();
        return Some(format!(
            "the program needs `{name}`, which was not found on this machine; if the course allows it, install it or name it under `provide` in iospec.toml"
        ));
    }
    if let Some(name) = (language.refused.iter()).find_map(|pattern| pattern.last_capture(message))
    {
        return Some(format!(
            "the program uses `{name}`, which does not work in the sandbox"
        ));
    }
    of_version(message, language)
}

/// `text` is a message, or a source that does not build.
pub fn of_version(text: &[u8], language: &Language) -> Option<String> {
    let is_too_new = language
        .too_new
        .iter()
        .any(|pattern| pattern.is_match(text));
    is_too_new.then(|| {
        format!(
            "the program seems to need a newer version of {} than this machine has",
            language.name
        )
    })
}

/// A header of an installed library, in a program whose symbols the linker does not find.
pub fn of_linker<'s>(
    message: &str,
    sources: impl Iterator<Item = &'s [u8]>,
    rows: &[&Arc<Language>],
    own: &Inventory,
) -> Option<String> {
    static INCLUDE: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?m-u)^[ \t]*#[ \t]*include[ \t]*<(([\w+-]+)[\w/+-]*\.h)>")
            .expect("the pattern is fixed and valid")
    });
    let is_library = |stem: &str| {
        let mut known = (rows.iter().flat_map(|row| &row.not_libraries)).chain(&own.stems);
        stem != "bits" && !known.any(|name| name.eq_ignore_ascii_case(stem))
    };
    let mut headers = sources.flat_map(|source| INCLUDE.captures_iter(source));
    let is_unlinked = message.contains("undefined reference") && !message.contains("to `main'");
    let header =
        headers.find(|found| is_unlinked && is_library(&String::from_utf8_lossy(&found[2])))?;
    Some(format!(
        "the program includes `{}`, whose library the build does not link; add it to `build` in iospec.toml",
        String::from_utf8_lossy(&header[1])
    ))
}

/// The line of a compiler's output in which the system refused it something.
pub fn of_system(output: &[u8], is_in_source: impl Fn(&[u8]) -> bool) -> Option<String> {
    static REFUSAL: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(
            r"(?mi)^.*?(Invalid cross-device link|No space left on device|Disk quota exceeded|Read-only file system|Too many open files|Permission denied|Operation not permitted|Function not implemented).*$",
        )
        .expect("the pattern is fixed and valid")
    });
    // Compilers quote the source, whose strings may hold the same words.
    let found = (REFUSAL.captures_iter(output)).find(|found| !is_in_source(&found[1]))?;
    let line: String = String::from_utf8_lossy(&found[0])
        .trim()
        .chars()
        .take(300)
        .collect();
    Some(format!(
        "this machine or the sandbox broke the build: {line}"
    ))
}

/// Whether the name is a standard one or one of the submission's own, typed wrongly.
fn is_slip(name: &str, language: &Language, own: &Inventory) -> bool {
    let stem = name.split(['.', '/']).next().unwrap_or(name);
    let is_near = |known: &String| {
        let (typed, known) = (stem.to_lowercase(), known.to_lowercase());
        // Few mistype a first letter, but many libraries are named like `ujson`.
        typed.chars().next() == known.chars().next() && strsim::osa_distance(&typed, &known) <= 1
    };
    language.not_libraries.iter().any(is_near)
        || own
            .stems
            .iter()
            .any(|known| known != stem && is_near(known))
        || own.has_stray_header && is_header(Path::new(name))
}

pub fn is_header(name: &Path) -> bool {
    let extension = name.extension().unwrap_or_default();
    ["h", "hh", "hpp", "hxx"]
        .iter()
        .any(|known| extension.eq_ignore_ascii_case(known))
}
