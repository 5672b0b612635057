//! Starts a Python file in the way that its imports ask for.

use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;

use super::file::File;

/// A script that does what `python3 -m package.main` does, if `main` imports from a package that
/// it is in. The submission lies in `copy`.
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
    let depth = depths.max().filter(|depth| *depth <= folders.len() + 1)?;
    let path = copy.join(&main.name);
    let above = path.ancestors().nth(depth + 1)?;
    let module = path.strip_prefix(above).ok()?.with_extension("");
    let module = module.to_string_lossy().replace('/', ".");
    let within = path
        .ancestors()
        .skip(1)
        .take_while(|folder| folder.starts_with(copy));
    // JSON's strings and lists are Python's too.
    let [above, within, module] = [
        serde_json::to_string(above),
        serde_json::to_string(&within.collect::<Vec<_>>()),
        serde_json::to_string(&module),
    ]
    .map(Result::ok);
    Some(format!(
        "import runpy, sys\nsys.path[0] = {}\nsys.path += {}\nrunpy.run_module({}, run_name='__main__', alter_sys=True)\n",
        above?, within?, module?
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
