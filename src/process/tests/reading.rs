//! Every way of reading gives the blocks that a person at a terminal would see.

use super::{EOF, assert_run, build, check, run, settings};
use crate::process::{Blind, Ending, Script};

const TWO: &[&str] = &["3", "4"];
const SUM: &str = "A: |B: |7\n";

#[test]
fn c_prompts_without_flushing() {
    let text = r#"#include <stdio.h>
        int main() { int a, b; printf("A: "); scanf("%d", &a); printf("B: "); scanf("%d", &b); printf("%d\n", a + b); }"#;
    check("a.c", text, TWO, SUM);
}

#[test]
fn python_prompts() {
    check(
        "a.py",
        "print(int(input('A: ')) + int(input('B: ')))",
        TWO,
        SUM,
    );
    check(
        "a.py",
        "import readline\nprint(int(input('A: ')) + int(input('B: ')))",
        TWO,
        SUM,
    );
}

#[test]
fn shell_prompts() {
    check(
        "a.sh",
        "printf debug >&2; read -p 'A: ' a; read -p 'B: ' b; echo $((a + b))",
        TWO,
        SUM,
    );
}

#[test]
fn java_scanner() {
    let text = r#"public class Sum { public static void main(String[] args) {
        var in = new java.util.Scanner(System.in);
        System.out.print("A: "); int a = in.nextInt();
        System.out.print("B: "); System.out.println(a + in.nextInt()); } }"#;
    check("handed in.java", text, TWO, SUM);
}

#[test]
fn node_echo_is_not_output() {
    let text = r#"const rl = require("readline").createInterface({ input: process.stdin, output: process.stdout });
        rl.question("A: ", a => rl.question("B: ", b => { console.log(`${+a + +b}`); rl.close(); }));"#;
    check("a.js", text, TWO, SUM);
}

#[test]
fn haskell_shows_only_flushed_prompts() {
    let text = "import System.IO\nmain = do\n putStr \"A: \"\n hFlush stdout\n a <- readLn\n putStr \"B: \"\n b <- readLn\n print (a + b)";
    check("a.hs", text, TWO, "A: ||B: 7\n");
}

#[test]
fn rust_shows_only_flushed_prompts() {
    let text = r#"fn main() { print!("A: "); let line = std::io::stdin().lines().next(); println!("{}", line.unwrap().unwrap()); }"#;
    check("1 a.rs", text, &["3"], "|A: 3\n");
}

#[test]
fn standard_error_is_output_only_as_a_prompt() {
    let text = r#"
import sys
sys.stderr.write("no line break")
input("Two\nlines:\n")
sys.stderr.write("before an empty prompt")
input()
open(0, closefd=False)
print("before a plain read", end="", file=sys.stderr, flush=True)
sys.stdin.readline()
"#;
    let Some(program) = build("a.py", text, &settings()) else {
        return;
    };
    assert_run(
        &program,
        &["1", "2", "3"],
        "Two\nlines:\n|||",
        Ending::Exited(0),
    );
    assert_eq!(
        run(&program, &["1", "2", "3"]).stderr,
        b"no line breakbefore an empty promptbefore a plain read"
    );
    check(
        "a.sh",
        "echo -n debug >&2; read a; echo debug >&2; read b; echo $a$b",
        TWO,
        "||34\n",
    );
}

#[test]
fn a_program_may_repeat_its_input() {
    check(
        "a.py",
        "import readline\nprint(input())\nprint(input())",
        TWO,
        "|3\n|4\n",
    );
    let text = r#"const rl = require("readline").createInterface({ input: process.stdin, output: process.stdout });
        rl.on("line", line => console.log(line));"#;
    check("a.js", text, &["é 3", "4", EOF], "|é 3\n|4\n|");
}

