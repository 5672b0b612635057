//! Chooses a few runs that are easy to follow and together show the most.

use std::collections::BTreeSet;

use crate::ir::{Input, Site, Spec, Statement};
use crate::report::dialogue;
use crate::report::markdown::fenced;
use crate::semantics::{Decision, Machine, Output, Piece, Probe, Trace};

const MOST: usize = 3;
const CANDIDATES: usize = 150;

#[derive(Default)]
struct Decisions(BTreeSet<(Site, Decision)>);

impl Probe for Decisions {
    fn decided(&mut self, statement: &Statement, decision: Decision) {
        self.0.insert((statement.site, decision));
    }
}

struct Candidate {
    lines: Vec<String>,
    outputs: Vec<String>,
    decisions: Decisions,
    /// How pleasant it is to read.
    appeal: i64,
}

pub fn transcripts(spec: &Spec, runs: &[Vec<Input>]) -> String {
    let own = spec.examples.iter().map(|it| {
        (
            it.inputs.iter().map(|(input, _)| input.clone()).collect(),
            6,
        )
    });
    let all = own
        .chain(runs.iter().map(|inputs| (inputs.clone(), 0)))
        .take(CANDIDATES);
    let mut candidates: Vec<_> = all
        .filter_map(|(inputs, bonus)| candidate(spec, &inputs, bonus))
        .collect();
    let (mut chosen, mut seen) = (Vec::<Candidate>::new(), BTreeSet::new());
    while chosen.len() < MOST {
        let news = |one: &Candidate| one.decisions.0.difference(&seen).count() as i64;
        let is_repeat = |one: &Candidate| {
            chosen.iter().any(|other| {
                other.outputs == one.outputs
                    || other
                        .lines
                        .get(..3)
                        .is_some_and(|start| one.lines.starts_with(start))
            })
        };
        let worth =
            |one: &Candidate| 4 * news(one).min(6) + one.appeal - 8 * i64::from(is_repeat(one));
        let best = (0..candidates.len())
            .rev()
            .max_by_key(|index| worth(&candidates[*index]));
        let Some(best) = best
            .map(|index| candidates.remove(index))
            .filter(|best| chosen.len() < 2 || news(best) > 0)
        else {
            break;
        };
        candidates.retain(|other| other.lines != best.lines);
        seen.extend(&best.decisions.0);
        chosen.push(best);
    }
    let has = |sign: char| {
        chosen
            .iter()
            .flat_map(|one| &one.lines)
            .any(|line| line.contains(sign))
    };
    let legend = [
        (has('«'), "What the user types is shown between « and »."),
        (has('…'), "Your own words go where … stands."),
    ];
    let legend: Vec<_> = legend
        .into_iter()
        .filter_map(|(is_used, words)| is_used.then_some(words))
        .collect();
    let legend = (!legend.is_empty()).then(|| legend.join(" ") + "\n");
    let blocks = chosen
        .iter()
        .filter(|one| !one.lines.is_empty())
        .map(|one| fenced("text", &one.lines.join("\n")));
    legend
        .into_iter()
        .chain(blocks)
        .collect::<Vec<_>>()
        .join("\n")
}

fn candidate(spec: &Spec, inputs: &[Input], bonus: i64) -> Option<Candidate> {
    let (trace, mut decisions) = (Trace::of(spec, inputs).ok()?, Decisions::default());
    Machine::new(spec)
        .muted()
        .follow(&trace.inputs, &mut decisions);
    let text_of = |output: &Output| {
        let is_all_free = output.alternatives.iter().flatten().all(Piece::is_wildcard);
        // Fixed prompts and messages about invalid lines make a run easier to follow.
        let is_shown = !output.optional || output.is_prompt != is_all_free;
        is_shown.then(|| dialogue::with_ellipses(output, &spec.options))
    };
    let lines = dialogue::lines(&trace, text_of);
    let outputs = lines
        .iter()
        .filter(|line| line.source.is_some())
        .map(|line| line.text.clone())
        .collect();

    // Small numbers that differ show more than zeros do, and than huge ones.
    let words: Vec<_> = inputs
        .iter()
        .filter_map(Input::line)
        .flat_map(str::split_whitespace)
        .collect();
    let telling: BTreeSet<_> = words
        .iter()
        .filter(|word| !["0", "0.0", "1", "-1", "a"].contains(word))
        .collect();
    let oddity = |word: &&str| {
        let room = if word.parse::<f64>().is_ok() {
            3 + usize::from(word.contains('.'))
        } else {
            8
        };
        word.len().saturating_sub(room)
            + word
                .matches(|it: char| !it.is_alphanumeric() && !"-.".contains(it))
                .count()
    };
    let burden = words.iter().map(oddity).sum::<usize>()
        + (words.len() - telling.len())
        + 2 * lines.len().saturating_sub(9)
        + words.len().saturating_sub(6);
    Some(Candidate {
        lines: lines.into_iter().map(|line| line.text).collect(),
        outputs,
        decisions,
        appeal: bonus + 2 * telling.len().min(4) as i64 - burden as i64,
    })
}
