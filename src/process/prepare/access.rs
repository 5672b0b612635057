//! What a build or a run gets to see: its environment and the paths that it may read.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::Duration;

use crate::process::error::{BuildError, unreadable};
use crate::process::file::inode;
use crate::process::identity::is_readable_for_all;
use crate::process::job::Launch;
use crate::process::language::Language;
use crate::process::settings::{Readable, Sandbox, Settings};
use crate::process::system::platform;
use crate::process::toolchain::{PREFIX_PARTS, Tool};

const SYSTEM_PATH: [&str; 3] = ["/usr/local/bin", "/usr/bin", "/bin"];

static SYSTEM: LazyLock<Vec<PathBuf>> = LazyLock::new(|| {
    const WHOLE: [&str; 12] = [
        "/var/lib/gems",
        "/proc",
        "/sys/devices/system/cpu",
        "/sys/fs/cgroup",
        "/sys/kernel/mm",
        "/dev/random",
        "/dev/urandom",
        "/var/lib/ghc",
        "/etc/ssl/openssl.cnf",
        "/nix/store",
        "/gnu/store",
        "/home/linuxbrew/.linuxbrew",
    ];
    const ETC_NAMES: [&str; 11] = [
        "passwd",
        "group",
        "nsswitch.conf",
        "localtime",
        "timezone",
        "locale.alias",
        "terminfo",
        "inputrc",
        "mime.types",
        "os-release",
        "crypto-policies",
    ];
    const ETC_STARTS: [&str; 7] = ["ld.so.", "ld-musl", "java", "python", "perl", "mono", "php"];
    let etc = fs::read_dir("/etc")
        .into_iter()
        .flatten()
        .flatten()
        .filter(|entry| {
            let name = entry.file_name();
            let name = name.to_string_lossy();
            ETC_NAMES.contains(&&*name) || ETC_STARTS.iter().any(|start| name.starts_with(start))
        });
    let prefixes = ["/", "/usr", "/usr/local"].map(Path::new);
    let software = prefixes
        .into_iter()
        .flat_map(|prefix| PREFIX_PARTS.map(|part| prefix.join(part)));
    let all = software
        .chain(WHOLE.map(PathBuf::from))
        .chain(etc.map(|entry| entry.path()));
    all.filter_map(|path| path.canonicalize().ok()).collect()
});

/// Says how to start `argv`, which may read `own`, its tools and the system's software.
pub fn launch(
    argv: Vec<OsString>,
    tools: &[Tool],
    own: &[PathBuf],
    language: Option<&Language>,
    settings: &Settings,
) -> Result<Launch, BuildError> {
    let mut granted: BTreeSet<PathBuf> = SYSTEM.iter().cloned().collect();
    let mut needed = vec![std::env::temp_dir()];
    for path in settings.readable.iter().map(Readable::path) {
        granted.insert(
            path.canonicalize()
                .map_err(|error| BuildError::Environment(unreadable(&path, &error).to_string()))?,
        );
        needed.push(path);
    }
    let named = tools.iter().flat_map(|tool| &tool.readable).chain(own);
    granted.extend(named.clone().filter_map(|path| path.canonicalize().ok()));
    needed.extend(named.cloned());
    let hidden: Vec<PathBuf> = settings
        .hidden
        .iter()
        .filter_map(|path| path.canonicalize().ok())
        .collect();
    let confined = settings.sandbox != Sandbox::Off;
    Ok(Launch {
        argv,
        startup: language.map_or(Duration::ZERO, Language::startup),
        closed: (needed.into_iter())
            .find(|path| settings.rests_on_permissions() && !is_readable_for_all(path)),
        env: environment(tools, language, confined),
        readable: confined.then(|| without_hidden(granted, hidden)),
    })
}

fn environment(
    tools: &[Tool],
    language: Option<&Language>,
    confined: bool,
) -> BTreeMap<OsString, OsString> {
    let mut folders: Vec<PathBuf> = tools
        .iter()
        .filter_map(|tool| tool.path.parent())
        .map(Path::to_owned)
        .collect();
    // A system folder must not shadow the version of a tool that was chosen elsewhere.
    folders.retain(|folder| !SYSTEM_PATH.map(Path::new).contains(&folder.as_path()));
    let mut env = BTreeMap::new();
    if !confined {
        env.extend(std::env::vars_os());
        folders.extend(
            std::env::var_os("PATH")
                .iter()
                .flat_map(std::env::split_paths),
        );
    }
    folders.extend(SYSTEM_PATH.map(PathBuf::from));
    let path = std::env::join_paths(folders).unwrap_or_else(|_| SYSTEM_PATH.join(":").into());
    env.insert("PATH".into(), path);
    let fixed = [
        ("LANG", platform::LOCALE),
        ("LC_ALL", platform::LOCALE),
        // Numerical libraries would start a thread for each core.
        ("OMP_NUM_THREADS", "1"),
        ("TERM", "xterm"),
        // The same input should give the same output.
        ("PYTHONHASHSEED", "0"),
        // Colours would hide the traceback from the language's patterns.
        ("PYTHON_COLORS", "0"),
        // The leak checker needs to trace its own process.
        ("ASAN_OPTIONS", "detect_leaks=0"),
    ];
    env.extend(fixed.map(|(name, value)| (name.into(), value.into())));
    env.extend(
        language
            .iter()
            .flat_map(|row| &row.env)
            .map(|(name, value)| (name.into(), value.into())),
    );
    env
}

/// The kernel can only grant, so a folder that holds a hidden path is replaced by its other entries.
fn without_hidden(granted: BTreeSet<PathBuf>, hidden: Vec<PathBuf>) -> Vec<PathBuf> {
    let mut pending: Vec<PathBuf> = granted.into_iter().collect();
    let mut kept = Vec::new();
    // A grant belongs to the file, so it would hold under all names of a hard link.
    let secrets: Vec<_> = hidden.iter().filter_map(|path| inode(path)).collect();
    while let Some(path) = pending.pop() {
        if inode(&path).is_none_or(|file| secrets.contains(&file)) {
            continue;
        }
        if hidden.iter().any(|secret| secret.starts_with(&path)) {
            let entries = fs::read_dir(&path).into_iter().flatten().flatten();
            let plain =
                entries.filter(|entry| entry.file_type().is_ok_and(|kind| !kind.is_symlink()));
            pending.extend(plain.map(|entry| entry.path()));
        } else {
            kept.push(path);
        }
    }
    kept
}
