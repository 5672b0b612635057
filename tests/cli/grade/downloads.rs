//! The forms in which submissions arrive.

use std::io::{Cursor, Write};
use std::os::unix::fs::symlink;

use zip::write::SimpleFileOptions;

use super::{entries, grade, marks};
use crate::support::doubling::{self, RIGHT, SQUARES};
use crate::support::{Folder, has_tool, zip_of};

/// The files give these marks as a folder, as a zip, and inside a wrapper in a zip from a Mac.
#[track_caller]
pub fn expect(files: &[(&str, &[u8])], expected: &[&str]) -> Folder {
    let names: Vec<_> = files
        .iter()
        .map(|(name, _)| format!("hw 1/{name}"))
        .collect();
    let mut wrapped: Vec<_> = names
        .iter()
        .zip(files)
        .map(|(name, file)| (&**name, file.1))
        .collect();
    wrapped.extend([
        ("__MACOSX/hw 1/._a.sh", &b"\0"[..]),
        ("hw 1/.DS_Store", b"\0"),
    ]);
    let folder = doubling::folder()
        .with("class.zip", zip_of(files))
        .with("mac.ZIP", zip_of(&wrapped));
    let folder = files.iter().fold(folder, |folder, (name, bytes)| {
        folder.with(&format!("class/{name}"), bytes)
    });
    for download in ["class", "class.zip", "mac.ZIP"] {
        let run = grade(&folder, download, &[]);
        assert!(run.status < 2, "{run:?}");
        assert_eq!(marks(&folder), expected, "{download}");
    }
    folder
}

pub const OK: &[u8] = RIGHT.as_bytes();
pub const BAD: &[u8] = SQUARES.as_bytes();

#[test]
fn a_file_or_a_folder_for_each_student() {
    let inner = zip_of(&[("deep/er/a.sh", OK), ("__MACOSX/deep/er/._a.sh", b"\0")]);
    expect(
        &[
            ("ada.sh", OK),
            ("ada.pdf", b"%PDF"),
            ("Bo Jose\u{301}.SH", BAD),
            ("cy/src/main.sh", OK),
            ("cy/notes.txt", b"hi"),
            ("cy/venv/pyvenv.cfg", b""),
            ("cy/venv/main.sh", BAD),
            ("di.zip", &zip_of(&[("again.zip", inner)])),
            ("Émile", &[b"#!/bin/bash\n", OK].concat()),
            ("fay.sh", OK),
            ("fay/a.sh", BAD),
        ],
        &[
            "ada: 1",
            "Bo José: 0.4",
            "cy: 1",
            "di: 1",
            "Émile: 1",
            "fay: 0.4",
            "fay.sh: 1",
        ],
    );
}

#[test]
fn languages_may_be_mixed() {
    if has_tool("python3") && has_tool("cc") {
        let c = b"#include <stdio.h>\nint main() { int x; scanf(\"%d\", &x); printf(\"%d\\n\", 2 * x); }";
        let files: [(_, &[u8]); 3] = [
            ("a.PY", b"print(2 * int(input()))"),
            ("b.c", c),
            ("c.c", b"int main( {"),
        ];
        let folder = expect(&files, &["a: 1", "b: 1", "c: 0"]);
        assert_eq!(entries(&folder)[2]["kind"], "build-error");
    }
}

#[test]
fn whoever_cannot_be_judged_is_listed_with_the_cause() {
    let folder = expect(
        &[
            ("a/one.sh", OK),
            ("a/two.sh", BAD),
            ("b.docx", b"PK"),
            ("c.sh", b"\n"),
            ("d/.DS_Store", b"\0"),
            ("e.zip", b"not a zip"),
            ("f/main.sh", b""),
            ("f/readme.md", b"sorry"),
            ("g.tar.gz", b"\x1f\x8b"),
            ("h.rar", b"Rar!"),
        ],
        &[
            "a: the submission holds several programs (one.sh, two.sh); hand in one, or name it with `main` in iospec.toml",
            "b: the submission holds no program, only b.docx",
            "c: the submission is empty",
            "d: the submission is empty",
            "e: cannot read e.zip: it is no zip, or a damaged one",
            "f: the submission has nothing in main.sh",
            "g: cannot read g.tar.gz: it is no tar file, or a damaged one",
            "h: the submission holds no program, only h.rar",
        ],
    );
    assert!(
        entries(&folder)
            .iter()
            .all(|entry| entry["verdict"] == "error")
    );
    assert_eq!(
        folder.read("out/feedback/c.txt"),
        "NOT JUDGED c: the submission is empty\n"
    );
}

#[test]
fn a_class_of_one_is_no_wrapper() {
    let folder = doubling::folder()
        .with("class/ada/main.sh", "source lib.sh")
        .with("class/ada/lib.sh", OK);
    grade(&folder, "class", &[]);
    assert_eq!(marks(&folder), ["ada: 1"]);
}

#[test]
fn a_class_may_be_zipped_twice() {
    let inner = zip_of(&[("a.sh", OK), ("b.sh", BAD)]);
    let folder = doubling::folder().with("all.zip", zip_of(&[("download/class.zip", inner)]));
    let run = grade(&folder, "all.zip", &[]);
    assert!(
        run.stderr.contains("from inside download/class.zip"),
        "{run:?}"
    );
    assert_eq!(marks(&folder), ["a: 1", "b: 0.4"]);
}

