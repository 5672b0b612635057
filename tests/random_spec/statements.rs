//! Random statements. Every loop reads in each round and has a way out that inputs can reach.

use super::{Author, Ty};

impl Author {
    pub(super) fn body(&mut self) {
        if self.chance(80) {
            self.read();
        }
        self.statements(2, false);
        // No read may follow the end of input, so such a loop comes last.
        if self.whole && self.chance(15) {
            self.block("loop", |author| {
                let exits = author.pick(&[" on eof exit", " on eof exit on blank exit"]);
                author.read_with(exits);
                author.output(1);
            });
        }
        self.write();
    }

    fn statements(&mut self, depth: u32, in_loop: bool) {
        for _ in 0..self.between(1, depth as i32 + 1) {
            match self.between(0, if depth == 0 { 6 } else { 13 }) {
                0 | 1 => self.read(),
                2..=4 => self.write(),
                5 => self.binding(),
                6 if in_loop => self.leave("exit"),
                6 if self.whole => self.leave("stop"),
                6 => self.write(),
                7 | 8 => self.branch(|author| author.statements(depth - 1, in_loop)),
                9 => self.read_in_both_branches(),
                10 if self.whole => self.each(|author| author.statements(depth - 1, true)),
                _ => self.repetition(depth - 1),
            }
        }
    }

    /// What an `else` block may hold.
    pub(super) fn output(&mut self, depth: u32) {
        match self.between(0, if depth == 0 { 2 } else { 5 }) {
            3 => self.branch(|author| author.output(depth - 1)),
            4 => self.each(|author| author.output(depth - 1)),
            5 => {
                self.binding();
                self.write();
            }
            _ => self.write(),
        }
    }

    pub(super) fn binding(&mut self) {
        let (name, ty) = (self.name(&["k", "bestSoFar"]), self.any_type());
        let value = self.term(ty, 2);
        self.line(&format!("let {name} = {value}"));
        self.values.push((name, ty));
    }

    pub(super) fn block(&mut self, head: &str, inside: impl FnOnce(&mut Self)) {
        self.line(&format!("{head} {{"));
        self.indent += 1;
        self.scoped(inside);
        self.indent -= 1;
        self.line("}");
    }

    fn leave(&mut self, keyword: &str) {
        let condition = self.term(Ty::Bool, 1);
        self.block(&format!("if {condition}"), |author| {
            if author.chance(40) {
                author.write();
            }
            author.line(keyword);
        });
    }

    fn branch(&mut self, inside: impl Fn(&mut Self)) {
        for (keyword, percent) in [("if", 100), ("else if", 25)] {
            if self.chance(percent) {
                let condition = self.term(Ty::Bool, 2);
                self.block(&format!("{keyword} {condition}"), &inside);
            }
        }
        if self.chance(60) {
            self.block("else", &inside);
        }
    }

    fn read_in_both_branches(&mut self) {
        let condition = self.term(Ty::Bool, 1);
        let name = self.variable(Ty::Int);
        for head in [format!("if {condition}"), "else".into()] {
            self.block(&head, |author| author.read_int(name));
        }
        self.values.push((name.into(), Ty::Int));
    }

    fn each(&mut self, inside: impl FnOnce(&mut Self)) {
        let ty = self.pick(&[Ty::Int, Ty::Int, Ty::Text]);
        let items = match ty {
            Ty::Int if self.chance(50) => self.fill("1..$i % 4", 0),
            Ty::Int => self.fill("($I)[:3]", 1),
            _ if self.chance(50) => self.fill("($t)[:3]", 1),
            _ => self.fill("($T)[-2:]", 1),
        };
        let name = self.name(&["i", "item"]);
        self.block(&format!("for {name} in {items}"), |author| {
            author.values.push((name.clone(), ty));
            inside(author);
        });
    }

    fn repetition(&mut self, depth: u32) {
        if self.whole && self.chance(15) {
            return self.block("loop", |author| {
                author.read_with(" on blank exit");
                author.statements(depth, true);
            });
        }
        let name = self.variable(Ty::Int);
        let rounds = self.between(1, 4);
        let round = |author: &mut Self| {
            if author.chance(30) {
                author.write();
            }
            author.read_int(name);
            author.statements(depth, true);
        };
        match self.between(0, 4) {
            0 => self.block(&format!("while len({name}_A) < {rounds}"), round),
            1 => self.block("loop", |author| {
                author.line(&format!("if len({name}_A) >= {rounds} {{ exit }}"));
                round(author);
            }),
            2 => {
                self.block("repeat", round);
                let until = self.pick(&["@ % 2 == 0", "len(@_A) > 2", "sum(@_A) % 3 != 1"]);
                self.line(&format!("until {}", until.replace('@', name)));
            }
            3 => self.block("loop", |author| {
                author.read_int(name);
                author.line(&format!("if {name} % 3 == 0 {{ exit }}"));
                author.statements(depth, true);
            }),
            _ => self.block("loop", |author| {
                round(author);
                author.line(&format!("if {name} % 2 == 0 {{ }} else {{ exit }}"));
            }),
        }
    }

    fn write(&mut self) {
        let keyword = if self.chance(15) { "write?" } else { "write" };
        let mut patterns = self.pattern();
        if self.chance(15) {
            patterns += &format!(" | {}", self.pattern());
        } else if self.whole && self.chance(10) {
            let template = self.pick(&[
                "one of [$i, $i]",
                "one of [\"some\"] + $T",
                "... \"yes\" ... without \"no\", \"Result\"",
                "...+ 1 ... without 2, [3, 4]",
            ]);
            patterns = self.fill(template, 1);
        }
        self.line(&format!("{keyword} {patterns}"));
    }

    fn pattern(&mut self) -> String {
        if !self.whole || self.chance(50) {
            let ty = self.scalar_type();
            return self.term(ty, 3);
        }
        let template = self.pick(&[
            "... $i ...",
            "... $t ...",
            "...+ $i",
            "$i ... $i",
            "\"Got\" ...+ $r ...",
            "...",
            "...+",
            "\"{$i} and {$t}\"",
            "\"mean {$r:.2}, \\{{$b}\\}\"",
            "\"{$r} units\"",
            "\"[{$i:>5}|{$t:<6}|{$i:03}]\"",
        ]);
        self.fill(template, 2)
    }
}
