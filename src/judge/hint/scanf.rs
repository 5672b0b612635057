//! Finds a `scanf` format that reads ahead. From outside, that looks like any other read too many.

use std::fs::File;
use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;

use crate::judge::outcome::Hint;
use crate::judge::runner::Runner;
use crate::judge::visible::quoted;
use crate::process::Source;
use crate::support::text_file;

const EXTENSIONS: [&str; 6] = ["c", "cc", "cpp", "cxx", "c++", "h"];
const MAX_ENTRIES: usize = 200;

/// For a program that was seen to read before its time.
pub fn hint(runner: &Runner) -> Option<Hint> {
    let (Source::Path(path), Some("c" | "cpp")) = (runner.source, runner.program.language()) else {
        return None;
    };
    let walk = walkdir::WalkDir::new(path).sort_by_file_name();
    let format = (walk.into_iter().take(MAX_ENTRIES).flatten())
        // Links within a submission are not followed: they may lead anywhere.
        .filter(|entry| entry.file_type().is_file() || entry.depth() == 0 && entry.path().is_file())
        .find_map(|entry| format_that_reads_ahead(&source_text(entry.path())?))?;
    let text = format!(
        "The `scanf` format {} ends in white space, which makes `scanf` read on until the next \
         line is typed. Remove the space or `\\n` from its end.",
        quoted(&format)
    );
    Some(Hint::new("scanf reads ahead", text))
}

fn source_text(path: &Path) -> Option<String> {
    let extension = path.extension()?.to_str()?.to_lowercase();
    EXTENSIONS.contains(&extension.as_str()).then_some(())?;
    let bytes = text_file::read_at_most(File::open(path).ok()?, text_file::MAX_BYTES).ok()??;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}

fn format_that_reads_ahead(source: &str) -> Option<String> {
    // Comments and other strings are matched too, so that nothing is found inside them.
    static CALL: LazyLock<Regex> = LazyLock::new(|| {
        let string = r#""(?:[^"\\\n]|\\.)*""#;
        let call = r"\b(?:scanf\s*\(|fscanf\s*\(\s*stdin\s*,)\s*";
        Regex::new(&format!(
            r"//.*|(?s:/\*.*?\*/)|'\\?.'|{string}|{call}({string})"
        ))
        .expect("the pattern is fixed and valid")
    });
    let mut formats = CALL.captures_iter(source).filter_map(|call| call.get(1));
    let ends = [" \"", "\\n\"", "\\t\""];
    let format = formats.find(|format| ends.iter().any(|end| format.as_str().ends_with(end)))?;
    Some(format.as_str().to_string())
}

#[cfg(test)]
mod tests {
    use super::format_that_reads_ahead;

    #[test]
    fn only_white_space_at_the_end_of_a_real_call_counts() {
        for (source, format) in [
            (r#"scanf("%d", &n); scanf ("%d\n", &x);"#, Some(r#""%d\n""#)),
            (
                r#"c = '"'; fscanf(stdin, "%d %d ", &a, &b);"#,
                Some(r#""%d %d ""#),
            ),
            (
                r#"scanf(" %c", &c); scanf("%[^\n]", s); printf("%d\n", n);"#,
                None,
            ),
            (r#"sscanf(line, "%d\n", &n); // scanf("%d\n", &x);"#, None),
            ("/* once:\n scanf(\"%d \", &x); */", None),
        ] {
            assert_eq!(
                format_that_reads_ahead(source).as_deref(),
                format,
                "{source}"
            );
        }
    }
}
