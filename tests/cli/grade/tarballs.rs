//! Tar files, as the download and inside submissions.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use tar::{EntryType, Header};

use super::downloads::{BAD, OK, expect};
use super::{grade, marks};
use crate::support::{doubling, zip_of};

/// The content of a link is its target. Names are not checked, as the library would do.
fn tar_with(members: &[(&str, EntryType, &[u8])]) -> Vec<u8> {
    let mut tar = tar::Builder::new(Vec::new());
    for &(name, kind, mut content) in members {
        let mut header = Header::new_gnu();
        header.as_old_mut().name[..name.len()].copy_from_slice(name.as_bytes());
        header.set_entry_type(kind);
        if kind.is_symlink() || kind.is_hard_link() {
            header
                .set_link_name_literal(std::mem::take(&mut content))
                .unwrap();
        }
        header.set_size(content.len() as u64);
        header.set_cksum();
        tar.append(&header, content).unwrap();
    }
    tar.into_inner().unwrap()
}

fn tar_of(files: &[(&str, &[u8])]) -> Vec<u8> {
    let members = files
        .iter()
        .map(|&(name, content)| (name, EntryType::Regular, content));
    tar_with(&members.collect::<Vec<_>>())
}

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn the_download_may_be_a_tar_file() {
    let tar = tar_of(&[
        ("./hw/a.sh", OK),
        ("./hw/b/x.sh", BAD),
        ("./hw/._a.sh", b"\0"),
    ]);
    let folder = (doubling::folder().with("class.tar", &tar))
        .with("class.tgz", gzipped(&tar))
        .with("class.zip", zip_of(&[("class.tar.gz", gzipped(&tar))]))
        .with("cut.tar", &tar[..520]);
    for download in ["class.tar", "class.tgz", "class.zip"] {
        grade(&folder, download, &[]).expect_status(1);
        assert_eq!(marks(&folder), ["a: 1", "b: 0.4"], "{download}");
    }
    grade(&folder, "cut.tar", &[]).expect_refusal("no tar file, or a damaged one");
}

#[test]
fn tar_files_in_a_submission_are_opened() {
    let tar = tar_of(&[("hw/a.sh", OK)]);
    let mut spoilt = gzipped(&tar);
    let checksum = spoilt.len() - 8;
    spoilt[checksum] ^= 1;
    let nested = (0..3).fold(tar.clone(), |inner, _| tar_of(&[("z.tar", &inner)]));
    expect(
        &[
            ("a.tar.gz", &gzipped(&tar)),
            ("b.TGZ", &tar),
            ("c.tar", &tar_of(&[("a.sh", BAD), ("a.sh", OK)])),
            ("d.tar.gz", &spoilt),
            ("e.tar", &nested),
            ("f_301_5501_hw.tar-1.gz", &gzipped(&tar)),
        ],
        &[
            "a: 1",
            "b: 1",
            "c: 1",
            "d: cannot read d.tar.gz: it is no tar file, or a damaged one",
            "e: the submission has archives more than 3 deep",
            "f: 1",
        ],
    );
}

#[test]
fn no_member_leads_outside() {
    let folder = doubling::folder().with("secret.sh", OK);
    let secret = folder.path().join("secret.sh").display().to_string();
    let tar = tar_with(&[
        ("a/main.sh", EntryType::Symlink, secret.as_bytes()),
        ("b/main.sh", EntryType::Link, secret.as_bytes()),
        ("c/../../escaped.sh", EntryType::Regular, OK),
        ("d/main.sh", EntryType::Fifo, b""),
        ("/e/main.sh", EntryType::Regular, OK),
        ("f/main.sh", EntryType::Link, b"/e/main.sh"),
        ("pax_global_header", EntryType::XGlobalHeader, b""),
    ]);
    let folder = folder.with("class.tar", tar);
    grade(&folder, "class.tar", &[]);
    let expected = [
        "a: the submission is empty [main.sh was left out: it is a symbolic link]",
        "b: the submission is empty [main.sh was left out: it is a link out of its archive]",
        "c: the submission is empty [escaped.sh was left out: its path leads out of its folder]",
        "d: the submission is empty [main.sh was left out: it is not an ordinary file]",
        "e: 1",
        "f: 1",
    ];
    assert_eq!(marks(&folder), expected);
}
