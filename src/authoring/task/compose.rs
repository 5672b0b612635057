//! Writes the text of a random exercise, of roughly the difficulty asked for.

use std::collections::BTreeSet;

use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::parts::{Parts, SUMMARIES, THEMES, Theme};
use crate::ir::Builtin;

pub struct Composer {
    parts: Parts,
    level: u8,
    allowed: Option<BTreeSet<Builtin>>,
}

fn braced(head: &str, body: Vec<String>, tail: &str) -> Vec<String> {
    let body = body.into_iter().map(|line| format!("    {line}"));
    let (head, tail) = (format!("{head} {{"), format!("}}{tail}"));
    [head].into_iter().chain(body).chain([tail]).collect()
}

impl Composer {
    pub fn new(rng: ChaCha8Rng, level: u8, allowed: Option<BTreeSet<Builtin>>) -> Self {
        let mut parts = Parts {
            rng,
            theme: THEMES[0],
        };
        parts.theme = parts.pick(&THEMES);
        Self {
            parts,
            level,
            allowed,
        }
    }

    pub fn title(&self) -> &'static str {
        self.parts.theme.title
    }

    /// It may call a function that is not allowed, and then does not pass the checker.
    pub fn draft(&mut self) -> String {
        let is_nested = self.level == 5 || self.level == 4 && self.parts.chance(25);
        let body = match self.level {
            1 => self.single(),
            _ if is_nested => self.groups(),
            _ => self.series(),
        };
        let mut head = vec![format!("# {}", self.title())];
        if let Some(allowed) = self.allowed.as_ref().filter(|allowed| !allowed.is_empty()) {
            let names: Vec<_> = allowed.iter().map(|builtin| builtin.name()).collect();
            head.push(format!("allow {}", names.join(", ")));
        }
        head.push("option prompts = line\n".into());
        [head, body].concat().join("\n") + "\n"
    }

    fn read(&mut self, ending: &str) -> String {
        let Theme { item, most, .. } = self.parts.theme;
        let is_checked = self.level > 2 && self.parts.chance(40);
        let check = if is_checked {
            " else retry { write \"Invalid\" }"
        } else {
            ""
        };
        format!("read {item} : 1..{most}{check}{ending}")
    }

    fn single(&mut self) -> Vec<String> {
        let decisions = self.parts.between(1, 2);
        [vec![self.read("")], self.parts.rule(decisions)].concat()
    }

    /// At most so many different ones. Without `is_filled`, the list may be empty.
    fn summaries(&mut self, most: i64, list: &str, is_filled: bool) -> Vec<String> {
        let count = if self.allowed.as_ref().is_some_and(BTreeSet::is_empty) {
            0
        } else {
            self.parts.between(0, most)
        };
        let mut kinds: Vec<_> = (0..if is_filled { SUMMARIES } else { 3 }).collect();
        kinds.shuffle(&mut self.parts.rng);
        // The first has numbers of its own, which gives a batch its variety.
        kinds.sort_by_key(|kind| *kind >= 3);
        kinds[1..].shuffle(&mut self.parts.rng);
        let name = &self.parts.theme.item[..1];
        kinds
            .into_iter()
            .take(count as usize)
            .map(|kind| self.parts.summary(kind, list, name))
            .collect()
    }

    /// What is said of each value. There is something if nothing else uses the values.
    fn reaction(&mut self, is_needed: bool) -> Vec<String> {
        if !is_needed && self.parts.chance(50) {
            return Vec::new();
        }
        let decisions = self.parts.between(0, 2);
        self.parts.rule(decisions)
    }

    fn series(&mut self) -> Vec<String> {
        let Theme { item, most, .. } = self.parts.theme;
        let (kind, history) = (self.parts.between(0, 3), format!("{item}_A"));
        let may_sum = (self.allowed.as_ref()).is_none_or(|it| it.contains(&Builtin::Sum));
        let kind = if kind == 3 && !may_sum { 0 } else { kind };
        let summaries = self.summaries(i64::from(self.level) - 1, &history, kind == 0 || kind == 3);
        let reaction = self.reaction(summaries.is_empty());
        let (head, ending, tail) = match kind {
            0 => ("for i in 1..count", "", String::new()),
            1 => ("loop", " on blank exit", String::new()),
            2 => ("loop", " on eof exit", String::new()),
            _ => {
                let goal = self.parts.between(most / 10, most * 3 / 10) * 10;
                ("repeat", "", format!(" until sum({history}) >= {goal}"))
            }
        };
        let count = Vec::from_iter((kind == 0).then(|| "read count : 1..10".into()));
        let body = [vec![self.read(ending)], reaction].concat();
        [count, braced(head, body, &tail), summaries].concat()
    }

    fn groups(&mut self) -> Vec<String> {
        let Theme { item, group, .. } = self.parts.theme;
        let own = self.summaries(2, &format!("{item}_A[-size:]"), true);
        let overall = self.summaries(2, &format!("{item}_A"), true);
        let reaction = self.reaction(own.is_empty());
        let body = [vec![self.read("")], reaction].concat();
        let inner = braced("for i in 1..size", body, "");
        let heading = format!("write \"End of {group} {{{group}}}\"");
        let body = [vec!["read size : 1..5".into()], inner, own, vec![heading]].concat();
        let outer = braced(&format!("for {group} in 1..groups"), body, "");
        [vec!["read groups : 1..4".into()], outer, overall].concat()
    }
}
