//! Random reads. Each set has values whatever came before.

use super::{Author, Ty};

impl Author {
    pub(super) fn read(&mut self) {
        self.read_with("");
    }

    /// A read of any form, ending with the given `on … exit` clauses.
    pub(super) fn read_with(&mut self, exits: &str) {
        if !self.whole || (exits.is_empty() && self.chance(35)) {
            let name = self.variable(Ty::Int);
            return self.read_int(name);
        }
        let mut names = Vec::new();
        let mut fields = Vec::new();
        let count = self.pick(&[1, 1, 1, 2, 3]);
        for position in 1..=count {
            let last = position == count;
            let ty = if last {
                self.any_type()
            } else {
                self.scalar_type()
            };
            let name = self.variable(ty);
            if names.iter().all(|(other, _)| other != name) {
                fields.push(format!("{name} : {}", self.set(ty, last)));
                names.push((name.to_string(), ty));
            }
        }
        let mut head = format!("read {}", fields.join(", "));
        if self.chance(20) {
            let (name, ty) = self.pick(&names);
            head += &match ty {
                Ty::Int => format!(" where {name} % 5 != 2"),
                Ty::Real => format!(" where {name} != 1.5"),
                Ty::Bool => String::new(),
                _ => format!(" where len({name}) != 7"),
            };
        }
        self.clauses(head, exits);
        self.values.extend(names);
    }

    /// A read whose set holds several integers in a row, so that it can end any loop.
    pub(super) fn read_int(&mut self, name: &'static str) {
        let set = self.pick(&["int", "nat", "1..9", "-5..5", "0..100", "..20", "-3.."]);
        let mut head = format!("read {name} : {set}");
        if self.chance(12) {
            head += &format!(" where {name} != {}", self.between(0, 4));
        }
        self.clauses(head, "");
        self.values.push((name.into(), Ty::Int));
    }

    /// A variable of this type, which the caller must go on to read.
    pub(super) fn variable(&mut self, ty: Ty) -> &'static str {
        let name = self.pick(match ty {
            Ty::Int => &["x", "y", "n", "type", "sum"][..],
            Ty::Real => &["price", "Weight"],
            Ty::Bool => &["flag"],
            Ty::Text => &["w", "line", "größe"],
            Ty::Ints => &["xs", "digits"],
            Ty::Reals => &["amounts"],
            Ty::Texts => &["words"],
        });
        if !self.histories.contains(&(name, ty)) {
            self.histories.push((name, ty));
        }
        name
    }

    fn set(&mut self, ty: Ty, last: bool) -> String {
        let spaces = last && self.chance(40);
        let template = self.pick(match ty {
            Ty::Int => &[
                "int",
                "1..12",
                "-20..20",
                "one of [1, 5, -3]",
                "$i % 3..9",
                "one of [0] + $I",
            ][..],
            Ty::Real => &["-50.0..50.0", "0.0..10.0", "one of [0.5, 2.25]"],
            Ty::Bool => &["bool"],
            Ty::Text if spaces => &[
                "line",
                "one of [\"a b\", \"é\"]",
                "re\"[a-c]+( [0-9]{2})?\"",
            ],
            Ty::Text => &["word", "one of [\"yes\", \"no\"]", "re\"(ab|c)*[x-z]\""],
            Ty::Ints => &[
                "list of -9..9",
                "list[1 + $i % 3] of 0..50",
                "list[0..3] of one of [1, 2]",
            ],
            Ty::Reals => &["list[1..4] of -9.0..9.0"],
            Ty::Texts => &["list of word", "list[2] of re\"[a-f]{1,3}\""],
        });
        self.fill(template, 0)
    }

    fn clauses(&mut self, mut head: String, exits: &str) {
        if self.whole && self.chance(25) {
            let prompt = self.pick(&[
                " prompt \"Value: \"",
                " prompt? \"> \"",
                " prompt \"No. {$i}\"",
                " prompt ... \"next\" ...",
                " prompt ...+",
            ]);
            head += &self.fill(prompt, 0);
        }
        if self.whole && self.chance(25) {
            head += self.pick(&[" else retry", " else retry", " else abort"]);
            if self.chance(50) {
                self.block(&head, |author| author.output(1));
                head = exits.trim_start().into();
                return self.line(&head);
            }
        }
        self.line(&(head + exits));
    }
}
