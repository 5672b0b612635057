//! Whatever is handed in is either built or refused for a clear reason.

use std::ffi::OsString;

use super::{assert_run, check, run, settings, try_build, write_files};
use crate::process::{BuildError, Ending, Program, Source};

#[track_caller]
fn check_folder(files: &[(&str, &str)]) {
    if let Some(result) = try_build(files, &settings()) {
        assert_run(
            &result.unwrap_or_else(|error| panic!("{files:?}: {error}")),
            &[],
            "ok\n",
            Ending::Exited(0),
        );
    }
}

#[test]
fn lenient_c() {
    check(
        "OLD.C",
        "#include <math.h>\nmain() { char s[9]; gets(s); printf(\"%g\", sqrt(atoi(s))); return 0; }",
        &["9"],
        "|3",
    );
    check(
        "-o.c",
        "\u{feff}#include <stdio.h>\nvoid main() { printf(\"done\"); }",
        &[],
        "done",
    );
    check(
        "a.c",
        "inline int f() { return 0; }\nint main() { return f(); }",
        &[],
        "",
    );
    check("a.c", "int main() { bool no = false; return no; }", &[], "");
    check(
        "a.cpp",
        "consteval int f() { return 0; }\nint main() { return f(); }",
        &[],
        "",
    );
}

#[test]
fn c_folders() {
    check_folder(&[
        (
            "x/src/app.c",
            "#include \"say.h\"\nint main(void)\n{ say(); }",
        ),
        (
            "x/src/say.c",
            "#include <stdio.h>\nvoid say(void) { puts(\"ok\"); }",
        ),
        ("x/src/old.c", "/* int main() {} */ int unused;"),
        ("x/include/say.h", "void say(void);"),
        ("x/test_say.c", "int main() { return 1; }"),
        ("x/build.sh", "make"),
        ("__MACOSX/x/app.c", "int main() {}"),
    ]);
    check_folder(&[
        ("a.c", "#include \"b.c\"\nint main() { say(); }"),
        ("b.c", "void say() { puts(\"ok\"); }"),
    ]);
}

#[test]
fn script_folders() {
    check_folder(&[
        ("game.py", "import words\nprint(words.first())"),
        (
            "words.py",
            "def first(): return open('data/words.txt', 'r+').read()",
        ),
        ("data/words.txt", "ok"),
        ("run.sh", "python3 game.py"),
        (".python-version", "0.0"),
    ]);
    check_folder(&[
        ("index.js", "console.log(require('word'))"),
        ("node_modules/word/index.js", "module.exports = 'ok'"),
    ]);
}

#[test]
fn shell_folders() {
    check_folder(&[
        ("game.sh", "source ./words.sh; echo $word"),
        ("words.sh", "word=ok\r\n"),
    ]);
}

#[test]
fn java_packages() {
    check_folder(&[
        (
            "src/app/start.JAVA",
            "\u{feff}package app; public class Go { public static void main(String[] a) { lib.Say.ok(); } }",
        ),
        ("src/Draft.java", "unfinished"),
        (
            "src/lib/Say.java",
            "package lib; public class Say { public static void ok() { System.out.println(\"ok\"); } }",
        ),
    ]);
}

#[test]
fn haskell_modules() {
    check_folder(&[
        (
            "Sum.hs",
            "module Sum where\nimport Word\nmain :: IO ()\nmain = putStrLn word",
        ),
        ("Word.hs", "module Word where\nword = \"ok\""),
    ]);
}

#[test]
fn cargo_projects() {
    check_folder(&[
        (
            "Cargo.toml",
            "[package]\nname = \"my-app\"\nversion = \"0.1.0\"\nedition = \"2021\"",
        ),
        ("rust-toolchain.toml", "[toolchain]\nchannel = \"0.0.0\""),
        ("src/main.rs", "fn main() { println!(\"ok\") }"),
        ("src/bin/other.rs", "fn main() {}"),
    ]);
}

#[test]
fn syntax_errors_carry_the_compilers_message() {
    for (name, message) in [
        ("a.c", "a.c:1"),
        ("a.py", "SyntaxError"),
        ("a.js", "SyntaxError"),
        ("a.sh", "a.sh: line 1"),
    ] {
        let Some(result) = try_build(&[(name, ")")], &settings()) else {
            continue;
        };
        assert!(
            matches!(&result, Err(BuildError::Rejected(text)) if text.contains(message) && !text.contains("iospec-")),
            "{result:?}"
        );
    }
}

#[test]
fn unclear_submissions_are_refused() {
    let cases: [(&[(&str, &str)], &str); 3] = [
        (
            &[("a.py", ""), ("b.py", "")],
            "several programs (a.py, b.py)",
        ),
        (&[("a.txt", ""), ("b.txt", "")], "no source file"),
        (&[("a.txt", "")], "neither an executable nor a source file"),
    ];
    for (files, cause) in cases {
        let result = try_build(files, &settings()).unwrap();
        assert!(
            matches!(&result, Err(BuildError::Unusable(text)) if text.contains(cause)),
            "{result:?}"
        );
    }
}

