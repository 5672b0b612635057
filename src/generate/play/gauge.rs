//! Measures how far a run is from making something happen.

use crate::generate::draw::Grid;
use crate::generate::observe::haystack;
use crate::generate::survey::{Survey, is_exit};
use crate::ir::{
    Arithmetic, Builtin, Comparison, Int, Regex, Site, Statement, StatementKind, Term, TermKind,
    Value,
};
use crate::semantics::{Decision, Probe};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    Truth(Site, bool),
    /// The left of a comparison is so many units above the right.
    Offset(Site, i8),
    /// An `in` or `find` looks for the candidate with this index.
    Hit(Site, usize),
    /// The operation gets operands for which it has no value.
    Undefined(Site),
    /// The loop is left.
    Exit,
}

#[derive(Clone, Debug)]
pub struct Gap {
    /// 0 once the aim is met. Each unmet clause adds less than 1, and each that was not even
    /// evaluated adds 1.
    pub distance: f64,
    pub clue: Clue,
}

/// The comparison to put right first.
#[derive(Clone, Debug)]
pub enum Clue {
    None,
    /// `excess` is to become 0.
    Numbers {
        site: Site,
        left: f64,
        excess: f64,
    },
    /// The two are to become equal, or one is to be put into the other.
    Texts(Value, Value),
    Pattern(Regex),
}

impl Gap {
    const MET: Self = Self {
        distance: 0.0,
        clue: Clue::None,
    };

    /// Only square roots are used, since every machine gives the same result for those.
    fn of(size: f64, clue: Clue) -> Self {
        let root = size.abs().min(f64::MAX).sqrt().sqrt();
        Self {
            distance: (root / (root + 1.0)).min(1.0),
            clue,
        }
    }

    fn blind() -> Self {
        Self::of(1.0, Clue::None)
    }

    fn further(self, distance: f64) -> Self {
        Self {
            distance: self.distance + distance,
            ..self
        }
    }

    fn nearer(self, other: Self) -> Self {
        if other.distance < self.distance {
            other
        } else {
            self
        }
    }

    pub fn is_met(&self) -> bool {
        self.distance == 0.0
    }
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

fn to_hold(site: Site, comparison: Comparison, operands: &[Value]) -> Gap {
    match (comparison, operands) {
        (Comparison::In, [item, low, high]) => {
            numbers(site, item, if item < low { low } else { high }, 0)
        }
        (_, [item, low, high]) => numbers(site, item, low, -1).nearer(numbers(site, item, high, 1)),
        (Comparison::In, [item, Value::List(candidates)]) => {
            let gaps = candidates.iter().take(64).map(|candidate| {
                to_hold(site, Comparison::Equal, &[item.clone(), candidate.clone()])
            });
            gaps.reduce(Gap::nearer).unwrap_or_else(Gap::blind)
        }
        (Comparison::NotIn, _) => Gap::blind(),
        (_, [left @ (Value::Int(_) | Value::Real(_)), right]) => {
            let offset = match comparison {
                Comparison::Less => -1,
                Comparison::Greater | Comparison::NotEqual => 1,
                _ => 0,
            };
            numbers(site, left, right, offset)
        }
        (Comparison::NotEqual, _) => Gap::blind(),
        (_, [left @ Value::Text(a), right @ Value::Text(b)]) => {
            let differences = a.chars().zip(b.chars()).filter(|(a, b)| a != b).count()
                + a.len().abs_diff(b.len());
            Gap::of(differences as f64, Clue::Texts(left.clone(), right.clone()))
        }
        (Comparison::Equal, [Value::List(a), Value::List(b)]) => {
            let mut differing = a.iter().zip(b.iter()).filter(|(a, b)| a != b);
            let first = differing
                .next()
                .map(|(a, b)| to_hold(site, Comparison::Equal, &[a.clone(), b.clone()]));
            first
                .unwrap_or(Gap::MET)
                .further((differing.count() + a.len().abs_diff(b.len())) as f64)
        }
        (_, [left, right]) if left == right => Gap::MET,
        _ => Gap::blind(),
    }
}

/// For `left` to be `offset` units above `right`.
fn numbers(site: Site, left: &Value, right: &Value, offset: i8) -> Gap {
    let excess = match (left, right) {
        (Value::Int(left), Value::Int(right)) => {
            (&(left - right) - &i64::from(offset).into()).to_f64()
        }
        _ => {
            let unit = Grid::around(left).value(i64::from(offset).into());
            let (Ok(left), Ok(right), Ok(unit)) = (left.real(), right.real(), unit.real()) else {
                return Gap::blind();
            };
            (&(&left - &right) - &unit).to_f64()
        }
    };
    let left = left.int().map_or(f64::NAN, Int::to_f64);
    Gap::of(excess, Clue::Numbers { site, left, excess })
}

/// The operand that must be zero for the term to divide by zero.
pub fn divisor(term: &Term) -> Option<&Term> {
    match &term.kind {
        TermKind::Arithmetic(
            Arithmetic::Divide | Arithmetic::FloorDivide | Arithmetic::Modulo,
            _,
            divisor,
        ) => Some(divisor),
        TermKind::Builtin(Builtin::Quot | Builtin::Rem, arguments) => arguments.get(1),
        _ => None,
    }
}

/// Whether [`Aim::Undefined`] can be measured for this term.
pub fn is_partial(term: &Term) -> bool {
    divisor(term).is_some()
        || matches!(
            term.kind,
            TermKind::Index(..)
                | TermKind::Arithmetic(Arithmetic::Power, ..)
                | TermKind::Builtin(Builtin::Sqrt, _)
        )
}

fn to_undefine(term: &Term, operands: &[Value]) -> Gap {
    let (site, zero) = (term.site, Value::from(0));
    match (&term.kind, operands) {
        (TermKind::Index(..), [of, index]) => {
            let length = of.items().map_or(0, |items| items.len() as i64);
            numbers(site, index, &length.into(), 0).nearer(numbers(
                site,
                index,
                &(-length).into(),
                -1,
            ))
        }
        (_, [.., last]) => numbers(
            site,
            last,
            &zero,
            if divisor(term).is_some() { 0 } else { -1 },
        ),
        _ => Gap::blind(),
    }
}
