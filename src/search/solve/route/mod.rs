//! The route of one run, and the chances to meet a goal on it with other inputs.

mod walk;

use super::formula::{Expr, Formula};
use super::replay::Replay;
use super::sat::Search;
use super::symbolic::{Mode, Symbol};
use super::{Forks, Goal, Step};
use crate::ir::{Input, Spec, Value};

pub struct Route<'r> {
    forks: &'r Forks,
    steps: &'r [Step],
    seeds: &'r [(&'r Input, Vec<Value>)],
    goal: Goal,
    /// Whether only a chance after the last step counts.
    at_end_only: bool,
    /// Whether the lines on the route keep their seeds.
    pub is_fixed: bool,
    /// What a text may become besides its seed.
    pub spare_words: Vec<Value>,
}

/// If the conditions hold, the lines meet the goal.
pub struct Chance {
    pub conditions: Vec<Expr>,
    /// The further condition under which nothing was evaluated on a wrong seed.
    pub pinned: Expr,
    lines: Vec<Line>,
}

#[derive(Clone)]
enum Line {
    Fixed(Input),
    Values(Vec<Symbol>),
}

impl<'r> Route<'r> {
    pub fn along(run: &'r Replay<'r>, goal: Goal) -> Self {
        Self {
            forks: run.forks,
            steps: &run.steps,
            seeds: &run.lines,
            goal,
            at_end_only: false,
            is_fixed: false,
            spare_words: Vec::new(),
        }
    }

    /// The first steps of the run, and then the given one.
    pub fn to_end(run: &'r Replay<'r>, steps: usize, (site, decision): Step) -> Option<Self> {
        Some(Self {
            steps: run.steps.get(..steps)?,
            at_end_only: true,
            ..Self::along(run, Goal::Decision(site, decision))
        })
    }

    /// The lines that the machine takes of these, if it meets the goal on them.
    pub fn confirmed(
        &self,
        spec: &Spec,
        mut inputs: Vec<Input>,
        search: &mut Search,
    ) -> Option<Vec<Input>> {
        let run = Replay::new(spec, &inputs, self.forks, Some(self.goal));
        search.spend(run.work);
        let next = run.steps.strip_prefix(self.steps).and_then(<[Step]>::first);
        let turns = next.is_some_and(|step| self.goal == Goal::Decision(step.0, step.1));
        let (meets, taken) = (run.met && (turns || !self.at_end_only), run.lines.len());
        inputs.truncate(taken);
        meets.then_some(inputs)
    }

    /// The last is the work of finding them, beyond the flat price of a question.
    pub fn chances(&'r self, spec: &'r Spec, mode: Mode) -> (Formula, Vec<Chance>, u64) {
        walk::chances(self, spec, mode)
    }
}

impl Chance {
    pub fn inputs(&self, formula: &Formula, model: &[(Expr, i128)]) -> Option<Vec<Input>> {
        let nodes = formula.values(model);
        let input = |line: &Line| match line {
            Line::Fixed(input) => Some(input.clone()),
            Line::Values(symbols) => {
                let values = symbols.iter().map(|symbol| symbol.value(&nodes));
                let mut values: Vec<_> = values.collect::<Option<_>>()?;
                values.pop_if(|last| matches!(last, Value::List(list) if list.is_empty()));
                Some(Input::Line(Value::from(values).to_string()))
            }
        };
        self.lines.iter().map(input).collect()
    }
}