#[test]
fn a_row_can_be_added_or_changed() {
    let mut settings = settings();
    let rows = "[language.text]\nextensions = ['txt']\nrun = ['cat', '{main}']\n\
                [language.c]\nbuild = ['no-such-compiler']";
    settings.apply_toml(rows, "".as_ref()).unwrap();
    let program = try_build(&[("a.txt", "ok")], &settings).unwrap().unwrap();
    assert_run(&program, &[], "ok", Ending::Exited(0));

    let folder = tempfile::tempdir().unwrap();
    write_files(folder.path(), &[("a.c", "")]);
    let error = Program::build(&Source::Path(folder.path().join("a.c")), &settings).unwrap_err();
    assert!(
        matches!(error, BuildError::Environment(text) if text.contains("`no-such-compiler`") && text.contains("gcc"))
    );
}

#[test]
fn commands_and_scripts_find_their_files() {
    let command = |words: &[&str]| {
        Program::build(
            &Source::Command(words.iter().map(OsString::from).collect()),
            &settings(),
        )
    };
    let program = command(&["sh", "-c", "head -c 9 Cargo.toml"]).unwrap();
    assert_run(&program, &[], "[package]", Ending::Exited(0));
    assert!(matches!(
        command(&["no-such-command"]),
        Err(BuildError::Environment(_))
    ));

    if super::build("a.py", "", &settings()).is_some() {
        check(
            "script",
            "#!/usr/bin/env python3\nprint(input('A: '))",
            &["x"],
            "A: |x\n",
        );
        let observed = run(&command(&["sh", "-c", "python3 -c 1/0"]).unwrap(), &[]);
        assert_eq!(
            observed.ending,
            Ending::Exception("ZeroDivisionError: division by zero".into())
        );
    }
}

#[test]
fn names_that_work_on_windows_and_macos() {
    check_folder(&[
        (
            "main.c",
            "#include <Stdio.h>\n#include \"Lib\\Say.h\"\n#include \"word.h\"\nint main() { say(); }",
        ),
        (
            "lib/say.h",
            "#include \"time.h\"\ntime_t now;\n#define say() puts(WORD)",
        ),
        ("lib/Time.h", "#error not the standard one"),
        ("inc/word.h", "#define WORD \"ok\""),
    ]);
    check_folder(&[
        ("main.py", "from wörter import first\nprint(first())"),
        (
            "wo\u{308}rter.py",
            "def first(): return open('Data/Words.txt', 'r+').read()",
        ),
        ("data/words.txt", "ok"),
    ]);
    check_folder(&[
        ("main.js", "console.log(require('./Word'))"),
        ("word.js", "module.exports = 'ok'"),
    ]);
}

#[test]
fn python_packages() {
    for import in [
        "from .words import WORD",
        "from game.words import WORD",
        "from words import WORD",
    ] {
        let main = format!("{import}\nif __name__ == '__main__': print(WORD)");
        check_folder(&[
            ("game/__init__.py", ""),
            ("game/main.py", &main),
            ("game/words.py", "WORD = 'ok'"),
        ]);
    }
    check_folder(&[
        ("main.py", "from . import words\nprint(words.WORD)"),
        ("words.py", "WORD = 'ok'"),
    ]);
    check_folder(&[
        ("a/ui/main.py", "from ..words import WORD\nprint(WORD)"),
        ("a/words.py", "WORD = 'ok'"),
    ]);
}

#[test]
fn java_modules_ask_for_nothing() {
    check_folder(&[
        (
            "src/module-info.java",
            "module m { requires org.junit.jupiter.api; }",
        ),
        (
            "src/p/Go.java",
            "package p; class Go { public static void main(String[] a) { System.out.println(\"ok\"); } }",
        ),
        (
            "src/p/Checks.java",
            "package p; import org.junit.jupiter.api.Test; class Checks {}",
        ),
    ]);
}

#[test]
fn go_and_csharp_projects() {
    check_folder(&[
        ("go.mod", "module lab\ngo 1.16"),
        (
            "main.go",
            "package main\nimport \"lab/say\"\nfunc main() { say.It(word) }",
        ),
        ("word.go", "package main\nconst word = \"ok\""),
        (
            "say/say.go",
            "package say\nimport \"fmt\"\nfunc It(s string) { fmt.Println(s) }",
        ),
    ]);
    check_folder(&[
        (
            "Program.cs",
            "class Program { static void Main() { Say.Ok(); } }",
        ),
        (
            "Say.cs",
            "class Say { public static void Ok() { System.Console.WriteLine(\"ok\"); } }",
        ),
        ("obj/Debug/Usings.g.cs", "global using global::System;"),
    ]);
}

#[test]
fn every_sample_works() {
    let settings = settings();
    for language in settings.languages.iter() {
        assert!(!language.sample.is_empty(), "{}", language.name);
        if let Err(error) = crate::process::sample::demand_working(language, &settings) {
            let is_absent = error.to_string().contains("; install ");
            assert!(is_absent && std::env::var_os("CI").is_none(), "{error}");
        }
    }
}

#[test]
fn paths_that_work_in_an_ide() {
    check_folder(&[
        ("lab/src/main.py", "print(open('word.txt').read())"),
        ("lab/src/word.txt", "ok"),
        ("lab/README.md", ""),
    ]);
    check_folder(&[
        (
            "main.py",
            "import os\nprint(open(os.path.join('data', 'word.txt')).read())",
        ),
        ("Data/Word.txt", "ok"),
    ]);
    check_folder(&[
        (
            "app/main.py",
            "from util.words import WORD\nif __name__ == '__main__': print(WORD)",
        ),
        ("util/words.py", "WORD = 'ok'"),
    ]);
}
