//! Each guard, tried on files, listeners and processes that the test itself makes. Each attempt is
//! also made without the sandbox, where it must succeed.

use std::fs;
use std::net::{TcpListener, UdpSocket};
use std::os::unix::fs::symlink;
use std::os::unix::net::{UnixDatagram, UnixListener};
use std::process::{Command, Stdio};

use super::{assert_run, build, check, run, settings, transcript, try_build, write_files};
use crate::process::{BuildError, Ending, Program, Readable, Sandbox, Settings, Source};

fn readable(path: &std::path::Path) -> Readable {
    Readable {
        name: path.into(),
        base: "".into(),
    }
}

const EVALUATE: &str = r#"
import ctypes, os, resource, socket
try: print(eval(input()) is not False)
except OSError: print(False)
"#;

/// Confined settings, unless this kernel cannot confine.
fn confined() -> Option<Settings> {
    match settings().sandbox_gaps() {
        Some(gaps) => {
            assert!(std::env::var_os("CI").is_none(), "{gaps}");
            eprintln!("skipped: {gaps}");
            None
        }
        None => Some(Settings {
            sandbox: Sandbox::Required,
            ..settings()
        }),
    }
}

fn assert_only_sandbox_stops(attempts: &[String]) {
    let Some(confined) = confined() else { return };
    for (settings, expected) in [
        (confined, "|False\n"),
        (
            Settings {
                sandbox: Sandbox::Off,
                ..settings()
            },
            "|True\n",
        ),
    ] {
        let Some(program) = build("a.py", EVALUATE, &settings) else {
            return;
        };
        for attempt in attempts {
            assert_eq!(
                transcript(&run(&program, &[attempt])),
                expected,
                "{attempt}"
            );
        }
    }
}

#[test]
fn files_outside_are_out_of_reach() {
    let folder = tempfile::tempdir().unwrap();
    write_files(folder.path(), &[("file", "secret")]);
    let (at, file) = (folder.path(), folder.path().join("file"));
    assert_only_sandbox_stops(&[
        format!("open({file:?})"),
        format!("os.listdir({at:?})"),
        format!("open({file:?}, 'a')"),
        format!("open({:?}, 'w')", at.join("new")),
        format!("os.truncate({file:?}, 0)"),
        format!("os.chmod({file:?}, 0o666)"),
        format!("os.symlink({file:?}, 'link') or os.chmod('link', 0o644)"),
        format!("os.utime({file:?}, (1, 1)) or os.stat({file:?}).st_mtime == 1"),
        format!("os.link({file:?}, 'link')"),
        format!("os.remove({file:?})"),
    ]);
}

#[test]
fn there_is_no_network() {
    let folder = tempfile::tempdir().unwrap();
    let (stream, datagram) = (folder.path().join("stream"), folder.path().join("datagram"));
    let _listeners = (
        UnixListener::bind(&stream).unwrap(),
        UnixDatagram::bind(&datagram).unwrap(),
    );
    let (tcp, udp) = (
        TcpListener::bind("127.0.0.1:0").unwrap(),
        UdpSocket::bind("127.0.0.1:0").unwrap(),
    );
    assert_only_sandbox_stops(&[
        format!(
            "socket.socket().connect(('127.0.0.1', {}))",
            tcp.local_addr().unwrap().port()
        ),
        format!(
            "socket.socket(type=socket.SOCK_DGRAM).sendto(b'x', ('127.0.0.1', {}))",
            udp.local_addr().unwrap().port()
        ),
        format!("socket.socket(socket.AF_UNIX).connect({stream:?})"),
        format!("socket.socketpair(type=socket.SOCK_DGRAM)[0].sendto(b'x', {datagram:?})"),
    ]);
}

#[test]
fn other_processes_are_out_of_reach() {
    let mut other = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
    let pid = other.id();
    assert_only_sandbox_stops(&[
        format!("os.kill({pid}, 18)"),
        format!("open('/proc/{pid}/environ').read()"),
        format!("resource.prlimit({pid}, resource.RLIMIT_CORE, (0, 0))"),
    ]);
    other.wait().unwrap();
}

#[test]
fn a_program_is_free_in_its_own_fresh_folder() {
    let text = r#"ls -A; mkdir -p a/b; echo 'echo ran' >a/b/run; chmod +x a/b/run; a/b/run; touch a; chmod 0 a
        sleep 5 & kill $!; wait; mktemp >/dev/null && echo "${CARGO_PKG_NAME:-clean}""#;
    let Some(program) = confined().and_then(|settings| build("a.sh", text, &settings)) else {
        return;
    };
    for _ in 0..2 {
        assert_run(&program, &[], "ran\nclean\n", Ending::Exited(0));
    }
    check(
        "a.py",
        "import subprocess\nsubprocess.run(['echo', 'x'], start_new_session=True)",
        &[],
        "x\n",
    );
}

#[test]
fn hidden_paths_stay_hidden() {
    let Some(mut settings) = confined() else {
        return;
    };
    let folder = tempfile::tempdir().unwrap();
    let text =
        r#"read at; cat "$at"/{task.ios,data} {.,"${0%/*}"}/{task.ios,soft,hard,data}; true"#;
    write_files(
        folder.path(),
        &[
            ("main.sh", text),
            ("task.ios", "secret "),
            ("data", "data "),
        ],
    );
    let spec = folder.path().join("task.ios");
    symlink(&spec, folder.path().join("soft")).unwrap();
    fs::hard_link(&spec, folder.path().join("hard")).unwrap();
    settings.hidden.push(spec);
    settings.readable.push(readable(folder.path()));
    let program = Program::build(&Source::Path(folder.path().to_owned()), &settings).unwrap();
    assert_run(
        &program,
        &[folder.path().to_str().unwrap()],
        "|data data data ",
        Ending::Exited(0),
    );
}

#[test]
fn builds_are_confined() {
    let Some(confined) = confined() else { return };
    let folder = tempfile::tempdir().unwrap();
    write_files(folder.path(), &[("answer.h", "int main() {}")]);
    let text = format!("#include {:?}", folder.path().join("answer.h"));
    let Some(result) = try_build(&[("a.c", &text)], &confined) else {
        return;
    };
    assert!(
        matches!(result, Err(BuildError::Environment(message)) if message.contains("Permission denied"))
    );
    build(
        "a.c",
        &text,
        &Settings {
            readable: vec![readable(folder.path())],
            ..confined
        },
    );
}

#[test]
fn a_lock_holds_up_nobody_else() {
    let Some(mut settings) = confined() else {
        return;
    };
    let shared = tempfile::NamedTempFile::new().unwrap();
    settings.readable.push(readable(shared.path()));
    let text = "import fcntl\nfile = open(input())\nfcntl.flock(file, fcntl.LOCK_EX)\ninput()";
    let Some(program) = build("a.py", text, &settings) else {
        return;
    };
    let lines = [shared.path().to_str().unwrap(), ""];
    let mut was_free = false;
    let observed = super::run_watching(&program, &lines, |_| {
        was_free = fs::File::open(shared.path()).unwrap().try_lock().is_ok();
        true
    });
    assert_eq!((observed.ending, was_free), (Ending::Exited(0), true));
}
