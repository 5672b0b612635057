//! The time from an edit to its syntax and type diagnostics, through the real server.

mod support;

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/cli/lsp/client.rs"]
mod client;

use std::time::Instant;

use client::Client;
use support::Table;

const EDITS: usize = 41;

/// Ten lines, with names of their own.
fn section(number: usize) -> String {
    r#"fn clock@(minutes: int) = "{minutes // 60}:{minutes % 60:02}"
read n@ : 0..9 prompt "How many? " else retry { write "Between 0 and 9, please." }
while len(x@_A) < n@ {
    read x@ : 0..1439 where x@ not in x@_A  # No time twice.
}
let late@ = [v for v in x@_A if v > 720 and v % 5 == 0]
if len(late@) > 0 {
    write "Latest: {clock@(max(late@))}"
} else { write ... "none" ... without "latest" }
write? sum(x@_A) / max(n@, 1)
"#
    .replace('@', &number.to_string())
}

/// The median, in milliseconds. A spec without errors also starts a search in the background.
fn latency(lines: usize, last_line: &str, diagnostics: usize) -> f64 {
    let text: String = (0..lines / 10).map(section).collect();
    let mut client = Client::start();
    let edit = |number| {
        let (text, start) = (format!("{text}{last_line} + {number}\n"), Instant::now());
        let found = client.set_text(&text);
        let time = start.elapsed();
        assert_eq!(found.as_array().map(Vec::len), Some(diagnostics), "{found}");
        time
    };
    let mut times: Vec<_> = (0..EDITS).map(edit).collect();
    times.sort();
    times[EDITS / 2].as_secs_f64() * 1000.0
}

fn main() {
    let mut table = Table::new();
    for (name, line, diagnostics) in [
        ("correct", "write 1", 0),
        ("type error", "write true", 1),
        ("syntax error", "write (1", 1),
    ] {
        let [small, large] = [500, 5000].map(|lines| latency(lines, line, diagnostics));
        table.figure(&format!("{name}, 500 lines"), "ms", Some(20.0), || small);
        table.figure(&format!("{name}, 5000 lines"), "ms", None, || large);
        table.figure(&format!("{name}, 5000 / 500"), "x", Some(12.0), || {
            large / small
        });
    }
    table.finish();
}
