//! `weak-pattern`: wildcards through which a wrong program would pass.

use std::collections::BTreeMap;

use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::{Alternative, Input, Part, Read, Spec, Statement, StatementKind, TermKind, Write};
use crate::search::generate::after;
use crate::semantics::{Left, Machine, Output, Partner, Piece, Reading, Trace, show_line};

/// The most times that one write's text is held against the patterns of other branches.
const COMPARISONS: usize = 12;

/// The most steps of the machine for one kind of weakness.
const WORK: u64 = 300_000;

pub fn report(spec: &Spec, runs: &[Vec<Input>]) -> Vec<Diagnostic> {
    let mut loose = Vec::new();
    Statement::walk(&spec.body, &mut |statement| {
        loose.extend(loose_write(statement).map(|_| statement.span))
    });
    if loose.is_empty() {
        return Vec::new();
    }
    let traces = Vec::from_iter(runs.iter().filter_map(|run| Trace::of(spec, run).ok()));
    let mut found = Vec::from_iter(self_defeating(spec, &traces));
    found.extend(echo(spec, &traces, &loose));
    found.extend(confusions(spec, runs));
    found.sort_by_key(Diagnostic::span);
    found.dedup_by_key(|diagnostic| diagnostic.span());
    found
}

/// A write that must appear, and has both a term and a wildcard.
fn loose_write(statement: &Statement) -> Option<&Write> {
    let StatementKind::Write(write) = &statement.kind else {
        return None;
    };
    let is_loose = |alternative: &Alternative| match alternative {
        Alternative::Pattern(parts) => {
            parts.len() > 1 && parts.iter().any(|part| matches!(part, Part::Term(_)))
        }
        Alternative::OneOf(_) => false,
    };
    (!write.optional && write.alternatives.iter().any(is_loose)).then_some(write)
}

fn self_defeating(spec: &Spec, traces: &[Trace]) -> Option<Diagnostic> {
    let (span, trace) = traces
        .iter()
        .find_map(|trace| Some((trace.impassable(&spec.options)?, trace)))?;
    let message = format!("this write forbids its own text {}", after(&trace.inputs));
    Some(
        Diagnostic::new(Code::WeakPattern, span, message)
            .label("no program could pass, so such runs are never tested")
            .help("take the right answer out of `without`, as in `without [v for v in others if v != answer]`"),
    )
}

/// Whether a program passes that only repeats what was typed.
fn echo(spec: &Spec, traces: &[Trace], loose: &[Span]) -> Option<Diagnostic> {
    let mut first = None;
    for trace in traces {
        let mut typed = String::new();
        for (index, block) in trace.blocks.iter().enumerate() {
            // Prompts are the same in every run, so the program may be taken to know them.
            let prompts = block.0.iter().filter(|it| it.is_prompt && !it.optional);
            let prompts: String = prompts.map(|it| it.sample(&spec.options)).collect();
            if !block.matches(&prompts, &spec.options) {
                if !block.matches(&format!("{typed}{prompts}"), &spec.options) {
                    return None;
                }
                let write = block.0.iter().find(|output| loose.contains(&output.span));
                first = first.or(write.map(|output| (output.span, trace)));
            }
            if let Some(Input::Line(line)) = trace.inputs.get(index) {
                typed.extend([line, "\n"]);
            }
        }
    }
    let (span, trace) = first?;
    let message = "a program that only repeats its input would pass every run";
    let label = format!("{}, the input itself fits here", after(&trace.inputs));
    let help = "rule out the wrong answers with `without`, or ask for some words beside the answer";
    let warning = Diagnostic::new(Code::WeakPattern, span, message);
    Some(warning.label(label).help(help))
}

/// How often one write's text fitted another's pattern, and the first such text.
#[derive(Default)]
struct Tally {
    tried: usize,
    fitted: usize,
    example: Option<(String, Vec<Input>)>,
}

/// Goes through a run, and holds the text of each write against the patterns of its rivals.
struct Comparer<'c, 's> {
    rivals: &'c Rivals<'s>,
    /// By the places of the pattern and of the write whose text it is given.
    tallies: &'c mut BTreeMap<(Span, Span), Tally>,
    inputs: &'c [Input],
    taken: usize,
    probe: (),
}

/// The patterns that another branch's text fits, whenever both can be evaluated.
fn confusions(spec: &Spec, runs: &[Vec<Input>]) -> Vec<Diagnostic> {
    let mut rivals = BTreeMap::new();
    note_rivals(&spec.body, &mut rivals);
    for rivals in rivals.values_mut() {
        rivals.retain(|(_, write)| !has_mutable_local(spec, write));
    }
    let (mut tallies, mut work) = (BTreeMap::new(), 0);
    for inputs in runs.iter().filter(|_| !rivals.is_empty()) {
        let mut machine = Machine::with_budget(spec, WORK - work);
        let _ = machine.converse(&mut Comparer {
            rivals: &rivals,
            tallies: &mut tallies,
            inputs,
            taken: 0,
            probe: (),
        });
        work = WORK.min(work + machine.memory.steps);
    }
    tallies.retain(|_, tally| tally.tried == tally.fitted);
    (tallies.into_iter())
        .filter_map(|((pattern, other), tally)| Some(confusion(pattern, other, &tally.example?)))
        .collect()
}

