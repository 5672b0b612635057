//! A 0 is the student's doing: which file is run, and whose fault a failure is.

use serde_json::{Value, json};

use crate::support::doubling::{self, RIGHT, SQUARES};
use crate::support::{Folder, Run, has_tool};

type Files<'a> = &'a [(&'a str, &'a str)];

const PYTHON: &str = "print(2 * int(input()))\n";
const C: &str =
    "#include <stdio.h>\nint main() { int x; scanf(\"%d\", &x); printf(\"%d\\n\", 2 * x); }\n";

fn folder(files: Files) -> Folder {
    let add =
        |folder: Folder, (name, text): &(&str, &str)| folder.with(&format!("work/{name}"), text);
    files.iter().fold(doubling::folder(), add)
}

fn test(folder: &Folder, flags: &[&str]) -> Run {
    let fixed = [
        "test",
        "task.ios",
        "work",
        "--suite=suite.jsonl",
        "--format=json",
    ];
    folder.run(&[&fixed[..], flags].concat())
}

#[track_caller]
fn expect(folder: &Folder, status: i32, program: &str) -> Value {
    let report = test(folder, &[]).expect_status(status).json();
    assert_eq!(report["program"], program, "{report}");
    report
}

#[test]
fn a_file_that_never_reads_is_not_the_answer() {
    let report = expect(
        &folder(&[("main.sh", "echo Hello"), ("jars.sh", RIGHT)]),
        0,
        "jars.sh",
    );
    assert_eq!(
        report["notes"],
        json!(["jars.sh was taken for the program, since main.sh reads no input"])
    );
    expect(
        &folder(&[("main.sh", ""), ("jars.sh", SQUARES)]),
        1,
        "jars.sh",
    );
    expect(
        &folder(&[("old/main.sh", "if"), ("jars.sh", RIGHT)]),
        0,
        "jars.sh",
    );
    expect(
        &folder(&[("htmlcov/index.js", "prompt()"), ("a/jars.sh", RIGHT)]),
        0,
        "a/jars.sh",
    );
    if has_tool("cc") {
        expect(
            &folder(&[("old/first.c", "int main() {}"), ("jars.sh", RIGHT)]),
            0,
            "jars.sh",
        );
    }
}

#[test]
fn a_broken_solution_is_not_passed_over() {
    let report = expect(
        &folder(&[("main.sh", "echo Hello"), ("jars.sh", "read x; if")]),
        1,
        "jars.sh",
    );
    assert_eq!(report["kind"], "build-error");
    let never_called = "double() {\nread x\necho $((2 * x))\n}";
    expect(
        &folder(&[("main.sh", "echo Hello"), ("jars.sh", never_called)]),
        1,
        "jars.sh",
    );
}

#[test]
fn no_draft_earns_the_mark_of_a_program_that_may_be_broken() {
    for main in ["raed x; exit 1", "if", "double() {\nread x\n}"] {
        let folder = folder(&[("main.sh", main), ("lecture/example.sh", RIGHT)]);
        test(&folder, &[]).expect_refusal("several programs (main.sh, lecture/example.sh)");
    }
    let named = folder(&[("jars.sh", SQUARES), ("old/jars.sh", RIGHT)])
        .with("iospec.toml", "main = 'jars.sh'");
    expect(&named, 1, "jars.sh");
    let driven = folder(&[
        ("src/ops.sh", SQUARES),
        ("old/ops.sh", RIGHT),
        ("old/driver.sh", ""),
    ])
    .with("iospec.toml", "main = 'driver.sh'\nprovide = ['driver.sh']")
    .with("driver.sh", "source ./ops.sh");
    test(&driven, &[]).expect_refusal("holds both old/ops.sh and src/ops.sh");
    if has_tool("cc") {
        let main = "#include <stdio.h>\nint twice(int);\nint main() { int x; scanf(\"%d\", &x); printf(\"%d\\n\", twice(x)); }";
        let displaced = folder(&[
            ("main.c", main),
            ("ops.c", "int twice(int x) { return 77; }\nint main() {}"),
            ("old/ops.c", "int twice(int x) { return 2 * x; }"),
        ]);
        test(&displaced, &[]).expect_refusal("holds both old/ops.c and ops.c");
    }
}

