//! Nothing outlives its run, even when iospec is interrupted or killed.

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};

use super::{build, run, settings, transcript};
use crate::process::{Observation, Settings};

/// Leaves a daemon and an awkward folder, says where they are, and sleeps if it gets a line.
const LEAVES_A_MESS: &str = r#"
import os, sys, time
home = os.getcwd()
for _ in range(300):
    os.mkdir("d" * 50); os.chdir("d" * 50)
os.mkdir("closed", 0)
ours, theirs = os.pipe()
if os.fork() == 0:
    os.setsid()
    if os.fork() == 0:
        os.write(theirs, b"%d" % os.getpid())
        time.sleep(100)
    os._exit(0)
print(os.read(ours, 20).decode(), home, flush=True)
if sys.stdin.readline(): time.sleep(100)
"#;

/// Waits for the kernel to finish with a killed process, for far less time than the daemon sleeps.
fn dies(pid: &str) -> bool {
    (0..3000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        fs::read_to_string(format!("/proc/{pid}/stat")).map_or(true, |stat| stat.contains(") Z "))
    })
}

#[test]
fn daemons_and_files_go_with_the_run() {
    for observation in [Observation::Kernel, Observation::Fallback] {
        let Some(program) = build(
            "a.py",
            LEAVES_A_MESS,
            &Settings {
                observation,
                ..settings()
            },
        ) else {
            return;
        };
        let report = transcript(&run(&program, &[super::EOF]));
        let (daemon, folder) = report.lines().next().unwrap().split_once(' ').unwrap();
        assert!(dies(daemon) && !Path::new(folder).exists(), "{report}");
    }
}

/// Runs itself in a second process, which plays iospec and gets the signal.
#[test]
fn signals_leave_nothing_behind() {
    const ROLE: &str = "IOSPEC_TEST_AWAITS_SIGNAL";
    let Some(program) = build("a.py", LEAVES_A_MESS, &settings()) else {
        return;
    };
    if std::env::var_os(ROLE).is_some() {
        super::run_watching(&program, &["sleep"], |block| {
            eprint!("{}", String::from_utf8_lossy(block));
            true
        });
        unreachable!("an interrupted run is not reported");
    }
    for signal in [Signal::TERM, Signal::KILL] {
        let temporary = tempfile::tempdir().unwrap();
        let mut iospec = Command::new(std::env::current_exe().unwrap())
            .args(["--nocapture", "lifetime::signals_leave_nothing_behind"])
            .env(ROLE, "1")
            .env("TMPDIR", temporary.path())
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let report = BufReader::new(iospec.stderr.take().unwrap())
            .lines()
            .next()
            .unwrap()
            .unwrap();
        kill_process(Pid::from_child(&iospec), signal).unwrap();
        assert_eq!(iospec.wait().unwrap().signal(), Some(signal.as_raw()));
        let (daemon, _) = report.split_once(' ').unwrap();
        assert!(daemon.parse::<u32>().is_ok() && dies(daemon), "{report}");
        assert_eq!(
            fs::read_dir(temporary.path()).unwrap().count() == 0,
            signal != Signal::KILL
        );
    }
}
