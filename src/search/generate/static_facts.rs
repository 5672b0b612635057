//! What can be learnt about a spec without running it, to guide the search.

use regex_syntax::hir::{Hir, HirKind};

use super::line::Line;
use crate::ir::{
    Arithmetic, Builtin, Dependence, Length, Piece, Read, Regex, Set, Site, Spec, Statement,
    StatementKind, Term, TermKind, Type, Value, VariableId, Variables,
};
use crate::semantics::Decision;

/// The most literals of each type that are spliced into inputs.
const MAX_LITERALS: usize = 64;

pub struct StaticFacts<'s> {
    pub spec: &'s Spec,
    /// Every term, in the order of the text.
    pub terms: Vec<&'s Term>,
    /// The literals that are not just written out, to be spliced into inputs.
    pub numbers: Vec<Value>,
    pub texts: Vec<String>,
    /// The expressions of `matches`.
    pub patterns: Vec<&'s Regex>,
    /// Whether the spec takes numbers apart, so that their digits matter.
    pub uses_digits: bool,
    pub dependence: Dependence,
    /// These three are indexed by site.
    statements: Vec<Option<&'s Statement>>,
    ways_out: Vec<Option<WayOut>>,
    branching: Vec<bool>,
    /// The variables whose values can decide when a loop ends.
    steering: Variables,
    /// The variables that say how many values are to be read.
    counters: Variables,
}

/// The side of an `If` that leads out of the loop around it.
#[derive(Clone, Copy)]
pub struct WayOut {
    pub side: Decision,
    /// Whether no further condition stands before the exit.
    pub direct: bool,
}

impl<'s> StaticFacts<'s> {
    pub fn new(spec: &'s Spec) -> Self {
        let mut facts = Self {
            spec,
            terms: Vec::new(),
            numbers: Vec::new(),
            texts: Vec::new(),
            patterns: Vec::new(),
            uses_digits: false,
            dependence: Dependence::of(spec),
            statements: vec![None; spec.sites],
            ways_out: vec![None; spec.sites],
            branching: vec![false; spec.sites],
            steering: Variables::default(),
            counters: Variables::default(),
        };
        spec.walk_terms(&mut |term| facts.terms.push(term));

        let mut only_written = vec![false; spec.sites];
        Statement::walk(&spec.body, &mut |statement| {
            facts.note_statement(statement, &mut only_written)
        });
        for term in facts.terms.clone() {
            facts.note_term(term, &only_written);
        }
        facts
    }

    /// Whether the term's value can depend on the input.
    pub fn varies(&self, site: Site) -> bool {
        self.dependence.on_input(site)
    }

    pub fn read(&self, statement: Site) -> Option<&'s Read> {
        let StatementKind::Read(read) = &self.statements[statement.0]?.kind else {
            return None;
        };
        Some(read)
    }

    /// The condition of an `if`, or the `where` of a read.
    pub fn condition(&self, statement: Site) -> Option<&'s Term> {
        if let StatementKind::If { condition, .. } = &self.statements[statement.0]?.kind {
            return Some(condition);
        }
        self.read(statement)?.condition.as_ref()
    }

    /// The variable that a field of the line was read into.
    pub fn variable(&self, line: &Line, field: usize) -> Option<VariableId> {
        Some(self.read(line.site?)?.fields.get(field)?.variable)
    }

    pub fn way_out(&self, statement: Site) -> Option<WayOut> {
        self.ways_out[statement.0]
    }

    /// Whether the term is the whole condition of a conditional term.
    pub fn is_branching(&self, site: Site) -> bool {
        self.branching[site.0]
    }

    /// Whether the values of this read can decide when a loop ends.
    pub fn steers(&self, read: Option<Site>) -> bool {
        let read = read.and_then(|site| self.read(site));
        read.is_some_and(|read| read.fields.iter().any(|it| self.ends_loops(it.variable)))
    }

    pub fn ends_loops(&self, variable: VariableId) -> bool {
        self.steering.contains(variable)
    }

    pub fn is_counter(&self, variable: VariableId) -> bool {
        self.counters.contains(variable)
    }

    /// Whether a field of the line says how many values are to be read.
    pub fn holds_count(&self, line: &Line, field: usize) -> bool {
        (self.variable(line, field)).is_some_and(|variable| self.is_counter(variable))
    }

    fn note_statement(&mut self, statement: &'s Statement, only_written: &mut [bool]) {
        self.statements[statement.site.0] = Some(statement);
        let mut written = None;
        match &statement.kind {
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => {
                let mut sides =
                    [(Decision::Then, then), (Decision::Otherwise, otherwise)].into_iter();
                if let Some((side, block)) = sides.find(|(_, block)| leaves(block, true)) {
                    let direct = block.iter().any(is_exit);
                    self.ways_out[statement.site.0] = Some(WayOut { side, direct });
                    self.steering |= self.dependence.values(condition.site);
                }
            }
            StatementKind::For { items, body, .. } => {
                if Statement::any_reads(body) && matches!(items.kind, TermKind::Range(..)) {
                    self.counters |= self.dependence.values(items.site);
                }
            }
            StatementKind::Write(write) => written = Some(write),
            StatementKind::Read(read) => {
                written = read.prompt.as_ref();
                read.fields.iter().for_each(|it| self.note_set(&it.set));
            }
            StatementKind::Loop(_)
            | StatementKind::Assign { .. }
            | StatementKind::Exit
            | StatementKind::Stop => {}
        }
        for term in written.into_iter().flat_map(|write| write.terms()) {
            only_written[term.site.0] = true;
        }
    }

    fn note_set(&mut self, set: &Set) {
        if let Set::Regex(regex) = set {
            self.note_pattern(regex.tree());
        } else if let Set::List { element, length } = set {
            if let Length::Exactly(length) = length {
                self.counters |= self.dependence.values(length.site);
            }
            self.note_set(element);
        }
    }

    fn note_pattern(&mut self, tree: &Hir) {
        if let HirKind::Literal(literal) = tree.kind()
            && literal.0.len() > 1
        {
            self.note_text(&String::from_utf8_lossy(&literal.0));
        }
        for inner in tree.kind().subs() {
            self.note_pattern(inner);
        }
    }

    #[expect(clippy::wildcard_enum_match_arm, reason = "most terms give no hint")]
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
                    if self.dependence.on_a_count(count.site) {
                        self.counters |= self.dependence.values(limit.site);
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

/// Whether the term divides its first operand by its second, for the quotient or the remainder.
pub fn is_division(term: &Term) -> bool {
    use Arithmetic::{Divide, FloorDivide, Modulo};
    matches!(
        term.kind,
        TermKind::Arithmetic(Divide | FloorDivide | Modulo, ..)
            | TermKind::Builtin(Builtin::Quot | Builtin::Rem, _)
    )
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