#[test]
fn the_plain_layout_reads_nothing_into_names() {
    let folder = doubling::folder()
        .with("class/hw_1_7_a.sh", OK)
        .with("class/hw_1_8_b.sh", BAD);
    grade(&folder, "class", &["--layout=plain"]);
    assert_eq!(marks(&folder), ["hw_1_7_a: 1", "hw_1_8_b: 0.4"]);
}

#[test]
fn the_spec_and_the_results_are_not_students() {
    let folder = doubling::folder().with("a.sh", OK).with("iospec.toml", "");
    for out in ["--out=first", "--out=out", "--out=out"] {
        grade(&folder, ".", &[out]).expect_status(0);
    }
    assert_eq!(marks(&folder), ["a: 1"]);
}

#[test]
fn no_entry_or_link_leads_outside() {
    let folder = doubling::folder()
        .with("tmp/.keep", "")
        .with("secret.sh", OK);
    let place = |name: &str| folder.path().join(name).display().to_string();
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default();
    zip.add_symlink("a/main.sh", place("secret.sh"), options)
        .unwrap();
    zip.add_symlink("b/out", place("tmp"), options).unwrap();
    for name in [
        "b/out/main.sh",
        "c/../../../escaped.sh",
        r"d\..\..\escaped.sh",
        r"e\main.sh",
    ] {
        zip.start_file(name, options).unwrap();
        zip.write_all(OK).unwrap();
    }
    let absolute = zip_of(&[(&*place("escaped.sh"), OK), ("/main.sh", OK)]);
    zip.start_file("f.zip", options).unwrap();
    zip.write_all(&absolute).unwrap();
    let folder = folder.with("class.zip", zip.finish().unwrap().into_inner());
    let mut command = folder.command(&[
        "grade",
        "task.ios",
        "class.zip",
        "--suite=suite.jsonl",
        "--out=out",
    ]);
    command
        .env("TMPDIR", folder.path().join("tmp"))
        .output()
        .unwrap();
    let expected = [
        "a: the submission is empty [main.sh was left out: it is a symbolic link]",
        "b: 1 [out was left out: it is a symbolic link]",
        "c: the submission is empty [escaped.sh was left out: its path leads out of its folder]",
        "d: the submission is empty [escaped.sh was left out: its path leads out of its folder]",
        "e: 1",
        "f: 1",
    ];
    assert_eq!(marks(&folder), expected);
    assert!(!folder.path().join("escaped.sh").exists());
    assert_eq!(
        std::fs::read_dir(folder.path().join("tmp"))
            .unwrap()
            .count(),
        1
    );

    let folder = folder.with("class/a/notes.txt", "x").with("class/b.sh", OK);
    symlink("../b.sh", folder.path().join("class/a/main.sh")).unwrap();
    symlink("../tmp", folder.path().join("class/c")).unwrap();
    grade(&folder, "class", &[]);
    let expected = [
        "a: the submission holds no program, only notes.txt [main.sh was left out: it is a symbolic link]",
        "b: 1",
        "c: the submission is empty [c was left out: it is a symbolic link]",
    ];
    assert_eq!(marks(&folder), expected);
}

#[test]
fn a_submission_beyond_the_limits_costs_nobody_else() {
    let nested = (0..3).fold(zip_of(&[("a.sh", OK)]), |inner, _| {
        zip_of(&[("z.zip", inner)])
    });
    let deep = format!("b/{}a.sh", "d/".repeat(40));
    let long = format!("c/{}.sh", "n".repeat(300));
    let files = [("a.zip", &*nested), (&deep, OK), (&long, OK), ("e.sh", OK)];
    let folder = doubling::folder()
        .with("class.zip", zip_of(&files))
        .with("class/ok.sh", OK);
    grade(&folder, "class.zip", &[]).expect_status(1);
    let found = marks(&folder);
    assert_eq!(found[0], "a: the submission has archives more than 3 deep");
    assert_eq!(found[1], "b: the submission has folders more than 32 deep");
    assert!(found[2].ends_with("is too long"), "{found:?}");
    assert_eq!(found[3], "e: 1");

    let sparse = std::fs::File::create(folder.path().join("class/big.sh")).unwrap();
    sparse.set_len(1 << 30).unwrap();
    grade(&folder, "class", &[]).expect_status(1);
    assert_eq!(
        marks(&folder),
        [
            "big: the submission is larger than 256 MB when unpacked",
            "ok: 1"
        ]
    );
}

#[test]
fn what_is_no_download_is_refused() {
    let folder = doubling::folder()
        .with("empty/.DS_Store", "")
        .with("a.sh", OK);
    grade(&folder, "empty", &[]).expect_refusal("empty holds no submission");
    grade(&folder, "a.sh", &[]).expect_refusal("`iospec test` takes a single program");
    grade(&folder, "gone", &[]).expect_refusal("there is no such folder or file");
    assert!(!folder.path().join("out").exists());
}
