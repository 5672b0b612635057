//! Starts a Python file in the way that its imports ask for.

use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;

use crate::process::file::File;

/// A script that starts `main` as its IDE did, if `python3 main.py` would not find what it imports:
/// as `python3 -m package.main` does, or with further folders to look in. The submission lies in `copy`.
pub fn launcher(main: &File, files: &[File], copy: &Path) -> Option<String> {
    static IMPORT: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?m)^[ \t]*(?:from[ \t]*(\.+)|(?:from|import)[ \t]+(\w+))")
            .expect("the pattern is fixed and valid")
    });
    let folders: Vec<_> = main.folder().iter().rev().collect();
    let is_module_beside = |name: &str| {
        let path = main.folder().join(name);
        (files.iter())
            .any(|file| file.name.starts_with(&path) || file.name == path.with_extension("py"))
    };
    let text = main.text();
    let depths =
        IMPORT
            .captures_iter(&text)
            .filter_map(|import| match (import.get(1), import.get(2)) {
                (Some(dots), _) => Some(dots.len()),
                (_, Some(name)) if is_module_beside(name.as_str()) => None,
                (_, name) => Some(
                    1 + folders.iter().position(|folder| {
                        Some(*folder) == name.map(|name| name.as_str().as_ref())
                    })?,
                ),
            });
    let depth = depths.max().filter(|depth| *depth <= folders.len() + 1);
    let folder_of = |name: &str| {
        let mut paths = (files.iter().filter(|file| !file.is_vendored()))
            .flat_map(|file| file.name.ancestors());
        let module =
            paths.find(|path| path.ends_with(name) || path.ends_with(format!("{name}.py")))?;
        Some(copy.join(module.parent()?))
    };
    let names = (IMPORT.captures_iter(&text)).filter_map(|import| Some(import.get(2)?.as_str()));
    let mut searched: Vec<_> = names
        .filter(|name| !is_module_beside(name))
        .filter_map(folder_of)
        .collect();
    let path = copy.join(&main.name);
    // JSON's strings and lists are Python's too.
    let (first, start) = match depth {
        Some(depth) => {
            let above = path.ancestors().nth(depth + 1)?;
            let module = path.strip_prefix(above).ok()?.with_extension("");
            let module = serde_json::to_string(&module.to_string_lossy().replace('/', ".")).ok()?;
            let within = path
                .ancestors()
                .skip(1)
                .take_while(|folder| folder.starts_with(copy));
            searched.splice(..0, within.map(Path::to_owned));
            (
                above,
                format!("run_module({module}, run_name='__main__', alter_sys=True)"),
            )
        }
        None if searched.is_empty() => return None,
        None => (
            path.parent()?,
            format!(
                "run_path({}, run_name='__main__')",
                serde_json::to_string(&path).ok()?
            ),
        ),
    };
    let (first, searched) = (
        serde_json::to_string(first).ok()?,
        serde_json::to_string(&searched).ok()?,
    );
    Some(format!(
        "import runpy, sys\nsys.path[0] = {first}\nsys.path += {searched}\nrunpy.{start}\n"
    ))
}

/// Python refuses to start such a script, though it compiles it without complaint.
pub fn undeclared_encoding(main: &File) -> Option<String> {
    static DECLARATION: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"^[ \t\f]*#.*coding[:=][ \t]*[-\w.]+").expect("the pattern is fixed and valid")
    });
    let at = str::from_utf8(&main.bytes).err()?.valid_up_to();
    if main
        .text()
        .lines()
        .take(2)
        .any(|line| DECLARATION.is_match(line))
    {
        return None;
    }
    Some(format!(
        "{}:{}: the byte {:02X} is not UTF-8, which Python refuses even in a comment.\n\
         The file is probably saved as Latin-1 or Windows-1252. Save it in the UTF-8 encoding.",
        main.name.display(),
        1 + memchr::memchr_iter(b'\n', &main.bytes[..at]).count(),
        main.bytes[at]
    ))
}
