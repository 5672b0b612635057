//! Each limit, broken by a program that would stop by itself.

use std::time::Duration;

use super::{EOF, assert_run, build, run, settings};
use crate::process::{Ending, Limit, Limits, Observation, Settings, Timeout};

fn tight() -> Settings {
    let limits = Limits {
        startup: Some(Duration::ZERO),
        cpu: Duration::from_millis(300),
        wall: Some(Duration::from_millis(300)),
        output_bytes: 1000,
        memory_bytes: 128 << 20,
        processes: 20,
        file_bytes: 1 << 20,
    };
    Settings {
        limits,
        ..settings()
    }
}

const C: &str = r#"#include <stdio.h>
    #include <stdlib.h>
    #include <string.h>
    #include <time.h>
    #include <unistd.h>
    void spin(int ms) { while (clock() < ms * 1000L); }
    void fill(int mb) { memset(malloc(mb << 20), 1, mb << 20); }
    void save(int n, int kb) { char name[9]; sprintf(name, "%d", n); FILE *f = fopen(name, "w"); fwrite(calloc(kb, 1024), kb, 1024, f); fclose(f); }
    int main(int count, char **words) { switch (getchar()) {
        case 'c': spin(3000); break;
        case 'C': for (int i = 0; i < 3; i++) if (!fork()) { spin(200); _exit(0); } while (wait(0) > 0); break;
        case 's': sleep(5); break;
        case 'o': for (int i = 0; i < 1001; i++) putchar('x'); break;
        case 'O': for (int i = 0; i < 1000; i++) putchar('x'); break;
        case 'e': for (int i = 0; i < 2000; i++) fprintf(stderr, "%999d\n", i); break;
        case 'm': fill(160); break;
        case 'M': for (int i = 0; i < 3; i++) if (!fork()) { fill(50); sleep(5); _exit(0); } wait(0); break;
        case 'S': fill(50); for (int i = 0; i < 4; i++) if (!fork()) { usleep(50000); _exit(0); } wait(0); break;
        case 'p': for (int i = 0; i < 30; i++) if (!fork()) { sleep(5); _exit(0); } wait(0); break;
        case 'z': for (int i = 0; i < 30; i++) if (!fork()) _exit(0); else usleep(1000); break;
        case 'P': for (int i = 0; i < 30; i++) if (!fork()) _exit(0); else wait(0); break;
        case 'f': save(0, 1025); break;
        case 'F': for (int i = 0; i < 6; i++) save(i, 1000); break;
    } }"#;

#[test]
fn each_limit_has_its_own_ending() {
    for observation in [Observation::Kernel, Observation::Fallback] {
        let mut settings = Settings {
            observation,
            ..tight()
        };
        let Some(program) = build("a.c", C, &settings) else {
            return;
        };
        for (input, ending) in [
            ("c", Timeout::Cpu),
            ("C", Timeout::Cpu),
            ("s", Timeout::Wall),
        ] {
            assert_eq!(
                run(&program, &[input]).ending,
                Ending::Timeout(ending),
                "{input}, {observation:?}"
            );
        }
        (settings.limits.cpu, settings.limits.wall) = (Duration::from_secs(20), None);
        let program = build("a.c", C, &settings).unwrap();
        for (inputs, ending) in [
            ("o", Ending::Limit(Limit::Output)),
            ("mM", Ending::Limit(Limit::Memory)),
            ("pz", Ending::Limit(Limit::Processes)),
            ("fF", Ending::Limit(Limit::FileSize)),
            ("OeSP", Ending::Exited(0)),
        ] {
            for input in inputs
                .chars()
                .filter(|&input| input != 'z' || observation == Observation::Kernel)
            {
                let observed = run(&program, &[&input.to_string()]);
                assert_eq!(observed.ending, ending, "{input}, {observation:?}");
                assert!(observed.blocks.concat().len() <= 1000 && observed.stderr.len() <= 4096);
            }
        }
    }
}

#[test]
fn a_runtime_cannot_hide_a_file_that_is_too_large() {
    let text = "try: open('f', 'wb').write(bytes(2 << 20))\nexcept OSError: pass";
    let Some(program) = build("a.py", text, &tight()) else {
        return;
    };
    assert_run(&program, &[], "", Ending::Limit(Limit::FileSize));
}

#[test]
fn start_up_is_not_counted() {
    let mut settings = tight();
    settings
        .apply_toml("[language.c]\nstartup-seconds = 2", "".as_ref())
        .unwrap();
    let text = "#include <time.h>\nint main() { while (clock() < 500000); if (getchar() == 'x') while (clock() < 1500000); }";
    let Some(program) = build("a.c", text, &settings) else {
        return;
    };
    assert_run(&program, &[""], "|", Ending::Exited(0));
    assert_run(&program, &["x"], "|", Ending::Timeout(Timeout::Cpu));
}

#[test]
fn garbage_does_not_count_as_memory_in_use() {
    let text = r#"class A { static byte[] last; public static void main(String[] a) {
        for (int i = 0; i < 1000; i++) last = new byte[1 << 20];
        System.out.print("done");
        var kept = new java.util.ArrayList<byte[]>();
        for (int i = 0; i < 1000; i++) kept.add(new byte[1 << 20]); } }"#;
    let mut settings = settings();
    settings.limits.memory_bytes = 200 << 20;
    settings.limits.cpu = Duration::from_secs(20);
    let Some(program) = build("A.java", text, &settings) else {
        return;
    };
    assert_run(&program, &[], "done", Ending::Limit(Limit::Memory));
}

#[test]
fn reading_on_after_the_end_is_a_timeout() {
    let text = "int main() { char c; for (int i = 0; i < 20000; i++) read(0, &c, 1); }";
    let Some(program) = build("a.c", text, &settings()) else {
        return;
    };
    assert_run(
        &program,
        &[EOF],
        "|",
        Ending::Timeout(Timeout::ReadsAfterEnd),
    );
}

#[test]
fn start_up_has_a_limit_of_its_own() {
    let mut settings = tight();
    settings.limits.startup = Some(Duration::from_millis(700));
    let text = "#include <stdio.h>\n#include <time.h>\nint main() { while (clock() < 600000);
        if (getc(fopen(\"/dev/stdin\", \"r\")) == 'x') for (;;); }";
    let Some(program) = build("a.c", text, &settings) else {
        return;
    };
    let ending = |program: &crate::process::Program, line: &str, at_once: bool| {
        if at_once {
            program
                .run(crate::process::Script::piped(&[line.into()]))
                .ending
        } else {
            super::run(program, &[line]).ending
        }
    };
    let stuck = build("a.c", "int main() { for (;;); }", &settings).unwrap();
    for at_once in [false, true] {
        assert_eq!(ending(&program, "", at_once), Ending::Exited(0));
        assert_eq!(
            ending(&program, "x", at_once),
            Ending::Timeout(Timeout::Cpu)
        );
        assert_eq!(
            ending(&stuck, "", at_once),
            Ending::Timeout(Timeout::Startup)
        );
    }
}
