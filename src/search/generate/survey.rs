//! What can be learnt about a spec without running it, to guide the search.

use std::ops::BitOr;

use regex_syntax::hir::{Hir, HirKind};

use crate::ir::{
    Arithmetic, Builtin, Clause, Length, Piece, Read, Regex, Set, Site, Spec, Statement,
    StatementKind, Term, TermKind, Type, Value, VariableId,
};
use crate::semantics::Decision;

/// The most literals of each type that are spliced into inputs.
const MAX_LITERALS: usize = 64;

pub struct Survey<'s> {
    pub spec: &'s Spec,
    /// Every term, in the order of the text.
    pub terms: Vec<&'s Term>,
    pub numbers: Vec<Value>,
    pub texts: Vec<String>,
    /// The expressions of `matches`.
    pub patterns: Vec<&'s Regex>,
    /// Whether the spec takes numbers apart, so that their digits matter.
    pub uses_digits: bool,
    /// For each local, the term of its `let`.
    pub definitions: Vec<Option<&'s Term>>,
    reads: Vec<Option<&'s Read>>,
    sources: Vec<Sources>,
    ways_out: Vec<Option<WayOut>>,
    branching: Vec<bool>,
    steering: u64,
    counters: u64,
}

/// The side of an `If` that leads out of the loop around it.
#[derive(Clone, Copy)]
pub struct WayOut {
    pub side: Decision,
    /// Whether no further condition stands before the exit.
    pub direct: bool,
}

/// The variables that a term depends on, as bit sets in which far-apart variables may share a bit.
#[derive(Clone, Copy, Default, PartialEq)]
struct Sources {
    values: u64,
    /// Those of which only the number of values matters.
    lengths: u64,
}

impl BitOr for Sources {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self {
            values: self.values | other.values,
            lengths: self.lengths | other.lengths,
        }
    }
}

fn bit(variable: VariableId) -> u64 {
    1 << (variable.0 % 64)
}

impl<'s> Survey<'s> {
    pub fn new(spec: &'s Spec) -> Self {
        let mut survey = Self {
            spec,
            terms: Vec::new(),
            numbers: Vec::new(),
            texts: Vec::new(),
            patterns: Vec::new(),
            uses_digits: false,
            definitions: vec![None; spec.locals.len()],
            reads: vec![None; spec.sites],
            sources: vec![Sources::default(); spec.sites],
            ways_out: vec![None; spec.sites],
            branching: vec![false; spec.sites],
            steering: 0,
            counters: 0,
        };
        spec.walk_terms(&mut |term| survey.terms.push(term));
        survey.trace_sources();
        let mut only_written = vec![false; spec.sites];
        Statement::walk(&spec.body, &mut |statement| {
            survey.note_statement(statement, &mut only_written)
        });
        for term in survey.terms.clone() {
            survey.note_term(term, &only_written);
        }
        survey
    }

    /// Whether the term's value can depend on the input.
    pub fn varies(&self, site: Site) -> bool {
        self.sources[site.0] != Sources::default()
    }

    /// Whether some term depends on how many values have been read.
    pub fn counts_values(&self) -> bool {
        self.sources.iter().any(|sources| sources.lengths != 0)
    }

    pub fn depends_on(&self, site: Site, variable: VariableId) -> bool {
        self.sources[site.0].values & bit(variable) != 0
    }

