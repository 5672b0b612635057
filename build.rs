//! Generates the parser from `grammar/`, and a hash of the sources for stored results.

use std::path::Path;
use std::{fs, io};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut hash = 0xcbf2_9ce4_8422_2325;
    for folder in ["grammar", "src"] {
        println!("cargo::rerun-if-changed={folder}");
        add_to_hash(Path::new(folder), &mut hash)?;
    }
    println!("cargo::rustc-env=SOURCE_HASH={:012x}", hash >> 16);
    lalrpop::Configuration::new()
        .set_in_dir("grammar")
        .emit_rerun_directives(true)
        .process()
}

/// FNV-1a, which unlike the standard hasher is the same under every Rust version.
fn add_to_hash(path: &Path, hash: &mut u64) -> io::Result<()> {
    if path.is_file() {
        for byte in fs::read(path)? {
            *hash = (*hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    } else if path.is_dir() {
        let mut entries = fs::read_dir(path)?.collect::<io::Result<Vec<_>>>()?;
        entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
        entries.sort_by_key(fs::DirEntry::file_name);
        for entry in entries {
            add_to_hash(&entry.path(), hash)?;
        }
    }
    Ok(())
}