#[test]
fn leftovers_do_not_break_a_build() {
    if !has_tool("cc") {
        return;
    }
    let (main, twice) = (
        C.replace("2 * x", "twice(x)"),
        "int twice(int x) { return 2 * x; }",
    );
    for leftover in ["ops_old.c", "old/ops.c", "ops - Copy.c"] {
        let report = expect(
            &folder(&[
                ("main.c", &main),
                ("ops.c", twice),
                (leftover, "int twice() { return 0; }"),
            ]),
            0,
            "main.c",
        );
        assert!(
            report["notes"][0].as_str().unwrap().contains(leftover),
            "{report}"
        );
    }
    expect(
        &folder(&[
            ("main.c", &main),
            ("ops.c", twice),
            ("tempCodeRunnerFile.c", "("),
        ]),
        0,
        "main.c",
    );
}

#[test]
fn a_driver_fits_the_students_own_main_and_package() {
    let driven = |name: &str, driver: String, files: Files| {
        folder(files)
            .with(
                "iospec.toml",
                format!("main = '{name}'\nprovide = ['{name}']"),
            )
            .with(name, driver)
    };
    if has_tool("cc") {
        let own = [(
            "ops.c",
            "int twice(int x) { return 2 * x; }\nint main() { return 1; }",
        )];
        expect(
            &driven("driver.c", C.replace("2 * x", "twice(x)"), &own),
            0,
            "driver.c",
        );
    }
    if has_tool("javac") {
        let driver = "public class Main { public static void main(String[] a) { System.out.println(Ops.twice(new java.util.Scanner(System.in).nextInt())); } }";
        let own = [
            ("src/lab/Main.java", "package lab;"),
            (
                "src/lab/Ops.java",
                "package lab; class Ops { static int twice(int x) { return 2 * x; } }",
            ),
        ];
        expect(
            &driven("Main.java", driver.into(), &own),
            0,
            "src/lab/Main.java",
        );
    }
}

#[test]
fn a_choice_by_name_is_said_and_cannot_cost_the_mark() {
    let thin = [
        ("main.sh", "source ./jars.sh"),
        ("jars.sh", RIGHT),
        ("draft.sh", SQUARES),
    ];
    let report = expect(&folder(&thin), 0, "main.sh");
    assert_eq!(
        report["notes"],
        json!(["main.sh was taken for the program, and not draft.sh, going by names and folders"])
    );
    let unclear = folder(&[("main.sh", SQUARES), ("jars.sh", RIGHT)]);
    test(&unclear, &[])
        .expect_refusal("main.sh looks like the program and fails, but jars.sh passes");
    let two = folder(&[("a.sh", SQUARES), ("jars.sh", RIGHT), ("c.sh", "")]);
    test(&two, &[]).expect_refusal("several programs (a.sh, jars.sh");
    for folder in [unclear, two] {
        expect(
            &folder.with("iospec.toml", "main = 'Jars.sh'"),
            0,
            "jars.sh",
        );
    }
}

#[test]
fn provided_files_replace_the_students_own() {
    let provide = |files: Files| {
        folder(files)
            .with("iospec.toml", "provide = ['course.sh', 'data']")
            .with("course.sh", "ask() { read x; }")
            .with("data/factor", "2")
    };
    let uses = "source ./course.sh; ask; echo $(($(cat data/factor) * x))";
    expect(&provide(&[("a.sh", uses)]), 0, "a.sh");
    let report = expect(
        &provide(&[("lab/a.sh", uses), ("lab/course.sh", "ask() { x=1; }")]),
        0,
        "lab/a.sh",
    );
    assert_eq!(
        report["notes"],
        json!(["lab/course.sh was replaced by the course's own"])
    );
    test(&provide(&[("course.sh", RIGHT)]), &[])
        .expect_refusal("but those that the course provides");
}

#[test]
fn a_provided_program_runs_only_as_a_driver() {
    let provide = |text| {
        folder(&[("jars.sh", "double() { echo $((2 * $1)); }")])
            .with("iospec.toml", "provide = ['main.sh']")
            .with("main.sh", text)
    };
    expect(
        &provide("source ./jars.sh; read x; double $x"),
        0,
        "main.sh",
    );
    expect(&provide(RIGHT), 1, "jars.sh");
    if has_tool("cc") {
        let driver = C.replace("2 * x", "twice(x)");
        let functions = folder(&[("a.c", "int twice(int x) { return 2 * x; }")]);
        expect(
            &functions
                .with("iospec.toml", "provide = ['driver.c']")
                .with("driver.c", driver),
            0,
            "driver.c",
        );
    }
}

#[test]
fn paths_to_read_start_beside_the_spec() {
    let folder = Folder::new()
        .with("ex/task.ios", doubling::SPEC)
        .with("ex/iospec.toml", "allow-read = ['factor']")
        .with("ex/factor", "2")
        .with("a.sh", "read x; echo $(($(cat factor) * x))");
    folder
        .run(&["test", "ex/task.ios", "a.sh", "--input=3"])
        .expect_status(0);
}

