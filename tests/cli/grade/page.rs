//! `report.html` in a real browser.

use std::process::Command;

use super::grade;
use crate::support::doubling::{self, RIGHT, SQUARES};
use crate::support::{has_tool, in_repository};

#[test]
fn the_page_sorts_filters_and_keeps_text_as_text() {
    if !has_tool("chromium") {
        return;
    }
    let markup = "</div></script><img src=x onerror=\"document.title=1\"><b id=made>";
    let read = |name| std::fs::read(in_repository("tests/cli/grade").join(name)).unwrap();
    let folder = (doubling::folder().with("class/Zoë.sh", SQUARES))
        .with("class/ada.sh", RIGHT)
        .with("class/bo.sh", SQUARES)
        .with(
            "class/<i id=made>.sh",
            format!("read x\necho '{markup}' | tee /dev/stderr"),
        )
        .with("class/cy/<u id=made>.txt", "x")
        .with("visit.js", read("visit.js"))
        .with(
            "visit.html",
            "<iframe src=out/report.html></iframe><script src=visit.js></script>",
        );
    grade(&folder, "class", &[]).expect_status(1);

    let mut browser = Command::new("chromium");
    browser.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--allow-file-access-from-files",
        "--dump-dom",
    ]);
    // As root, it does not start otherwise.
    browser.args(
        rustix::process::geteuid()
            .is_root()
            .then_some("--no-sandbox"),
    );
    browser.arg(format!(
        "--user-data-dir={}/profile",
        folder.path().display()
    ));
    let output = browser
        .arg(folder.path().join("visit.html"))
        .output()
        .unwrap();
    let page = String::from_utf8_lossy(&output.stdout);
    let seen = page
        .split_once("<pre>")
        .and_then(|(_, rest)| rest.split_once("</pre>"));
    let seen = seen.unwrap_or_else(|| panic!("{output:?}")).0;
    let expected = "\
title: Results for task.ios
elements made by students: 0
transcript: </div></script><img src=x onerror=\"document.title=1\"><b id=made>
bars: 1 0 0 0 2 0 0 0 0 0 1
shared: bo, Zoë
at first: <i id=made>, ada, bo, cy, Zoë
by score: cy, <i id=made>, bo, Zoë, ada
by score again: ada, bo, Zoë, <i id=made>, cy
failed: bo, Zoë, <i id=made>
zoe: Zoë
after a link: ada, bo, Zoë, <i id=made>, cy
open: bo";
    assert_eq!(seen.replace("&lt;", "<").replace("&gt;", ">"), expected);
}
