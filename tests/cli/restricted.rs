//! Machines that lack something, as the containers of course platforms do.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::process::Command;

use crate::support::doubling::{self, RIGHT};
use crate::support::{Folder, Run, has_tool, in_repository};

/// A folder that every user may enter, with the program `restricted` in it.
pub fn machine(folder: Folder) -> Folder {
    fs::set_permissions(folder.path(), Permissions::from_mode(0o755)).unwrap();
    fs::create_dir(folder.path().join("tmp")).unwrap();
    let mut build = Command::new("cc");
    build.arg(in_repository("tests/cli/fixtures/restricted.c"));
    build.args(["-o", "restricted"]).current_dir(folder.path());
    Run::of(build, "").expect_status(0);
    folder
}

pub fn is_root(folder: &Folder) -> bool {
    let is_root = folder.path().metadata().unwrap().uid() == 0;
    if !is_root {
        eprintln!("skipped: only root can run programs as other users");
    }
    is_root
}

fn iospec(folder: &Folder, how: &str, arguments: &[&str]) -> Run {
    let mut command = Command::new(folder.path().join("restricted"));
    command
        .args([how, env!("CARGO_BIN_EXE_iospec")])
        .args(arguments)
        .current_dir(folder.path());
    command.env("TMPDIR", folder.path().join("tmp"));
    Run::of(command, "")
}

#[test]
fn without_landlock_root_runs_programs_as_users_who_own_nothing() {
    let folder = machine(doubling::folder());
    if !is_root(&folder) {
        return;
    }
    let at = folder.path().display();
    let spy = format!(
        "{RIGHT}((UID > 0)) || echo root
        for file in task.ios suite.jsonl class/ada.sh out/records/unfinished; do [[ -r {at}/$file ]] && echo $file; done
        [[ -w {at}/restricted ]] && echo writable
        for other in {at}/tmp/* {at}/tmp/*/*; do [[ -r $other ]] && echo $other; done
        echo own >file && cat file >/dev/null && echo -n >/dev/stdout"
    );
    let folder = folder
        .with("class/ada.sh", &spy)
        .with("class/bo.sh", spy + "\n");
    for how in ["no-landlock", "no-landlock no-ptrace"] {
        let run = iospec(
            &folder,
            how,
            &[
                "grade",
                "task.ios",
                "class",
                "--suite=suite.jsonl",
                "--out=out",
            ],
        );
        assert!(
            run.status == 0 && !run.stderr.contains("trace"),
            "{run:?}{}",
            folder.read("out/feedback/ada.txt")
        );
        let warnings = folder.json("out/results.json")["submissions"][0]["warnings"].to_string();
        assert!(warnings.contains("open to every user"), "{warnings}");
        fs::remove_dir_all(folder.path().join("out")).unwrap();
    }
}

#[test]
fn what_cannot_be_prevented_is_in_the_result() {
    let folder = machine(doubling::folder().with("a.sh", RIGHT));
    let result = |format| {
        iospec(
            &folder,
            "no-landlock",
            &["test", "task.ios", "a.sh", "--input=1", format],
        )
        .expect_status(0)
    };
    let gradescope = result("--format=gradescope").json();
    let entry = &gradescope["tests"][1];
    assert_eq!(
        (gradescope["score"].as_f64(), entry["visibility"].as_str()),
        (Some(100.0), Some("hidden"))
    );
    assert!(entry["output"].as_str().unwrap().contains("needs Landlock"));
    for format in ["--format=json", "--format=junit", "--format=prairielearn"] {
        assert!(result(format).stdout.contains("needs Landlock"), "{format}");
    }
}

#[test]
fn a_toolchain_that_only_root_may_read_is_disclosed() {
    let row = "[language.shell]\nrun = ['closed/bin/bash', '{main}']";
    let folder = machine(
        doubling::folder()
            .with("a.sh", RIGHT)
            .with("iospec.toml", row)
            .with("closed/bin/bash", ""),
    );
    if !is_root(&folder) {
        return;
    }
    let bash = folder.path().join("closed/bin/bash");
    fs::copy("/bin/bash", &bash).unwrap();
    fs::set_permissions(folder.path().join("closed"), Permissions::from_mode(0o700)).unwrap();
    let run = iospec(
        &folder,
        "no-landlock",
        &["test", "task.ios", "a.sh", "--input=1", "--format=json"],
    );
    assert!(
        run.expect_status(0).json()["warnings"]
            .to_string()
            .contains("only root may read")
    );
}

#[test]
fn a_build_that_the_kernel_breaks_is_not_judged() {
    if !has_tool("cargo") {
        return;
    }
    let folder = doubling::folder()
        .with(
            "work/Cargo.toml",
            "[package]\nname = 'a'\nversion = '0.1.0'\nedition = '2021'",
        )
        .with("work/src/lib.rs", "pub const TWO: i32 = 2;")
        .with(
            "work/src/main.rs",
            "fn main() { std::io::stdin().lines().next(); println!(\"{}\", a::TWO) }",
        );
    let folder = machine(folder);
    let run = iospec(
        &folder,
        "first-landlock",
        &["test", "task.ios", "work", "--input=1"],
    );
    // 102 is a kernel without any Landlock.
    if run.status != 102 {
        run.expect_refusal("cross-device link");
    }
}
