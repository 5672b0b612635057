//! The paper's theorem: `accept` of its Figure 2 holds just if some generalized trace covers
//! the run. The acceptor here follows the figure, and shares no matching code with the product.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::naive::naive_matches;
use crate::ir::{Input, List, LocalId, Read, Recovery, Spec, Statement, StatementKind};
use crate::random_spec::{Dialect, random_spec};
use crate::search::generate::{Settings, Suite};
use crate::semantics::{Block, Evaluator, Memory, Output, Piece, Reading, Run, Trace, accept};

#[derive(Clone, Debug, PartialEq)]
enum Step {
    In(Input),
    Out(String),
}

/// The figure's `k`: what is left to do once the statements at hand end or exit.
#[derive(Clone)]
enum Then<'s> {
    Statements(&'s [Statement]),
    Loop(&'s [Statement]),
    For(LocalId, List, usize, &'s [Statement]),
    Stop,
}

#[derive(Clone)]
struct Acceptor<'s> {
    spec: &'s Spec,
    /// The figure's `Δ`.
    memory: Memory,
    continuation: Vec<Then<'s>>,
    /// Prompts that the next line of output begins with, when the spec is not interactive.
    prompts: Vec<Output>,
}

impl<'s> Acceptor<'s> {
    fn accept(mut self, statements: &'s [Statement], trace: &[Step]) -> bool {
        let Some((statement, rest)) = statements.split_first() else {
            return self.end(trace);
        };
        let mut evaluator = Evaluator {
            helpers: &self.spec.helpers,
            memory: &mut self.memory,
            probe: &mut (),
        };
        match &statement.kind {
            StatementKind::Read(read) => {
                let prompt = read
                    .prompt
                    .as_ref()
                    .map(|prompt| evaluator.output(prompt, statement).unwrap());
                self.prompts.extend(prompt);
                if !self.spec.options.interactive {
                    return self.read(read, statements, trace);
                }
                self.flush(trace)
                    .is_some_and(|trace| self.read(read, statements, trace))
            }
            StatementKind::Write(write) => {
                let output = evaluator.output(write, statement).unwrap();
                if output.optional && self.clone().accept(rest, trace) {
                    return true;
                }
                let mut block = Block(std::mem::take(&mut self.prompts));
                block.0.push(Output {
                    optional: false,
                    ..output
                });
                let first = trace
                    .iter()
                    .take_while(|step| {
                        !self.spec.options.interactive && matches!(step, Step::In(_))
                    })
                    .count();
                (first..=first + outputs(&trace[first..])).any(|end| {
                    let remaining = [&trace[..first], &trace[end..]].concat();
                    naive_matches(&block, &text(&trace[first..end]), &self.spec.options)
                        && self.clone().accept(rest, &remaining)
                })
            }
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => {
                let side = if evaluator.truth(condition).unwrap() {
                    then
                } else {
                    otherwise
                };
                self.continuation.push(Then::Statements(rest));
                self.accept(side, trace)
            }
            StatementKind::Loop(body) => {
                self.continuation
                    .extend([Then::Statements(rest), Then::Loop(body)]);
                self.end(trace)
            }
            StatementKind::For { local, items, body } => {
                let items = evaluator.items(items).unwrap();
                self.continuation
                    .extend([Then::Statements(rest), Then::For(*local, items, 0, body)]);
                self.end(trace)
            }
            StatementKind::Assign { local, value } => {
                let value = evaluator.value(value).unwrap();
                self.memory.bind(*local, value);
                self.accept(rest, trace)
            }
            StatementKind::Exit => self.exit(trace),
            StatementKind::Stop => self.flush(trace) == Some(&[]),
        }
    }

    fn read(mut self, read: &'s Read, statements: &'s [Statement], trace: &[Step]) -> bool {
        let (input, trace) = match trace.split_first() {
            Some((Step::In(input), trace)) => (input, trace),
            _ if !self.spec.options.interactive => (&Input::End, trace),
            _ => return false,
        };
        let reading = Evaluator {
            helpers: &self.spec.helpers,
            memory: &mut self.memory,
            probe: &mut (),
        }
        .reading(read, input)
        .unwrap();
        match (reading, &read.invalid) {
            (Reading::Valid(values), _) => {
                read.fields
                    .iter()
                    .zip(values)
                    .for_each(|(field, value)| self.memory.store(field.variable, value));
                self.accept(&statements[1..], trace)
            }
            (Reading::Blank, _) => self.exit(trace),
            (Reading::End, _) => read.exit_on_eof && self.exit(trace),
            (reading, Some(invalid)) if reading != Reading::Malformed || self.spec.options.junk => {
                self.continuation
                    .push(if invalid.recovery == Recovery::Retry {
                        Then::Statements(statements)
                    } else {
                        Then::Stop
                    });
                self.accept(&invalid.block, trace)
            }
            _ => false,
        }
    }

    /// `k(End)`
    fn end(mut self, trace: &[Step]) -> bool {
        match self.continuation.pop() {
            None | Some(Then::Stop) => self.flush(trace) == Some(&[]),
            Some(Then::Statements(statements)) => self.accept(statements, trace),
            Some(Then::Loop(body)) => {
                self.continuation.push(Then::Loop(body));
                self.accept(body, trace)
            }
            Some(Then::For(_, items, next, _)) if next == items.len() => self.end(trace),
            Some(Then::For(local, items, next, body)) => {
                self.memory.bind(local, items[next].clone());
                self.continuation
                    .push(Then::For(local, items, next + 1, body));
                self.accept(body, trace)
            }
        }
    }

    /// `k(Exit)`
    fn exit(mut self, trace: &[Step]) -> bool {
        while matches!(self.continuation.pop().unwrap(), Then::Statements(_)) {}
        self.end(trace)
    }

    /// Matches the prompts, whose line is not ended, with all output up to the next input.
    fn flush<'t>(&mut self, trace: &'t [Step]) -> Option<&'t [Step]> {
        let (written, rest) = trace.split_at(outputs(trace));
        let (text, block) = (text(written), Block(std::mem::take(&mut self.prompts)));
        let unended = text.strip_suffix('\n').filter(|_| !block.0.is_empty());
        unended
            .into_iter()
            .chain([text.as_str()])
            .any(|text| naive_matches(&block, text, &self.spec.options))
            .then_some(rest)
    }
}

