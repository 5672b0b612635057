//! Changes the lines of a run one at a time while it stays on its path: until it takes a
//! further step, or until it is fair.

use rustc_hash::FxHashMap;

use super::gaps::Gap;
use super::lines::Lines;
use super::states::Recorder;
use crate::ir::{Input, Site, Statement};
use crate::search::generate::{self, Effort, Explorer, Limits, Played, Player, Style, Survey};
use crate::search::solve::{Forks, Step};
use crate::semantics::{Machine, line_surplus};

/// The steps of the machine for one try, and for all of them.
const TRY_BUDGET: u64 = 200_000;
const BUDGET: u64 = 40_000_000;

/// The tries for a gap before the search for a suite is asked for its lines.
const OWN_TRIES: usize = 256;

/// The tries to make one run fair. They get fewer as more runs have proved hopeless.
const FAIRNESS_TRIES: usize = 128;

pub struct Wanderer<'s> {
    survey: &'s Survey<'s>,
    forks: &'s Forks,
    seed: u64,
    work: u64,
    /// For each read, the lines with which the search for a suite met some condition.
    library: Option<FxHashMap<Site, Vec<Input>>>,
    player: Player<'s>,
    hopeless: usize,
}

impl<'s> Wanderer<'s> {
    pub fn new(survey: &'s Survey<'s>, forks: &'s Forks, seed: u64) -> Self {
        let mut player = Player::new(survey, seed);
        player.limits = Limits::WIDE;
        Self {
            survey,
            forks,
            seed,
            work: 0,
            library: None,
            player,
            hopeless: 0,
        }
    }

    pub fn is_spent(&self) -> bool {
        self.work > BUDGET
    }

    /// The steps of judging how fair runs are, which the budget for changing them leaves out.
    pub fn judging_work(&self) -> u64 {
        self.player.work
    }

    /// The start of a run that takes the step of the gap.
    pub fn fill(&mut self, gap: &Gap, lines: &mut Lines, tries: usize) -> Option<Vec<Input>> {
        let mut run = gap.from.to_vec();
        let mut wanted = self.play(&mut run, |_, _, _, _| ());
        wanted.truncate(gap.after);
        wanted.push(gap.step);
        run.extend((!gap.has_line).then(|| Input::Line(String::new())));
        for turn in 0..tries {
            if self.is_spent() {
                break;
            }
            if turn == OWN_TRIES && self.library.is_none() {
                self.library = Some(library(self.survey, self.seed));
            }
            let (tried, steps) = self.varied(&run, lines, !gap.has_line);
            if steps.starts_with(&wanted) {
                return Some(tried);
            }
            if steps.starts_with(&wanted[..gap.after]) {
                run = tried;
            }
        }
        None
    }

    /// The fairest run on the path that these whole runs share, and whether it is safe to use.
    pub fn fairest(&mut self, runs: Vec<Vec<Input>>, lines: &mut Lines) -> (Vec<Input>, bool) {
        let mut best = (Vec::new(), u64::MAX, false);
        let offer = |this: &mut Self, best: &mut (Vec<Input>, u64, bool), run: Vec<Input>| {
            let played = this.judged(&run);
            if played.strain() < best.1 {
                *best = (run, played.strain(), played.is_usable());
            }
        };
        for run in runs {
            offer(self, &mut best, run);
            if best.1 == 0 {
                return (best.0, true);
            }
        }
        let path = self.play(&mut best.0, |_, _, _, _| ());
        for _ in 0..FAIRNESS_TRIES / (1 + self.hopeless / 8) {
            if best.1 == 0 || best.0.is_empty() || self.is_spent() {
                break;
            }
            let (tried, steps) = self.varied(&best.0, lines, false);
            if steps == path {
                offer(self, &mut best, tried);
            }
        }
        self.hopeless += usize::from(best.1 > 0);
        (best.0, best.2)
    }

    fn judged(&mut self, run: &[Input]) -> Played {
        let plan: Vec<_> = run.iter().cloned().map(generate::Step::raw).collect();
        self.player.play(&plan, Style::SIMPLE)
    }

    /// The run with one line changed, and its steps. `with_last` changes the last line too.
    fn varied(
        &mut self,
        run: &[Input],
        lines: &mut Lines,
        with_last: bool,
    ) -> (Vec<Input>, Vec<Step>) {
        let last = run.len() - 1;
        let changed = if lines.below(2) == 0 {
            last
        } else {
            lines.below(run.len())
        };
        // The path may rest on two lines being equal, so copies often change together.
        let with_copies = lines.below(2) == 0;
        let (mut tried, mut replacement) = (run.to_vec(), None);
        let library = self.library.take();
        let steps = self.play(&mut tried, |index, machine, statement, line| {
            if let Some(new) = replacement.as_ref().filter(|_| *line == run[changed]) {
                line.clone_from(new);
            } else if index == changed || (index == last && with_last) {
                let known = library
                    .as_ref()
                    .and_then(|library| library.get(&statement.site));
                let new = match known.filter(|_| lines.below(3) == 0) {
                    Some(known) => known.get(lines.below(known.len())).cloned(),
                    None => lines.another(machine, statement, line),
                };
                *line = new.unwrap_or_else(|| line.clone());
                replacement = with_copies.then(|| line.clone());
            }
        });
        self.library = library;
        self.work += lines.take_work();
        (tried, steps)
    }

    /// The steps that the lines take, up to a fault or a line that is not allowed. `edit` may
    /// change each line just before it is read.
    fn play(
        &mut self,
        lines: &mut [Input],
        mut edit: impl FnMut(usize, &mut Machine<'s>, &'s Statement, &mut Input),
    ) -> Vec<Step> {
        let spec = self.survey.spec;
        let mut machine = Machine::with_budget(spec, TRY_BUDGET);
        let mut recorder = Recorder::new(self.forks);
        let mut lines = lines.iter_mut().enumerate();
        while let Ok(Some((statement, read))) = machine.advance_to_read(&mut recorder, drop)
            && let Some((index, line)) = lines.next()
        {
            edit(index, &mut machine, statement, line);
            self.work += line_surplus(line);
            match machine.evaluator(&mut ()).reading(read, line) {
                Ok(reading) if reading.is_allowed(read, spec.options.junk) => {
                    machine.take(reading, &mut recorder);
                }
                _ => break,
            }
        }
        self.work += machine.memory.steps;
        recorder.steps
    }
}

fn library(survey: &Survey, seed: u64) -> FxHashMap<Site, Vec<Input>> {
    let pool = Explorer::search(survey, seed, Effort::LINT).pool;
    let conditions = pool
        .features
        .iter()
        .filter(|feature| feature.tier <= generate::Tier::Clause);
    let mut library = FxHashMap::<Site, Vec<Input>>::default();
    for run in conditions.filter_map(|feature| pool.holder(*feature)) {
        for step in &pool.runs[run].steps {
            if let Some(known) = step.site.map(|site| library.entry(site).or_default())
                && !known.contains(&step.input)
            {
                known.push(step.input.clone());
            }
        }
    }
    library
}
