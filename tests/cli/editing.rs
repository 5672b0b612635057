//! `fmt`, `check --fix`, `explain` and `completions`.

use std::fs;
use std::process::Command;

use crate::support::{Folder, Run, in_repository};

#[test]
fn the_style() {
    let text = r#"

# Top.   
option   tolerance=0.01
fn f(a:int,b : [ text ],)=-a**2+ len (b[1 :- 1])


read n:0 .. 9,xs:list [ ..n ] of 1.. where not(n in[1 ,2])
prompt ? "> "|...  # Either.
        else retry {

  write"no{ n+1 :>3}"
}
loop{read y:..-1 on blank exit
if y< -5{exit}write ...- y...+
 # Last.

}
if n==1 {
write 1 }

else if n>2 and
n<5{ write 2 }
   # Otherwise.
   else{
}
repeat {
read z : one of [
1,   # One.
2
]
}
until z==1"#;
    insta::assert_snapshot!(
        Folder::new()
            .run_with_input(&["fmt", "-"], text)
            .expect_status(0)
            .stdout
    );
}

#[test]
fn the_examples_are_formatted() {
    Folder::new()
        .run(&[
            "fmt",
            "--check",
            in_repository("examples").to_str().unwrap(),
        ])
        .expect_status(0);
}

#[test]
fn files_keep_their_encoding_and_broken_ones_are_left_alone() {
    let utf16 = |text: &str| {
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>()
    };
    let folder = (Folder::new().with("a/wide.ios", utf16("\u{feff}write  \"é\"\r\nstop")))
        .with("a/old.ios", b"write  \"\xe9\"")
        .with("a/mistyped.ios", "write  1+true")
        .with("broken.ios", "write  (1");
    let run = folder.run(&["fmt", "--check", "a"]).expect_status(1);
    assert!(
        run.stdout.contains("+write 1 + true") && folder.read("a/mistyped.ios") == "write  1+true"
    );
    folder
        .run(&["fmt", "broken.ios", "a"])
        .expect_refusal("error[syntax]");
    assert_eq!(folder.read("broken.ios"), "write  (1");
    let bytes = |name| fs::read(folder.path().join(name)).unwrap();
    assert_eq!(
        bytes("a/wide.ios"),
        utf16("\u{feff}write \"é\"\r\nstop\r\n")
    );
    assert_eq!(bytes("a/old.ios"), b"write \"\xe9\"\n");
    folder.run(&["fmt", "--check", "a"]).expect_status(0);
}

#[test]
fn only_safe_fixes_are_made() {
    let folder = Folder::new().with(
        "a.ios",
        "read n : int;\r\nif n = 1 && n = 1 { write cuont }\r\nlet count = 1\r\n",
    );
    let run = folder.run(&["check", "--fix", "a.ios"]).expect_status(1);
    assert_eq!(
        folder.read("a.ios"),
        "read n : int\r\nif n == 1 and n == 1 { write cuont }\r\nlet count = 1\r\n"
    );
    assert!(
        run.stderr.contains("Corrected 4 mistakes")
            && run.stdout.contains("iospec explain unknown-name"),
        "{run:?}"
    );
}

#[test]
fn each_explanation_has_a_wrong_and_a_right_example() {
    let folder = Folder::new();
    let list = folder.run(&["explain"]).expect_status(0).stdout;
    assert!(list.lines().count() >= 20);
    for code in list.lines().map(|line| line.split(' ').next().unwrap()) {
        let text = folder.run(&["explain", code]).expect_status(0).stdout;
        let examples = text
            .split("```ios\n")
            .skip(1)
            .map(|rest| rest.split("```").next().unwrap());
        let found = examples.map(|example| {
            let flags = ["check", "--format=json", "-", "--core"];
            let all = folder
                .run_with_input(&flags[..3 + usize::from(code == "outside-core")], example)
                .json();
            all.as_array()
                .unwrap()
                .iter()
                .map(|one| one["code"].as_str().unwrap().to_string())
                .collect::<Vec<_>>()
        });
        assert_eq!(found.collect::<Vec<_>>(), [vec![code], vec![]], "{text}");
    }
    folder
        .run(&["explain", "unreachble"])
        .expect_refusal("did you mean `unreachable`?");
}

#[test]
fn bash_completes_commands() {
    let folder = Folder::new();
    let script = folder.run(&["completions", "bash"]).expect_status(0).stdout;
    let mut bash = Command::new("bash");
    bash.arg("-s");
    let session =
        "\nCOMP_WORDS=(iospec gra); COMP_CWORD=1; _iospec iospec gra iospec; echo $COMPREPLY";
    assert_eq!(Run::of(bash, script + session).stdout, "grade\n");
}