fn outputs(trace: &[Step]) -> usize {
    trace
        .iter()
        .take_while(|step| matches!(step, Step::Out(_)))
        .count()
}

fn text(steps: &[Step]) -> String {
    steps
        .iter()
        .flat_map(|step| {
            if let Step::Out(line) = step {
                [line.as_str(), "\n"]
            } else {
                ["", ""]
            }
        })
        .collect()
}

/// One of the runs that a trace covers, unless an alternative is ruled out by `without`.
fn some_run(trace: &Trace, spec: &Spec, rng: &mut ChaCha8Rng) -> Vec<Step> {
    let mut steps = Vec::new();
    for (index, block) in trace.blocks.iter().enumerate() {
        let mut text = String::new();
        for output in block.0.iter() {
            if let Some(pieces) = output
                .alternatives
                .choose(rng)
                .filter(|_| !output.optional || rng.random())
            {
                text += &output.text_of(pieces, "so", &spec.options);
            }
        }
        steps.extend(text.lines().map(|line| Step::Out(line.into())));
        steps.extend(trace.inputs.get(index).cloned().map(Step::In));
    }
    steps
}

/// The most in one block.
fn wildcards(trace: &Trace) -> usize {
    let count = |block: &Block| {
        block
            .0
            .iter()
            .flat_map(|output| output.alternatives.concat())
            .filter(Piece::is_wildcard)
            .count()
    };
    trace.blocks.iter().map(count).max().unwrap_or(0)
}

fn spoil(steps: &mut Vec<Step>, rng: &mut ChaCha8Rng) {
    let (here, there) = (
        rng.random_range(0..=steps.len()),
        rng.random_range(0..steps.len().max(1)),
    );
    match (rng.random_range(0..5), steps.get_mut(there)) {
        (0, Some(_)) => drop(steps.remove(there)),
        (1, Some(step)) => {
            let step = step.clone();
            steps.insert(here, step);
        }
        (2, Some(Step::Out(line) | Step::In(Input::Line(line)))) if line.len() < 3 => {
            line.push('1')
        }
        (3, Some(Step::Out(line))) => line.insert(0, *['-', '1', ' ', 'x'].choose(rng).unwrap()),
        _ => steps.insert(here, Step::Out("0".into())),
    }
}

fn normalised(steps: &[Step]) -> Run {
    let blocks = steps
        .split(|step| matches!(step, Step::In(_)))
        .map(text)
        .collect();
    let inputs = steps.iter().filter_map(|step| {
        if let Step::In(input) = step {
            Some(input.clone())
        } else {
            None
        }
    });
    Run {
        inputs: inputs.collect(),
        blocks,
        waiting: false,
    }
}

#[track_caller]
fn check_theorem(dialect: Dialect, specs: u64) {
    let (mut accepted, mut rejected) = (0, 0);
    for seed in 0..specs {
        let source = random_spec(seed, dialect);
        let Some(spec) = crate::check::check(&source, &Default::default()).0 else {
            continue;
        };
        let count = Some(8);
        let Ok(suite) = Suite::generate(&spec, &Settings { seed, count }) else {
            continue;
        };
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        for trace in &suite.runs {
            let blocks = trace
                .blocks
                .iter()
                .map(|block| block.sample(&spec.options))
                .collect();
            let sample = Run {
                inputs: trace.inputs.clone(),
                blocks,
                waiting: false,
            };
            assert_eq!(
                accept(&spec, &sample.to_string().parse().unwrap()),
                Ok(None),
                "{sample} is not accepted by\n{source}"
            );
            for slips in [0, 1, 1, 2] {
                let mut steps = some_run(trace, &spec, &mut rng);
                (0..slips).for_each(|_| spoil(&mut steps, &mut rng));
                if !spec.options.interactive {
                    steps.sort_by_key(|step| matches!(step, Step::Out(_)));
                }
                // The figure backtracks, and the naive matcher tries everything.
                if wildcards(trace) > 4 || steps.len() > 14 || text(&steps).len() > 60 {
                    continue;
                }
                let run = normalised(&steps);
                let Ok(covered) = accept(&spec, &run).map(|rejection| rejection.is_none()) else {
                    continue;
                };
                let acceptor = Acceptor {
                    spec: &spec,
                    memory: Memory::new(&spec),
                    continuation: Vec::new(),
                    prompts: Vec::new(),
                };
                assert_eq!(
                    acceptor.accept(&spec.body, &steps),
                    covered,
                    "{run} against\n{source}"
                );
                *if covered {
                    &mut accepted
                } else {
                    &mut rejected
                } += 1;
            }
        }
    }
    assert!(
        accepted > 2 * specs && rejected > 2 * specs,
        "only {accepted} runs were accepted and {rejected} rejected"
    );
}

#[test]
fn holds_in_the_core_language() {
    check_theorem(Dialect::Core, 25);
}

#[test]
fn holds_in_the_whole_language() {
    check_theorem(Dialect::Whole, 40);
}