#[test]
fn other_names_for_the_terminal() {
    let lines = &["3", "4", EOF];
    check(
        "a.js",
        "process.stdout.write(require('fs').readFileSync('/dev/stdin'))",
        lines,
        "|||3\n4\n",
    );
    check(
        "a.js",
        "process.stdout.write(require('fs').readFileSync(0))",
        lines,
        "|||3\n4\n",
    );
    check(
        "a.py",
        "import os\nfor line in open(os.dup(0)): print(line, end='')",
        lines,
        "|3\n|4\n|",
    );
    check(
        "a.py",
        "import getpass\nprint(getpass.getpass('A: '), input('B: '))",
        TWO,
        "A: |\nB: |3 4\n",
    );
    check(
        "a.sh",
        "read a </dev/stdin; echo $a >/dev/stdout; echo debug >/dev/stderr",
        &["3"],
        "|3\n",
    );
}

#[test]
fn java_console_and_ready() {
    let text = r#"class Main { public static void main(String[] args) throws Exception {
        String a = System.console().readLine("A: ");
        char[] b = System.console().readPassword("B: ");
        System.out.print("C: ");
        while (System.in.available() == 0) Thread.sleep(1);
        System.out.println(a + b[0] + (char) System.in.read()); } }"#;
    check("Main.java", text, &["3", "4", "5"], "A: |B: |\nC: |345\n");
}

#[test]
fn polls_and_nonblocking_reads() {
    let text = r#"
import os, select, selectors, time
def take(): print(os.read(0, 99).decode(), end="")
select.select([0], [], []); take()
select.select([0], [], [], 5); take()
poll = select.poll(); poll.register(0, select.POLLIN); poll.poll(); take()
loop = selectors.EpollSelector(); loop.register(0, selectors.EVENT_READ); loop.select(); take()
while not select.select([0], [], [], 0)[0]: time.sleep(0.001)
take()
os.set_blocking(0, False); take()
"#;
    check(
        "a.py",
        text,
        &["1", "2", "3", "4", "5", "6"],
        "|1\n|2\n|3\n|4\n|5\n|6\n",
    );
}

#[test]
fn a_line_that_is_never_read_is_not_taken() {
    let text = "import select\nprint('a')\nselect.select([0], [], [])\nprint('b')";
    let Some(program) = build("a.py", text, &settings()) else {
        return;
    };
    for inputs in [&["1"], &[EOF]] {
        let observed = run(&program, inputs);
        assert_eq!(
            (observed.lines_taken, observed.end_of_input_taken),
            (0, false)
        );
        assert_eq!(observed.blocks, [b"a\nb\n"]);
    }
}

#[test]
fn timers_run_before_input_is_typed() {
    let text = r#"const rl = require("readline/promises").createInterface({ input: process.stdin, output: process.stdout });
        const pause = () => new Promise(done => setTimeout(done, 30));
        (async () => { await pause(); const a = await rl.question("A: "); await pause();
          const b = await rl.question("B: "); rl.close(); await pause(); console.log(`${+a + +b}`); })();"#;
    check("a.js", text, TWO, SUM);
}

#[test]
fn output_of_other_threads_and_processes_comes_first() {
    let text = r#"
import queue, sys, threading
lines = queue.Queue()
threading.Thread(target=lambda: [lines.put(l) for l in open(0, closefd=False)], daemon=True).start()
for _ in range(2):
    print(sum(range(100_000)) * 0, flush=True)
    print(lines.get(), end="", flush=True)
"#;
    check("a.py", text, TWO, "0\n|3\n0\n|4\n");
    check(
        "a.sh",
        "cat | while read x; do echo $x; done | cat",
        &["3", "4", EOF],
        "|3\n|4\n|",
    );
}

#[test]
fn a_thread_that_never_rests_does_not_block_input() {
    let text = r#"#include <pthread.h>
        #include <stdio.h>
        void *spin(void *none) { for (;;); }
        int main() { pthread_t t; int a, b; pthread_create(&t, 0, spin, 0); scanf("%d", &a); scanf("%d", &b); printf("%d\n", a + b); }"#;
    check("a.c", text, TWO, "||7\n");
}

