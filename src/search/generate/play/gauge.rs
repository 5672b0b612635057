//! Measures how far a run is from making something happen.

use super::gap::{Clue, Gap, numbers, to_hold, to_step, to_undefine};
use crate::ir::{Builtin, Comparison, Site, Statement, StatementKind, Term, TermKind, Value};
use crate::search::generate::observe::{division, haystack};
use crate::search::generate::survey::{Survey, is_exit};
use crate::semantics::{Decision, Probe};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    Truth(Site, bool),
    /// The left of a comparison is so many units above the right.
    Offset(Site, i8),
    /// An `in` or `find` looks for the candidate with this index.
    Hit(Site, usize),
    /// A dividend is so many units above the divisor, or with `true` above a larger multiple of it.
    Step(Site, i8, bool),
    /// The operation gets operands for which it has no value.
    Undefined(Site),
    /// The loop is left.
    Exit,
}

pub struct Gauge<'s> {
    survey: &'s Survey<'s>,
    aim: Aim,
    best: Option<Gap>,
    /// For each condition, its latest truth, and what it would have taken to turn it when it
    /// was last false and last true.
    turns: Vec<(bool, [Gap; 2])>,
}

impl<'s> Gauge<'s> {
    pub fn new(survey: &'s Survey<'s>) -> Self {
        let turns = vec![(false, [Gap::blind(), Gap::blind()]); survey.spec.sites];
        Self {
            survey,
            aim: Aim::Exit,
            best: None,
            turns,
        }
    }

    pub fn aim_at(&mut self, aim: Aim) {
        self.aim = aim;
        self.best = None;
    }

    /// The nearest that the run has come, if it came by at all.
    pub fn gap(&self) -> Option<&Gap> {
        self.best.as_ref()
    }

    fn offer(&mut self, gap: Gap) {
        // Of equals the latest, since the latest line has most say in it.
        self.best = Some(match self.best.take() {
            Some(best) => gap.nearer(best),
            None => gap,
        });
    }

    fn latest(&self, term: &Term) -> (bool, Gap) {
        let (truth, gaps) = &self.turns[term.site.0];
        (*truth, gaps[usize::from(*truth)].clone())
    }

    /// What it would take for a condition to have the other truth.
    fn turn(&self, term: &Term, operands: &[Value], truth: bool) -> Gap {
        match (&term.kind, operands) {
            (TermKind::Not(inner), _) => self.latest(inner).1,
            (TermKind::And(left, right) | TermKind::Or(left, right), _) => {
                let decisive = matches!(term.kind, TermKind::Or(..));
                match self.latest(left) {
                    (first, gap) if first == decisive => gap.further(clauses(right)),
                    _ if truth == decisive => self.latest(right).1,
                    (_, gap) => gap.nearer(self.latest(right).1),
                }
            }
            (TermKind::Local(local), _) => {
                self.survey.definitions[local.0].map_or_else(Gap::blind, |term| self.latest(term).1)
            }
            (TermKind::Helper(helper, _), _) => {
                self.latest(&self.survey.spec.helpers[helper.0].body).1
            }
            (
                TermKind::If {
                    condition,
                    then,
                    otherwise,
                },
                _,
            ) => {
                self.latest(if self.latest(condition).0 {
                    then
                } else {
                    otherwise
                })
                .1
            }
            (
                TermKind::Builtin(builtin @ (Builtin::All | Builtin::Any), arguments),
                [Value::List(items)],
            ) => {
                let element = arguments[0].children().pop().filter(|_| !items.is_empty());
                let gap = element.map_or_else(Gap::blind, |element| {
                    self.turns[element.site.0].1[usize::from(truth)].clone()
                });
                let needs_each = truth == (*builtin == Builtin::Any);
                let others = items
                    .iter()
                    .filter(|item| needs_each && **item == truth.into())
                    .count()
                    .saturating_sub(1);
                gap.further(others as f64)
            }
            (TermKind::Compare(comparison, ..), _) => to_hold(
                term.site,
                if truth {
                    comparison.negated()
                } else {
                    *comparison
                },
                operands,
            ),
            (TermKind::Builtin(Builtin::StartsWith | Builtin::EndsWith, _), [text, part])
                if !truth =>
            {
                Gap::of(1.0, Clue::Texts(text.clone(), part.clone()))
            }
            (TermKind::Matches(_, regex), _) if !truth => {
                Gap::of(1.0, Clue::Pattern(regex.clone()))
            }
            _ => Gap::blind(),
        }
    }
}

impl Probe for Gauge<'_> {
    fn reached(&mut self, statement: &Statement) {
        if self.aim == Aim::Exit && is_exit(statement) {
            self.offer(Gap::MET);
        }
    }

    fn decided(&mut self, statement: &Statement, decision: Decision) {
        if let (Aim::Exit, StatementKind::If { condition, .. }) = (self.aim, &statement.kind)
            && let Some(way_out) = self
                .survey
                .way_out(statement.site)
                .filter(|way_out| way_out.side != decision)
        {
            self.offer(
                self.latest(condition)
                    .1
                    .further(if way_out.direct { 0.0 } else { 1.0 }),
            );
        }
    }

    fn applying(&mut self, term: &Term, operands: &[Value]) {
        let gap = match (self.aim, operands) {
            (Aim::Offset(site, offset), [left, right]) if site == term.site => {
                let is_wrong_side = offset != 0 && left.cmp(right) as i8 != offset;
                numbers(site, left, right, offset).further(f64::from(u8::from(is_wrong_side)))
            }
            (Aim::Hit(site, index), _) if site == term.site => {
                let wanted = Value::from_count(index);
                match (haystack(term, operands), operands) {
                    (Some((item, candidates)), _) => {
                        match crate::ir::element(candidates, &(index as i64).into()) {
                            Ok(candidate) => {
                                to_hold(site, Comparison::Equal, &[item.clone(), candidate])
                            }
                            Err(_) => return,
                        }
                    }
                    (None, [_, at]) => numbers(site, at, &wanted, 0),
                    _ => return,
                }
            }
            (Aim::Step(site, offset, is_late), _) if site == term.site => {
                match division(term, operands) {
                    Some(division) => to_step(site, division, offset, is_late),
                    None => return,
                }
            }
            (Aim::Undefined(site), _) if site == term.site => to_undefine(term, operands),
            _ => return,
        };
        self.offer(gap);
    }

    fn evaluated(&mut self, term: &Term, operands: &[Value], result: &Value) {
        let (Value::Bool(truth), Aim::Truth(..) | Aim::Exit) = (result, self.aim) else {
            return;
        };
        let gap = self.turn(term, operands, *truth).further(f64::MIN_POSITIVE);
        match self.aim {
            Aim::Truth(site, wanted) if site == term.site => self.offer(if wanted == *truth {
                Gap::MET
            } else {
                gap.clone()
            }),
            _ => {}
        }
        let turn = &mut self.turns[term.site.0];
        turn.0 = *truth;
        turn.1[usize::from(*truth)] = gap;
    }
}

fn clauses(term: &Term) -> f64 {
    match &term.kind {
        TermKind::And(left, right) | TermKind::Or(left, right) => clauses(left) + clauses(right),
        TermKind::Not(inner) => clauses(inner),
        _ => 1.0,
    }
}
