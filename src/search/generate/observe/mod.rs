//! Watches one run, and says what it tests and how fair it is to a program.

mod combination;
mod decisions;
mod feature;
mod near_match;
mod rounding;
mod sequence;
mod shape;
mod terms;

use self::decisions::Decisions;
use self::feature::Features;
pub use self::feature::{Feature, MAX_HITS, Tier};
use self::rounding::Rounding;
pub use self::terms::{division, haystack};
use super::fairness::{Fairness, Rule, Stretch};
use super::line::Line;
use super::static_facts::StaticFacts;
use crate::ir::{Builtin, Field, Format, Read, Site, Statement, Term, TermKind, Value};
use crate::semantics::{Decision, Domain, Memory, Probe, Side, surplus};

pub struct Observer<'s> {
    facts: &'s StaticFacts<'s>,
    features: Features,
    decisions: Decisions,
    rounding: Rounding,
    /// The read of the latest line.
    reading: Site,
    /// The sums and products of histories that were looked into since that line.
    totals: Vec<Site>,
    /// The steps that the machine's own do not cover, and that no budget has taken over yet.
    work: u64,
    fairness: Fairness,
    /// For each `in`, `find` or index on a fixed table, the table's length, once it was met.
    pub widths: Vec<usize>,
}

impl<'s> Observer<'s> {
    pub fn new(facts: &'s StaticFacts<'s>) -> Self {
        let spec = facts.spec;
        Self {
            facts,
            features: Features::new(spec.sites),
            decisions: Decisions::default(),
            rounding: Rounding::new(&spec.options.tolerance),
            reading: Site::default(),
            totals: Vec::new(),
            work: 0,
            fairness: Fairness::new(&spec.options),
            widths: vec![0; spec.sites],
        }
    }

    /// A line is about to be taken, after those `before`.
    pub fn typed(&mut self, statement: &Statement, read: &Read, line: &Line, before: &[Line]) {
        let (site, features) = (statement.site, &mut self.features);
        self.reading = site;
        self.totals.clear();
        let mut context = 0;
        for ((field, value), domain) in read.fields.iter().zip(&line.values).zip(&*line.domains) {
            self.fairness.typed(site, value, domain, line.valid);
            if let (Value::Text(text), Domain::Regex(regex), false) = (value, domain, line.valid) {
                near_match::note(features, site, regex, text);
            }
            let key = (field.local, line.valid);
            shape::note(self.facts, features, key, value, domain);
            context = feature::hash((context, shape::outline(value, domain)));
        }
        if line.values.is_empty() {
            let is_blank = line.input.line().map(str::is_empty);
            features.add(Tier::Edge, ("no values", site, is_blank));
        } else if line.values.len() > 1 {
            sequence::note(features, ("line", site), &line.values);
        }
        sequence::note_likeness(features, site, line, before);
        self.decisions.typed(context, line);
    }

    /// The features and the stretches of the run; afterwards it is ready for the next.
    pub fn finish(
        &mut self,
        memory: &Memory,
        lines: &[Line],
        writes: usize,
    ) -> (Vec<Feature>, Vec<Stretch>) {
        sequence::note_histories(self.facts, &mut self.features, memory, lines);
        let path = std::mem::take(&mut self.decisions).finish(self.facts, &mut self.features);
        combination::note(&mut self.features, path, lines);
        self.rounding.clear();
        self.totals.clear();
        let stretches = self.fairness.finish(lines.len(), writes);
        (self.features.take(), stretches)
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// The machine has the total of a history in one step, but judging it takes one for each
    /// value. So that is done once between two lines.
    fn is_known_total(&mut self, term: &Term, operands: &[Value]) -> bool {
        let (TermKind::Builtin(Builtin::Sum | Builtin::Product, arguments), [history]) =
            (&term.kind, operands)
        else {
            return false;
        };
        if !matches!(arguments[0].kind, TermKind::All(_)) {
            return false;
        } else if self.totals.contains(&term.site) {
            return true;
        }
        self.totals.push(term.site);
        self.work += surplus(4 * history.weight() as u64);
        false
    }
}

impl Probe for Observer<'_> {
    fn reached(&mut self, statement: &Statement) {
        self.features.add_at(Feature::reached(statement.site));
        self.decisions.reached(statement, &mut self.features);
    }

    fn decided(&mut self, statement: &Statement, decision: Decision) {
        (self.decisions).decided(statement, decision, &mut self.features);
    }

    fn evaluated(&mut self, term: &Term, operands: &[Value], result: &Value) {
        let varies = self.facts.varies(term.site);
        let is_new = !self.is_known_total(term, operands);
        if is_new && !self.rounding.is_safe(term, operands, result) && varies {
            self.fairness.stretch(Rule::Rounding, term.site, 0);
        }
        if varies {
            if is_new {
                self.fairness.computed(term, operands, result);
            }
            terms::note(self.facts, &mut self.features, term, operands, result);
            let width = terms::table(self.facts, term, operands).unwrap_or(0);
            self.widths[term.site.0] = width.max(self.widths[term.site.0]);
        } else if let Value::Bool(truth) = result
            && self.facts.is_branching(term.site)
        {
            (self.features).add_at(Feature::truth(self.facts, term.site, *truth));
        }
    }

    fn formatted(&mut self, hole: &Term, value: &Value, format: Format) {
        if self.facts.varies(hole.site) && !self.rounding.formats_safely(value, format) {
            self.fairness.stretch(Rule::Rounding, hole.site, 0);
        }
    }

    fn bounded(&mut self, field: &Field, side: Side, value: &Value, bound: &Value) {
        if !self.rounding.compares_safely(value, bound) {
            self.fairness.stretch(Rule::Rounding, self.reading, 0);
        }
        let offset = terms::offset(value, bound);
        let tier = match offset {
            0 => Tier::Bound,
            -1 | 1 => Tier::Edge,
            _ => Tier::Shape,
        };
        self.features.add(tier, (field.local, side, offset));
    }
}