/// The write's own branch may assign to it first, so its value on another branch says nothing.
fn has_mutable_local(spec: &Spec, write: &Write) -> bool {
    let mut found = false;
    for term in write.terms() {
        term.walk(&mut |it| {
            found |= matches!(it.kind, TermKind::Local(id) if spec.locals[id.0].mutable)
        });
    }
    found
}

impl<'s> Partner<'s> for Comparer<'_, '_> {
    type Probe = ();
    type Stop = Left;

    fn probe(&mut self) -> &mut () {
        &mut self.probe
    }

    fn sees(&mut self, machine: &mut Machine, at: &Statement, output: Output) -> Result<(), Left> {
        for (rival, write) in self.rivals.get(&at.span).into_iter().flatten() {
            let tally = self.tallies.entry((rival.span, at.span)).or_default();
            if tally.tried == tally.fitted
                && tally.tried < COMPARISONS
                && let Ok(pattern) = machine.evaluator(&mut ()).output(write, rival)
            {
                tally.count(machine.spec, &output, &pattern, &self.inputs[..self.taken]);
            }
        }
        Ok(())
    }

    fn answers(
        &mut self,
        machine: &mut Machine,
        _: &Statement,
        read: &Read,
    ) -> Result<Reading, Left> {
        let input = self.inputs.get(self.taken).ok_or(Left)?;
        self.taken += 1;
        Ok(machine.evaluator(&mut ()).reading(read, input)?)
    }
}

impl Tally {
    fn count(&mut self, spec: &Spec, output: &Output, pattern: &Output, inputs: &[Input]) {
        let terms = |output: &Output| -> Vec<Piece> {
            let pieces = output.alternatives.concat().into_iter();
            pieces.filter(|piece| !piece.is_wildcard()).collect()
        };
        // Where both branches give the same answer, there is nothing to confuse.
        if terms(output) != terms(pattern) {
            let text = output.sample(&spec.options);
            self.tried += 1;
            if pattern.matches(&text, &spec.options) {
                self.fitted += 1;
                self.example.get_or_insert_with(|| (text, inputs.to_vec()));
            }
        }
    }
}

fn confusion(pattern: Span, other: Span, (text, inputs): &(String, Vec<Input>)) -> Diagnostic {
    let text = show_line(text.trim_end());
    Diagnostic::new(Code::WeakPattern, pattern, format!("{text}, the answer of another branch, fits this pattern too"))
        .label("a program that gives the wrong answer passes here")
        .also(other, format!("this is right {}", after(inputs)))
        .help("add `without` and a word that only the wrong answer has, as in `... \"valid\" ... without \"not\"`")
}

/// For the place of a write, the loose writes that stand in its stead on other branches.
type Rivals<'s> = BTreeMap<Span, Vec<(&'s Statement, &'s Write)>>;

/// For each line of output in turn, the writes that can give it on the ways through a block.
type Columns<'s> = Vec<Vec<&'s Statement>>;

/// Pairs each write with the loose ones that take its place on the other side of an `if`.
fn note_rivals<'s>(block: &'s [Statement], rivals: &mut Rivals<'s>) -> Columns<'s> {
    let mut columns = Columns::new();
    for (index, statement) in block.iter().enumerate() {
        match &statement.kind {
            StatementKind::Write(write) if !write.optional => columns.push(vec![statement]),
            StatementKind::If {
                then, otherwise, ..
            } => {
                // After `if … { …; exit }`, the rest of the block is the other side.
                let leaves = then.last().is_some_and(|last| {
                    matches!(last.kind, StatementKind::Exit | StatementKind::Stop)
                });
                let takes_rest = leaves && otherwise.is_empty();
                let otherwise = if takes_rest {
                    &block[index + 1..]
                } else {
                    otherwise
                };
                let (then, otherwise) = (note_rivals(then, rivals), note_rivals(otherwise, rivals));
                columns.extend(paired(then, otherwise, rivals));
                if takes_rest {
                    break;
                }
            }
            StatementKind::Write(_)
            | StatementKind::Read(_)
            | StatementKind::Loop(_)
            | StatementKind::For { .. }
            | StatementKind::Assign { .. }
            | StatementKind::Exit
            | StatementKind::Stop => {
                for inner in statement.blocks() {
                    note_rivals(inner, rivals);
                }
            }
        }
    }
    columns
}

/// Sides with different numbers of lines cannot stand in for each other.
fn paired<'s>(then: Columns<'s>, otherwise: Columns<'s>, rivals: &mut Rivals<'s>) -> Columns<'s> {
    if then.is_empty() || otherwise.is_empty() {
        return [then, otherwise].concat();
    } else if then.len() != otherwise.len() {
        return vec![Vec::new()];
    }
    let pair = |(then, otherwise): (Vec<&'s Statement>, Vec<&'s Statement>)| {
        for (texts, patterns) in [(&then, &otherwise), (&otherwise, &then)] {
            let patterns: Vec<_> = patterns
                .iter()
                .filter_map(|rival| Some((*rival, loose_write(rival)?)))
                .collect();
            for text in texts.iter().filter(|_| !patterns.is_empty()) {
                rivals.entry(text.span).or_default().extend(&patterns);
            }
        }
        [then, otherwise].concat()
    };
    then.into_iter().zip(otherwise).map(pair).collect()
}