#[test]
fn habits_from_other_systems() {
    let text = r#"#include <stdio.h>
        #include <stdlib.h>
        int main() { system("clear"); system("cls"); fflush(stdin); putchar(getchar()); getchar(); system("pause"); }"#;
    check("a.c", text, &["x"], "|x");
}

#[test]
fn any_line_arrives_whole() {
    let control: String = (0..32u8)
        .chain([127])
        .filter(|&byte| byte != b'\n')
        .map(char::from)
        .collect();
    let lines = [
        control.repeat(300),
        "é".repeat(5000),
        "x".repeat(4090),
        "x".repeat(4091),
        "x".repeat(4096),
        String::new(),
    ];
    let lines: Vec<&str> = lines.iter().map(String::as_str).collect();
    let expected: String = lines.iter().map(|line| format!("|{line}\n")).collect();
    for size in [1, 1024, 65536] {
        let text = format!(
            "#include <unistd.h>\nchar b[{size}]; int main() {{ for (int left = 6; left;) {{
                int n = read(0, b, sizeof b); if (n < 1) return 1; write(1, b, n); left -= b[n - 1] == 10; }} }}"
        );
        let Some(program) = build("a.c", &text, &settings()) else {
            return;
        };
        let observed = run(&program, &lines);
        assert_eq!(observed.ending, Ending::Exited(0));
        assert!(
            observed.blocks.join(&b'|') == expected.as_bytes(),
            "with reads of {size}"
        );
    }
}

#[test]
fn the_end_of_input_stays() {
    let text = "for _ in range(3):\n try: input('> ')\n except EOFError: print('end')";
    check("a.py", text, &[EOF], "> |end\n> end\n> end\n");
    check(
        "a.py",
        &format!("import readline\n{text}"),
        &[EOF],
        "> |end\n> end\n> end\n",
    );
}

#[test]
fn input_can_end_without_line_editing() {
    let text = "import System.IO\nmain = hSetBuffering stdin NoBuffering >> getContents >>= print . length";
    check("a.hs", text, &["ab", EOF], "||3\n");
    check(
        "a.sh",
        "while read -n1 c; do echo -n .; done",
        &["ab", EOF],
        "|...|",
    );
}

#[test]
fn blocks_keep_their_order_in_parallel_runs() {
    let text = r#"#include <stdio.h>
        int main() { int n; while (scanf("%d", &n) == 1) for (int i = 0; i < n; i++) puts("0123456789"); }"#;
    let Some(program) = build("a.c", text, &settings()) else {
        return;
    };
    let counts = (0..60).map(|round| round * 37 % 700);
    let lines: Vec<String> = counts.clone().map(|count| count.to_string()).collect();
    let expected: Vec<usize> = [0]
        .into_iter()
        .chain(counts.map(|count| count * 11))
        .chain([0])
        .collect();
    std::thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| {
                let observed = program.run(Script::typed(&mut Blind {
                    lines: &lines,
                    end_of_input: true,
                }));
                assert_eq!(
                    observed.blocks.iter().map(Vec::len).collect::<Vec<_>>(),
                    expected
                );
            });
        }
    });
}

#[test]
fn waiting_beyond_the_script() {
    let node =
        "require('readline').createInterface({ input: process.stdin }).on('line', console.log)";
    for (name, text) in [("a.py", "print(input())\ninput()"), ("a.js", node)] {
        let Some(program) = build(name, text, &settings()) else {
            continue;
        };
        assert_run(&program, &["x"], "|x\n", Ending::WaitsForInput);
    }
}