#[test]
fn what_the_machine_lacks_is_not_judged() {
    for (tool, name, text, cause) in [
        (
            "python3",
            "a.py",
            "import gridwizard.tables",
            "needs `gridwizard`",
        ),
        (
            "node",
            "a.js",
            "require('grid-wizard')",
            "needs `grid-wizard`",
        ),
        (
            "node",
            "a.mjs",
            "import 'grid-wizard'",
            "needs `grid-wizard`",
        ),
        (
            "cc",
            "a.c",
            "#include <gridwizard.h>",
            "needs `gridwizard.h`",
        ),
        ("c++", "a.cpp", "#include \"course.h\"", "needs `course.h`"),
        (
            "javac",
            "A.java",
            "import org.grid.Wizard;\nclass A {}",
            "needs `org.grid`",
        ),
        (
            "ghc",
            "a.hs",
            "import Grid.Wizard\nmain = return ()",
            "needs `Grid.Wizard`",
        ),
        (
            "rustc",
            "a.rs",
            "use gridwizard::Grid;\nfn main() {}",
            "needs `gridwizard`",
        ),
        ("python3", "a.py", "import xjson", "needs `xjson`"),
        (
            "python3",
            "a.py",
            "import multiprocessing\nmultiprocessing.Queue()",
            "does not work in the sandbox",
        ),
        (
            "cc",
            "a.c",
            "#include <elf.h>\nint main() { return elf_version(); }",
            "does not link",
        ),
        (
            "mcs",
            "a.cs",
            "class A { static void Main() {\n int f(int x) { return x; } } }",
            "newer version",
        ),
        ("ruby", "a.rb", "require 'gridwizard'", "needs `gridwizard`"),
        (
            "go",
            "a.go",
            "package main\nimport _ \"grid.test/wizard\"\nfunc main() {}",
            "needs `grid.test/wizard`",
        ),
        (
            "mcs",
            "a.cs",
            "using Grid;\nclass A { static void Main() {} }",
            "needs `Grid`",
        ),
        (
            "mcs",
            "a.cs",
            "Console.WriteLine(1);",
            "newer version of csharp",
        ),
    ] {
        if has_tool(tool) {
            test(&folder(&[(name, text)]), &[]).expect_refusal(cause);
        }
    }
}

#[test]
fn a_newer_language_passes_or_is_not_judged() {
    let java = "void main() {\n    IO.println(2 * Integer.parseInt(IO.readln()));\n}\n";
    let instance = "public class A { void main() { System.out.println(2 * new java.util.Scanner(System.in).nextInt()); } }";
    let python = "x = {\"k\": 2 * int(input())}\nprint(f\"{x[\"k\"]}\")\n";
    for (tool, name, text) in [
        ("javac", "A.java", java),
        ("javac", "A.java", instance),
        ("python3", "a.py", python),
    ] {
        if has_tool(tool) {
            let run = test(&folder(&[(name, text)]), &[]);
            assert!(
                run.status == 0 || run.status == 2 && run.stderr.contains("newer version"),
                "{run:?}"
            );
        }
    }
}

#[test]
fn a_slip_is_the_students() {
    for (tool, files) in [
        ("python3", &[("a.py", "import maht")][..]),
        (
            "python3",
            &[("main.py", "import Jars\ninput()"), ("jars.py", "")],
        ),
        ("cc", &[("a.c", "#include <stido.h>")]),
        ("cc", &[("a.c", "#include \"shapes.h\""), ("cube.h", "")]),
        (
            "cc",
            &[("a.c", "int main() { puts(\"Permission denied\") }")],
        ),
        ("c++", &[("a.cpp", "#include <iostream.h>")]),
        (
            "javac",
            &[(
                "A.java",
                "import java.utils.Scanner;\nclass A { void f() { system.out.println(); } }",
            )],
        ),
        (
            "mcs",
            &[(
                "a.cs",
                "using System;\nclass A {\n static void Main() { Strng s; }\n}",
            )],
        ),
    ] {
        if has_tool(tool) {
            test(&folder(files), &[]).expect_status(1);
        }
    }
}

#[test]
fn a_toolchain_that_does_not_work_fails_nobody() {
    let broken = folder(&[("a.sh", RIGHT)]).with(
        "iospec.toml",
        "[language.shell]\nrun = ['bash', '--no-such-flag', '{main}']",
    );
    test(&broken, &[]).expect_refusal("not even an empty shell program works");
}

