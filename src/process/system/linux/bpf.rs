//! Compiles rules about system calls into a seccomp program.
//!
//! The kernel compiles and analyses the program anew for each run, so it is one short binary search.

use std::collections::BTreeMap;

use libc::{
    BPF_ABS, BPF_JEQ, BPF_JGE, BPF_JMP, BPF_JSET, BPF_LD, BPF_RET, BPF_W, c_long, sock_filter,
};

const ARCHITECTURE: u32 = if cfg!(target_arch = "x86_64") {
    0xC000_003E
} else {
    0xC000_00B7
};
/// Calls from this number on are newer than our rules, or belong to another ABI.
const FIRST_UNKNOWN: u32 = 463;

pub const ALLOW: u32 = libc::SECCOMP_RET_ALLOW;
pub const TRACE: u32 = libc::SECCOMP_RET_TRACE;

pub const fn fail(errno: i32) -> u32 {
    libc::SECCOMP_RET_ERRNO | errno as u32
}

/// A test of the low 32 bits of the argument with the given index.
#[derive(Clone, Copy, PartialEq)]
pub enum Test {
    Is(u32, u32),
    IsNot(u32, u32),
    Below(u32, u32),
    HasAny(u32, u32),
}

/// If all tests hold, the action is taken.
type Rule = (Vec<Test>, u32);

/// For each call, the first rule that holds decides. Without one, the call is allowed.
#[derive(Default)]
pub struct Rules(BTreeMap<u32, Vec<Rule>>);

impl Rules {
    pub fn add(&mut self, calls: &[c_long], tests: &[Test], action: u32) {
        for &call in calls {
            self.0
                .entry(call as u32)
                .or_default()
                .push((tests.to_vec(), action));
        }
    }

    pub fn compile(&self) -> Vec<sock_filter> {
        let unknown = [(Vec::new(), fail(libc::ENOSYS))];
        let mut ranges: Vec<(u32, &[Rule])> = (0..FIRST_UNKNOWN)
            .map(|call| (call, self.0.get(&call).map_or(&[][..], Vec::as_slice)))
            .collect();
        ranges.push((FIRST_UNKNOWN, &unknown));
        ranges.dedup_by_key(|(_, rules)| *rules);
        let mut program = vec![
            load(4),
            jump(BPF_JEQ, ARCHITECTURE, 1, 0),
            give(libc::SECCOMP_RET_KILL_PROCESS),
            load(0),
        ];
        program.extend(search(&ranges));
        program
    }
}

/// Finds the range, given by its first call, that the loaded number lies in.
fn search(ranges: &[(u32, &[Rule])]) -> Vec<sock_filter> {
    if let [(_, rules)] = ranges {
        return decide(rules);
    }
    let (low, high) = ranges.split_at(ranges.len() / 2);
    let low = search(low);
    [
        vec![jump(BPF_JGE, high[0].0, low.len(), 0)],
        low,
        search(high),
    ]
    .concat()
}

fn decide(rules: &[Rule]) -> Vec<sock_filter> {
    let mut code = Vec::new();
    for (tests, action) in rules {
        for (at, &test) in tests.iter().enumerate() {
            let next_rule = 2 * (tests.len() - at) - 1;
            let (argument, check) = match test {
                Test::Is(argument, value) => (argument, jump(BPF_JEQ, value, 0, next_rule)),
                Test::IsNot(argument, value) => (argument, jump(BPF_JEQ, value, next_rule, 0)),
                Test::Below(argument, value) => (argument, jump(BPF_JGE, value, next_rule, 0)),
                Test::HasAny(argument, bits) => (argument, jump(BPF_JSET, bits, 0, next_rule)),
            };
            code.extend([load(16 + 8 * argument), check]);
        }
        code.push(give(*action));
        if tests.is_empty() {
            return code;
        }
    }
    code.push(give(ALLOW));
    code
}

fn load(offset: u32) -> sock_filter {
    sock_filter {
        code: (BPF_LD | BPF_W | BPF_ABS) as u16,
        jt: 0,
        jf: 0,
        k: offset,
    }
}

fn give(action: u32) -> sock_filter {
    sock_filter {
        code: BPF_RET as u16,
        jt: 0,
        jf: 0,
        k: action,
    }
}

fn jump(comparison: u32, k: u32, if_true: usize, if_false: usize) -> sock_filter {
    let distance =
        |skipped| u8::try_from(skipped).expect("the rules are few enough for short jumps");
    sock_filter {
        code: (BPF_JMP | comparison) as u16,
        jt: distance(if_true),
        jf: distance(if_false),
        k,
    }
}