/// Reads two numbers key by key, with `on_key` and `on_enter` in C.
fn keyed(clears: &str, on_key: &str, on_enter: &str) -> String {
    format!(
        r#"#include <stdio.h>
        #include <termios.h>
        #include <unistd.h>
        int ask(char *prompt) {{
            struct termios before, keys; char key[3]; int n = 0;
            printf("%s", prompt); fflush(stdout);
            tcgetattr(0, &before); keys = before; keys.c_lflag &= ~ICANON; keys.c_iflag &= ~({clears});
            tcsetattr(0, TCSAFLUSH, &keys);
            while (read(0, key, 3) == 1 && *key != ({clears} ? '\r' : '\n')) {{ n = 10 * n + *key - '0'; {on_key}; fflush(stdout); }}
            tcsetattr(0, TCSAFLUSH, &before); {on_enter};
            return n;
        }}
        int main() {{ int a = ask("A: "); printf("%d\n", a + ask("B: ")); }}"#
    )
}

#[test]
fn keys_come_one_by_one_and_their_echo_is_no_output() {
    let redraws = r#"printf("\033[2K\033[0G%s%d", prompt, n)"#;
    for (clears, on_key, on_enter) in [
        ("ICRNL", "", ""),
        ("0", "", ""),
        ("ICRNL", "putchar(*key)", "puts(\"\")"),
        ("0", "putchar(*key)", "puts(\"\\r\")"),
        ("ICRNL", "putchar('*')", "puts(\"\")"),
        ("ICRNL", redraws, "puts(\"\")"),
    ] {
        check(
            "a.c",
            &keyed(clears, on_key, on_enter),
            &["120", "3"],
            "A: |B: |123\n",
        );
    }
    let comments = keyed("ICRNL", "putchar('!')", "");
    check("a.c", &comments, &["12", "3"], "A: |!!B: |!15\n");
}

#[test]
fn an_unbuffered_filter_keeps_the_output_that_is_expected() {
    let Some(program) = build(
        "a.c",
        &keyed("0", "putchar(*key)", "puts(\"\")"),
        &settings(),
    ) else {
        return;
    };
    let observed = super::run_expecting(&program, &["3", "4"], "3\nB: ");
    assert_eq!(super::transcript(&observed), "A: |3\nB: |7\n");
}

#[test]
fn the_terminal_says_where_its_cursor_is() {
    let text = r#"
import os, termios, tty
before = termios.tcgetattr(0)
tty.setcbreak(0); os.write(1, b"abc\x1b[6n"); place = os.read(0, 99)
termios.tcsetattr(0, termios.TCSANOW, before)
print(place[2:].decode(), "\x1b[6n")
print(input())
"#;
    check("a.py", text, &["x"], "abc1;4R \n|x\n");
}

#[test]
fn csharp_console() {
    let text = r#"using System; class Sum { static void Main() {
        Console.Write("A: "); int a = int.Parse(Console.ReadLine());
        Console.ForegroundColor = ConsoleColor.Red;
        Console.Write("B: "); Console.WriteLine(a + int.Parse(Console.ReadLine())); } }"#;
    check("a.cs", text, TWO, SUM);
    let mut with_editor = settings();
    with_editor
        .apply_toml("[language.csharp]\nenv = {}", "".as_ref())
        .unwrap();
    if let Some(program) = build("a.cs", text, &with_editor) {
        assert_run(&program, TWO, SUM, Ending::Exited(0));
    }
    let text = r#"using System; class Copy { static void Main() {
        for (string line; (line = Console.ReadLine()) != null;) Console.WriteLine(line); } }"#;
    check("a.cs", text, &["é 3", "", "4", EOF], "|é 3\n|\n|4\n|");
}

#[test]
fn go_scan() {
    let text = "package main\nimport \"fmt\"\nfunc main() { var a, b int\n\
        fmt.Print(\"A: \"); fmt.Scan(&a); fmt.Print(\"B: \"); fmt.Scan(&b); fmt.Println(a + b) }";
    check("a.go", text, TWO, SUM);
}

#[test]
fn ruby_gets() {
    check(
        "a.rb",
        "print 'A: '; a = gets.to_i; print 'B: '; puts a + gets.to_i",
        TWO,
        SUM,
    );
}
