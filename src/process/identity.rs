//! Who a build or a run is, where iospec is root, and what file permissions then leave open to it.
//!
//! A program's build is a user, and each of its runs another. They share a group, through which
//! the runs read what was built.

use std::fs::{self, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt, lchown};
use std::path::Path;

use super::system::platform::{self, User};

const OTHERS_ENTER: u32 = 0o001;
const OTHERS_READ: u32 = 0o004;
const OTHERS_ALL: u32 = 0o007;

/// Whether nothing but file permissions would keep a confined program from a file.
pub fn rests_on_permissions() -> bool {
    User::is_available() && !platform::guards_files()
}

/// Makes a folder that iospec has just filled the user's own, and readable for the user's group.
pub fn hand_over(folder: &Path, user: &User) -> io::Result<()> {
    // The folder itself comes last, so that nothing can change what is in it meanwhile.
    for entry in walkdir::WalkDir::new(folder).contents_first(true) {
        let entry = entry?;
        lchown(entry.path(), Some(user.id()), Some(user.id()))?;
        if !entry.path_is_symlink() {
            let mode = entry.metadata()?.mode() & 0o700;
            fs::set_permissions(
                entry.path(),
                Permissions::from_mode(mode | (mode & 0o500) >> 3),
            )?;
        }
    }
    Ok(())
}

/// The permissions that a user who owns nothing has for a path, given the folders on the way.
fn rights_of_others(path: &Path) -> u32 {
    let rights = |path: &Path| path.metadata().map_or(0, |found| found.mode() & OTHERS_ALL);
    let can_be_reached =
        |path: &Path| (path.ancestors().skip(1)).all(|folder| rights(folder) & OTHERS_ENTER != 0);
    let real = path.canonicalize().ok().filter(|real| can_be_reached(real));
    real.map_or(0, |real| rights(&real))
}

pub fn is_readable_for_all(path: &Path) -> bool {
    // A link may lie in a closed folder and lead out of it.
    let folder = path.parent().filter(|_| path.is_absolute());
    rights_of_others(path) & OTHERS_READ != 0
        && folder.is_none_or(|folder| rights_of_others(folder) & OTHERS_ENTER != 0)
}

pub fn is_open_to_others(path: &Path) -> bool {
    rights_of_others(path) != 0
}

pub fn close_to_others(path: &Path) -> io::Result<()> {
    let mode = path.metadata()?.mode();
    fs::set_permissions(path, Permissions::from_mode(mode & !OTHERS_ALL))
}
