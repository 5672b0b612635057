//! Watches a run, and measures its branch distance: how far it is from making something happen.

use super::branch_distance::{Clue, Distance, numbers, to_hold, to_multiple, to_undefine};
use crate::ir::{
    Builtin, Comparison, LocalId, Site, Statement, StatementKind, Term, TermKind, Value, element,
};
use crate::search::generate::observe::{division, haystack};
use crate::search::generate::static_facts::{StaticFacts, is_exit};
use crate::semantics::{Decision, Probe};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    Truth(Site, bool),
    /// The left of a comparison is so many units above the right.
    Offset(Site, i8),
    /// An `in` or `find` looks for the candidate with this index.
    Hit(Site, usize),
    /// A dividend is so many units above the divisor, or with `true` above a larger multiple of it.
    Multiple(Site, i8, bool),
    /// The operation gets operands for which it has no value.
    Undefined(Site),
    /// The loop is left.
    Exit,
}

impl Aim {
    /// The term that it is about.
    pub fn site(self) -> Option<Site> {
        match self {
            Self::Truth(site, _)
            | Self::Offset(site, _)
            | Self::Hit(site, _)
            | Self::Multiple(site, ..)
            | Self::Undefined(site) => Some(site),
            Self::Exit => None,
        }
    }
}

pub struct DistanceProbe<'s> {
    facts: &'s StaticFacts<'s>,
    aim: Aim,
    best: Option<Distance>,
    /// For each condition, its latest truth, and its distance to the other truth when it was last
    /// false and last true.
    conditions: Vec<(bool, [Distance; 2])>,
    /// For each local that holds a truth, the distance to the other one at its latest assignment.
    locals: Vec<Distance>,
    /// The value that is being computed for a local.
    assigning: Option<(Site, LocalId)>,
}

impl<'s> DistanceProbe<'s> {
    pub fn new(facts: &'s StaticFacts<'s>) -> Self {
        Self {
            facts,
            aim: Aim::Exit,
            best: None,
            conditions: vec![(false, [Distance::blind(), Distance::blind()]); facts.spec.sites],
            locals: vec![Distance::blind(); facts.spec.locals.len()],
            assigning: None,
        }
    }

    pub fn aim_at(&mut self, aim: Aim) {
        self.aim = aim;
        self.best = None;
    }

    /// The nearest that the run has come, if it came by at all.
    pub fn distance(&self) -> Option<&Distance> {
        self.best.as_ref()
    }

    fn offer(&mut self, distance: Distance) {
        // Of equals the latest, since the latest line has most say in it.
        self.best = Some(match self.best.take() {
            Some(best) => distance.nearer(best),
            None => distance,
        });
    }

    fn truth(&self, term: &Term) -> bool {
        self.conditions[term.site.0].0
    }

    /// How far the condition was from the other truth when it was last evaluated.
    fn latest(&self, term: &Term) -> Distance {
        self.conditions[term.site.0].1[usize::from(self.truth(term))].clone()
    }

    /// How far a condition that has just been evaluated is from the other truth.
    fn to_flip(&self, term: &Term, operands: &[Value], truth: bool) -> Distance {
        match (&term.kind, operands) {
            (TermKind::Not(inner), _) => self.latest(inner),
            (TermKind::And(left, right) | TermKind::Or(left, right), _) => {
                let decisive = matches!(term.kind, TermKind::Or(..));
                if self.truth(left) == decisive {
                    self.latest(left).further(clauses(right))
                } else if truth == decisive {
                    self.latest(right)
                } else {
                    self.latest(left).nearer(self.latest(right))
                }
            }
            (TermKind::Local(local), _) => self.locals[local.0].clone(),
            (TermKind::Helper(id, _), _) => self.latest(&self.facts.spec.helpers[id.0].body),
            (TermKind::If { .. }, _) => {
                let parts = term.children();
                self.latest(parts[if self.truth(parts[0]) { 1 } else { 2 }])
            }
            (TermKind::Builtin(Builtin::All | Builtin::Any, list), [Value::List(items)]) => {
                let element = list[0].children().pop().filter(|_| !items.is_empty());
                let distance = element.map_or_else(Distance::blind, |element| {
                    self.conditions[element.site.0].1[usize::from(truth)].clone()
                });
                let needs_each = truth == matches!(term.kind, TermKind::Builtin(Builtin::Any, _));
                let unmet = items.iter().filter(|it| needs_each && **it == truth.into());
                distance.further(unmet.count().saturating_sub(1) as f64)
            }
            (TermKind::Compare(test, ..), _) if truth => {
                to_hold(term.site, test.negated(), operands)
            }
            (TermKind::Compare(test, ..), _) => to_hold(term.site, *test, operands),
            _ if truth => Distance::blind(),
            (TermKind::Builtin(Builtin::StartsWith | Builtin::EndsWith, _), [text, part]) => {
                Distance::of(1.0, Clue::Texts(text.clone(), part.clone()))
            }
            (TermKind::Matches(_, regex), _) => Distance::of(1.0, Clue::Pattern(regex.clone())),
            _ => Distance::blind(),
        }
    }

