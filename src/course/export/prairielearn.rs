//! The `tests` folder of a PrairieLearn question with an external grader.

use std::io;
use std::path::Path;

use super::autograder::{Autograder, File, write_folder};
use crate::report::platform::{Verdict, prairielearn};

pub fn write(autograder: &Autograder, binary: &[u8], folder: &Path) -> io::Result<()> {
    let script = autograder.script(include_str!("prairielearn.sh"));
    let unfinished = prairielearn::render(&Verdict::UNFINISHED);
    let files = autograder.files_with(vec![
        File::new("grade.sh", script.into_bytes(), 0o755),
        File::new("iospec", binary, 0o755),
        File::new("unfinished.json", unfinished.into_bytes(), 0o644),
    ])?;
    write_folder(&files, folder)
}
