//! Watches one run, and says what it tests and how fair it is to a program.

mod combination;
mod decisions;
mod fairness;
mod feature;
mod near_match;
mod rounding;
mod sequence;
mod shape;
mod terms;

use self::decisions::Decisions;
pub use self::fairness::{Fairness, LINE_LENGTH, Rule, Stretch, WORD_LENGTH, headroom};
use self::feature::Features;
pub use self::feature::{Feature, Tier};
use self::rounding::Rounding;
pub use self::terms::{MAX_HITS, division, haystack};
use super::step::Step;
use super::survey::Survey;
use crate::ir::{Builtin, Field, Format, Read, Site, Statement, Term, TermKind, Value};
use crate::semantics::{Decision, Domain, Memory, Probe, Side, surplus};

pub struct Observer<'s> {
    survey: &'s Survey<'s>,
    features: Features,
    decisions: Decisions,
    rounding: Rounding,
    /// The read of the latest line.
    reading: Site,
    /// The sums and products of histories that were looked into since that line.
    totals: Vec<Site>,
    /// The steps that the machine's own do not cover, and that no budget has taken over yet.
    work: u64,
    pub fairness: Fairness,
    /// For each `in`, `find` or index on a fixed table, the table's length, once it was met.
    pub widths: Vec<usize>,
}

impl<'s> Observer<'s> {
    pub fn new(survey: &'s Survey<'s>) -> Self {
        let spec = survey.spec;
        Self {
            survey,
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

    /// A line is about to be taken, after the steps `before`.
    pub fn typed(&mut self, statement: &Statement, read: &Read, step: &Step, before: &[Step]) {
        self.reading = statement.site;
        self.totals.clear();
        let mut context = 0;
        for ((field, value), domain) in read
            .fields
            .iter()
            .zip(&step.values)
            .zip(step.domains.iter())
        {
            self.fairness
                .typed(statement.site, value, domain, step.valid);
            if let (Value::Text(text), Domain::Regex(regex), false) = (value, domain, step.valid) {
                near_match::note(&mut self.features, statement.site, regex, text);
            }
            let key = (field.local, step.valid);
            shape::note(self.survey, &mut self.features, key, value, domain);
            context = feature::hash((context, shape::outline(value, domain)));
        }
        if step.values.is_empty() {
            self.features.add(
                Tier::Edge,
                (
                    "no values",
                    statement.site,
                    step.input.line().map(str::is_empty),
                ),
            );
        } else if step.values.len() > 1 {
            sequence::note(&mut self.features, ("line", statement.site), &step.values);
        }
        sequence::note_likeness(&mut self.features, statement.site, step, before);
        self.decisions.typed(context, step);
    }

    /// The features and the stretches of the run; afterwards it is ready for the next.
    pub fn finish(
        &mut self,
        memory: &Memory,
        steps: &[Step],
        writes: usize,
    ) -> (Vec<Feature>, Vec<Stretch>) {
        sequence::note_histories(self.survey, &mut self.features, memory, steps);
        let path = std::mem::take(&mut self.decisions).finish(self.survey, &mut self.features);
        combination::note(&mut self.features, path, steps);
        self.rounding.clear();
        self.totals.clear();
        (
            self.features.take(),
            self.fairness.finish(steps.len(), writes),
        )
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
        self.decisions
            .decided(statement, decision, &mut self.features);
    }

    fn evaluated(&mut self, term: &Term, operands: &[Value], result: &Value) {
        let varies = self.survey.varies(term.site);
        let is_new = !self.is_known_total(term, operands);
        if is_new && !self.rounding.is_safe(term, operands, result) && varies {
            self.fairness.stretch(Rule::Rounding, term.site, 0);
        }
        if varies {
            if is_new {
                self.fairness.computed(term, operands, result);
            }
            terms::note(self.survey, &mut self.features, term, operands, result);
            let width = &mut self.widths[term.site.0];
            *width = terms::table(self.survey, term, operands)
                .unwrap_or(0)
                .max(*width);
        } else if let Value::Bool(truth) = result
            && self.survey.is_branching(term.site)
        {
            self.features
                .add_at(Feature::truth(self.survey, term.site, *truth));
        }
    }

    fn formatted(&mut self, hole: &Term, value: &Value, format: Format) {
        if self.survey.varies(hole.site) && !self.rounding.formats_safely(value, format) {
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