    /// For the aims that are about the operands of this term.
    fn of_operands(&self, term: &Term, operands: &[Value]) -> Option<Distance> {
        Some(match (self.aim, operands) {
            (Aim::Offset(site, offset), [left, right]) => {
                let is_wrong_side = offset != 0 && left.cmp(right) as i8 != offset;
                numbers(site, left, right, offset).further(f64::from(u8::from(is_wrong_side)))
            }
            (Aim::Hit(site, index), [_, last]) => match haystack(term, operands) {
                Some((item, candidates)) => {
                    let candidate = element(candidates, &(index as i64).into()).ok()?;
                    to_hold(site, Comparison::Equal, &[item.clone(), candidate])
                }
                None => numbers(site, last, &Value::from_count(index), 0),
            },
            (Aim::Multiple(site, offset, is_late), _) => {
                to_multiple(site, division(term, operands)?, offset, is_late)
            }
            (Aim::Undefined(_), _) => to_undefine(term, operands),
            (Aim::Offset(..) | Aim::Hit(..) | Aim::Truth(..) | Aim::Exit, _) => return None,
        })
    }
}

impl Probe for DistanceProbe<'_> {
    fn reached(&mut self, statement: &Statement) {
        if let StatementKind::Assign { local, value } = &statement.kind {
            self.assigning = Some((value.site, *local));
            // A probe is not told when a literal is evaluated.
            if matches!(value.kind, TermKind::Literal(_)) {
                self.locals[local.0] = Distance::blind();
            }
        } else if self.aim == Aim::Exit && is_exit(statement) {
            self.offer(Distance::MET);
        }
    }

    fn decided(&mut self, statement: &Statement, decision: Decision) {
        if let (Aim::Exit, StatementKind::If { condition, .. }) = (self.aim, &statement.kind)
            && let Some(way_out) = self.facts.way_out(statement.site)
            && way_out.side != decision
        {
            let beyond = if way_out.direct { 0.0 } else { 1.0 };
            self.offer(self.latest(condition).further(beyond));
        }
    }

    fn applying(&mut self, term: &Term, operands: &[Value]) {
        if self.aim.site() == Some(term.site)
            && let Some(distance) = self.of_operands(term, operands)
        {
            self.offer(distance);
        }
    }

    fn evaluated(&mut self, term: &Term, operands: &[Value], result: &Value) {
        let (&Value::Bool(truth), Aim::Truth(..) | Aim::Exit) = (result, self.aim) else {
            return;
        };
        let distance = (self.to_flip(term, operands, truth)).further(f64::MIN_POSITIVE);
        if self.aim == Aim::Truth(term.site, truth) {
            self.offer(Distance::MET);
        } else if self.aim == Aim::Truth(term.site, !truth) {
            self.offer(distance.clone());
        }
        if let Some((_, local)) = self.assigning.filter(|(value, _)| *value == term.site) {
            self.locals[local.0] = distance.clone();
        }
        let condition = &mut self.conditions[term.site.0];
        condition.0 = truth;
        condition.1[usize::from(truth)] = distance;
    }
}

fn clauses(term: &Term) -> f64 {
    if let TermKind::And(..) | TermKind::Or(..) | TermKind::Not(_) = term.kind {
        return term.children().into_iter().map(clauses).sum();
    }
    1.0
}