    pub fn read(&self, statement: Site) -> Option<&'s Read> {
        self.reads[statement.0]
    }

    pub fn way_out(&self, statement: Site) -> Option<WayOut> {
        self.ways_out[statement.0]
    }

    /// Whether the term is the whole condition of a conditional term.
    pub fn is_branching(&self, site: Site) -> bool {
        self.branching[site.0]
    }

    /// Whether the values of this read can decide when a loop ends.
    pub fn steers(&self, read: &Read) -> bool {
        read.fields
            .iter()
            .any(|field| self.ends_loops(field.variable))
    }

    pub fn ends_loops(&self, variable: VariableId) -> bool {
        self.steering & bit(variable) != 0
    }

    /// Whether the variable says how many values are to be read.
    pub fn is_counter(&self, variable: VariableId) -> bool {
        self.counters & bit(variable) != 0
    }

    /// Repeats until nothing changes, since a helper's parameters depend on its later calls.
    fn trace_sources(&mut self) {
        let spec = self.spec;
        let mut locals = vec![Sources::default(); spec.locals.len()];
        loop {
            let before = (locals.clone(), self.sources.clone());
            for helper in &spec.helpers {
                self.sources_of(&helper.body, &mut locals);
            }
            Statement::walk(&spec.body, &mut |statement| {
                if let StatementKind::Read(read) = &statement.kind {
                    read.fields
                        .iter()
                        .for_each(|field| locals[field.local.0].values = bit(field.variable));
                }
                for term in statement.terms() {
                    let sources = self.sources_of(term, &mut locals);
                    if let StatementKind::Assign { local, .. } | StatementKind::For { local, .. } =
                        statement.kind
                    {
                        locals[local.0] = sources;
                    }
                }
            });
            if before.0 == locals && before.1 == self.sources {
                return;
            }
        }
    }

    fn sources_of(&mut self, term: &Term, locals: &mut [Sources]) -> Sources {
        let children = term.children();
        let mut all = Sources::default();
        for (index, child) in children.iter().enumerate() {
            let sources = self.sources_of(child, locals);
            all = all | sources;
            let bound = match &term.kind {
                TermKind::Helper(helper, _) => self.spec.helpers[helper.0].parameters.get(index),
                TermKind::Comprehension { clauses, .. } => match clauses.get(index) {
                    Some(Clause::For(local, _)) => Some(local),
                    _ => None,
                },
                _ => None,
            };
            if let Some(local) = bound {
                locals[local.0] = locals[local.0] | sources;
            }
        }
        match &term.kind {
            TermKind::Current(variable) | TermKind::All(variable) => all.values = bit(*variable),
            TermKind::Merged(variables) => {
                all.values = variables
                    .iter()
                    .fold(0, |bits, variable| bits | bit(*variable))
            }
            TermKind::Local(local) => all = locals[local.0],
            TermKind::Builtin(Builtin::Len, _)
                if matches!(children[0].kind, TermKind::All(_) | TermKind::Merged(_)) =>
            {
                all = Sources {
                    values: 0,
                    lengths: all.values,
                };
            }
            _ => {}
        }
        self.sources[term.site.0] = all;
        all
    }

    fn note_statement(&mut self, statement: &'s Statement, only_written: &mut [bool]) {
        match &statement.kind {
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => {
                let way_out = |side, block: &[Statement]| WayOut {
                    side,
                    direct: block.iter().any(is_exit),
                };
                self.ways_out[statement.site.0] =
                    match (leaves(then, true), leaves(otherwise, true)) {
                        (false, false) => return,
                        (true, _) => Some(way_out(Decision::Then, then)),
                        (false, true) => Some(way_out(Decision::Otherwise, otherwise)),
                    };
                self.steering |= self.sources[condition.site.0].values;
            }
            StatementKind::For { items, body, .. }
                if Statement::any_reads(body) && matches!(items.kind, TermKind::Range(..)) =>
            {
                self.counters |= self.sources[items.site.0].values;
            }
            StatementKind::Assign { local, value } => self.definitions[local.0] = Some(value),
            StatementKind::Write(write) => write
                .terms()
                .iter()
                .for_each(|term| only_written[term.site.0] = true),
            StatementKind::Read(read) => {
                self.reads[statement.site.0] = Some(read);
                read.prompt
                    .iter()
                    .flat_map(|prompt| prompt.terms())
                    .for_each(|term| only_written[term.site.0] = true);
                read.fields
                    .iter()
                    .for_each(|field| self.note_set(&field.set));
            }
            _ => {}
        }
    }

    fn note_set(&mut self, set: &Set) {
        match set {
            Set::Regex(regex) => self.note_pattern(regex.tree()),
            Set::List { element, length } => {
                if let Length::Exactly(length) = length {
                    self.counters |= self.sources[length.site.0].values;
                }
                self.note_set(element);
            }
            _ => {}
        }
    }

    fn note_pattern(&mut self, tree: &Hir) {
        match tree.kind() {
            HirKind::Literal(literal) if literal.0.len() > 1 => {
                self.note_text(&String::from_utf8_lossy(&literal.0))
            }
            kind => kind
                .subs()
                .iter()
                .for_each(|inner| self.note_pattern(inner)),
        }
    }

    fn note_term(&mut self, term: &'s Term, only_written: &[bool]) {
        match &term.kind {
            TermKind::Literal(_) | TermKind::Template(_) if only_written[term.site.0] => {}
            TermKind::Literal(Value::Text(text)) => self.note_text(text),
            TermKind::Literal(number @ (Value::Int(_) | Value::Real(_)))
                if self.numbers.len() < MAX_LITERALS && !self.numbers.contains(number) =>
            {
                self.numbers.push(number.clone());
            }
            TermKind::Template(pieces) => {
                for piece in pieces {
                    match piece {
                        Piece::Text(text) => self.note_text(text),
                        Piece::Hole(hole, _) => self.uses_digits |= hole.ty == Type::Int,
                    }
                }
            }
            TermKind::Matches(_, regex) => {
                self.patterns.push(regex);
                self.note_pattern(regex.tree());
            }
            TermKind::If { condition, .. } => self.branching[condition.site.0] = true,
            TermKind::Builtin(Builtin::Digits | Builtin::Rem | Builtin::Quot, _)
            | TermKind::Arithmetic(Arithmetic::Modulo | Arithmetic::FloorDivide, ..) => {
                self.uses_digits = true
            }
            TermKind::Compare(_, left, right) => {
                for (count, limit) in [(left, right), (right, left)] {
                    if self.sources[count.site.0].lengths != 0 {
                        self.counters |= self.sources[limit.site.0].values;
                    }
                }
            }
            _ => {}
        }
    }

    fn note_text(&mut self, text: &str) {
        for part in [text].into_iter().chain(text.split_whitespace()) {
            let is_typable =
                !part.trim().is_empty() && part.len() <= 60 && !part.contains(char::is_control);
            if is_typable
                && self.texts.len() < MAX_LITERALS
                && !self.texts.iter().any(|known| known == part)
            {
                self.texts.push(part.to_string());
            }
        }
    }
}

pub fn is_exit(statement: &Statement) -> bool {
    matches!(statement.kind, StatementKind::Exit | StatementKind::Stop)
}

/// Whether the block holds a `stop`, or with `exit_counts` an exit of the loop around it.
pub fn leaves(block: &[Statement], exit_counts: bool) -> bool {
    block.iter().any(|statement| match &statement.kind {
        StatementKind::Stop => true,
        StatementKind::Exit => exit_counts,
        StatementKind::Read(read) => exit_counts && (read.exit_on_eof || read.exit_on_blank),
        StatementKind::If {
            then, otherwise, ..
        } => leaves(then, exit_counts) || leaves(otherwise, exit_counts),
        StatementKind::Loop(body) | StatementKind::For { body, .. } => leaves(body, false),
        StatementKind::Write(_) | StatementKind::Assign { .. } => false,
    })
}
