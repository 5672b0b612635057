//! The `vpl_evaluate.sh` of a Moodle VPL activity.
//!
//! VPL puts the instructor's files and the student's into one folder. So the script carries the
//! spec and the rest within itself, where no name of the student's can stand for them.

use std::fmt::Write;
use std::io;
use std::path::Path;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::autograder::Autograder;
use crate::support::whole_file;

/// Bytes that make a line of 76 characters.
const LINE: usize = 57;

pub fn write(autograder: &Autograder, path: &Path) -> io::Result<()> {
    let mut files = String::new();
    for file in autograder.files_with(Vec::new())? {
        let name = file.name.replace('\'', r"'\''");
        let lines: String = (file.bytes.chunks(LINE))
            .map(|bytes| BASE64_STANDARD.encode(bytes) + "\n")
            .collect();
        let _ = write!(
            files,
            "unpack '{name}' <<'END_OF_FILE'\n{lines}END_OF_FILE\n"
        );
    }
    let script = autograder.script(include_str!("vpl_evaluate.sh"));
    whole_file::write(
        path,
        script.replacen("unpack task.ios </dev/null\n", &files, 1),
    )
}
