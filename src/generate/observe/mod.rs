//! Watches one run, and says what it tests and how fair it is to a program.

mod decisions;
mod fairness;
mod feature;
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
use crate::ir::{Field, Format, Read, Statement, Term, Value};
use crate::semantics::{Decision, Memory, Probe, Side};

pub struct Observer<'s> {
    survey: &'s Survey<'s>,
    features: Features,
    decisions: Decisions,
    rounding: Rounding,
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
            fairness: Fairness::new(&spec.options),
            widths: vec![0; spec.sites],
        }
    }

    /// A line is about to be taken, after the steps `before`.
    pub fn typed(&mut self, statement: &Statement, read: &Read, step: &Step, before: &[Step]) {
        let mut context = 0;
        for ((field, value), domain) in read
            .fields
            .iter()
            .zip(&step.values)
            .zip(step.domains.iter())
        {
            self.fairness
                .typed(statement.site, value, domain, step.valid);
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
        std::mem::take(&mut self.decisions).finish(&mut self.features);
        self.rounding.clear();
        (
            self.features.take(),
            self.fairness.finish(steps.len(), writes),
        )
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
        if !self.rounding.is_safe(term, operands, result) && varies {
            self.fairness.stretch(Rule::Rounding, term.site, 0);
        }
        if varies {
            self.fairness.computed(term, operands, result);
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
        let offset = terms::offset(value, bound);
        let tier = match offset {
            0 => Tier::Bound,
            -1 | 1 => Tier::Edge,
            _ => Tier::Shape,
        };
        self.features.add(tier, (field.local, side, offset));
    }
}
