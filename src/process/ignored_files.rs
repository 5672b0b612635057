//! What tools leave among a submission's files, and how large the rest may be.

pub const MAX_FILES: usize = 10_000;
pub const MAX_MEGABYTES: u64 = 256;

pub const NAMES: [&str; 7] = [
    "__MACOSX",
    "__pycache__",
    "dist-newstyle",
    "CMakeFiles",
    "cmake-build-debug",
    "Thumbs.db",
    "desktop.ini",
];

/// Files that mark their folder as a build cache or a Python environment.
pub const MARKS: [&str; 2] = ["CACHEDIR.TAG", "pyvenv.cfg"];