#[test]
fn sources_in_legacy_encodings() {
    if has_tool("javac") {
        let text = b"class A { public static void main(String[] a) { System.out.println(\"\x80 \x92 \x96 \xe4\"); } }";
        let folder = Folder::new()
            .with("task.ios", "write \"€ ’ – ä\"")
            .with("A.java", text);
        folder.run(&["test", "task.ios", "A.java"]).expect_status(0);
    }
    if has_tool("python3") {
        let with_comment = |first: &[u8]| {
            doubling::folder().with(
                "work/a.py",
                [first, PYTHON.as_bytes(), b"# caf\xe9\n"].concat(),
            )
        };
        let report = expect(&with_comment(b""), 1, "a.py");
        assert_eq!(report["kind"], "build-error");
        assert!(
            report["message"]
                .as_str()
                .unwrap()
                .contains("a.py:2: the byte E9 is not UTF-8")
        );
        expect(&with_comment(b"# coding: latin-1\n"), 0, "a.py");
    }
}

#[test]
fn a_virtual_environment_on_the_path_is_used() {
    if !has_tool("python3") {
        return;
    }
    let folder = folder(&[(
        "a.py",
        "from gridwizard import twice\nprint(twice(int(input())))",
    )]);
    let script = "import sysconfig, venv; venv.create('env', symlinks=True)\n\
        open(sysconfig.get_path('purelib', 'posix_prefix', {'base': 'env'}) + '/gridwizard.py', 'w').write('twice = lambda x: 2 * x')";
    let mut python = std::process::Command::new("python3");
    python.args(["-c", script]).current_dir(folder.path());
    Run::of(python, "").expect_status(0);
    let mut command = folder.command(&["test", "task.ios", "work", "--input=3"]);
    command.env(
        "PATH",
        format!(
            "{}/env/bin:{}",
            folder.path().display(),
            std::env::var("PATH").unwrap()
        ),
    );
    Run::of(command, "").expect_status(0);
}

#[test]
fn an_unset_variable_gives_the_same_mark_every_time() {
    if !has_tool("cc") {
        return;
    }
    // `litter` leaves behind on the stack what differs from run to run.
    let text = "#include <stdio.h>\n#include <time.h>
        void litter() { struct timespec t; clock_gettime(CLOCK_REALTIME, &t); volatile int a[64]; for (int i = 0; i < 64; i++) a[i] = t.tv_nsec; }
        int twice(int x) { int total; if (x != 7) total = 2 * x; return total + (x == 7) * (total % 3); }
        int sum(int x) { int total; for (int i = 0; i < x; i++) total += 2; return x == 3 ? total : twice(x); }
        int main() { int x; scanf(\"%d\", &x); litter(); printf(\"%d\\n\", sum(x)); }";
    let folder = folder(&[("a.c", text)]);
    let report = || test(&folder, &["--keep-going"]).expect_status(1).json();
    let first = report();
    assert_eq!(
        (&first["passed"], &first["nondeterministic"]),
        (&json!(4), &json!(false))
    );
    assert!(
        first["notes"][0]
            .as_str()
            .unwrap()
            .starts_with("the compiler warns: a.c:"),
        "{first}"
    );
    assert_eq!(first, report());
}

#[test]
fn a_program_that_never_starts_is_run_once() {
    let flags = [
        "--keep-going",
        "--timeout=0.1",
        "--jobs=1",
        "--format=junit",
    ];
    let folder = folder(&[("a.sh", "while :; do :; done")]);
    let run = folder.run(
        &[
            &["test", "task.ios", "work", "--suite=suite.jsonl"],
            &flags[..],
        ]
        .concat(),
    );
    assert!(run.stdout.contains("still starting after 0.5 s"), "{run:?}");
    assert_eq!(run.stdout.matches("message=\"not run").count(), 4);
}

#[test]
fn a_time_budget_ends_in_a_report() {
    let flags = [
        "--time-budget=4",
        "--keep-going",
        "--jobs=1",
        "--timeout=0.2",
        "--wall-timeout=600",
    ];
    let slow = folder(&[("a.sh", "read x; ((x == 0)) || sleep 500; echo $((2 * x))")]);
    test(&slow, &flags).expect_refusal("the time budget ran out after");
    let wasteful = folder(&[("a.sh", "read x; while ((x == 0)); do :; done; sleep 500")]);
    let flags = [&["--time-budget=10"], &flags[1..]].concat();
    assert_eq!(
        test(&wasteful, &flags).expect_status(1).json()["kind"],
        "timeout"
    );
}
