//! Notes where a run asks more of a program than an exercise usually may.

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::ir::{Arithmetic, Builtin, Int, IntWidth, Options, Regex, Site, Term, TermKind, Value};
use crate::search::generate::draw::PLACES;
use crate::semantics::Domain;

pub const WORD_LENGTH: usize = 15;
pub const LINE_LENGTH: usize = 60;
const READS: usize = 40;
const WRITES: usize = 500;

/// The size of a real that no bound asks for. Beyond it, `float` loses the second place.
const REAL_BITS: u64 = 13;

/// A rule of fair inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    Letters,
    Places,
    Headroom,
    Length,
    Reads,
    Writes,
    /// The headroom of `ints = big`, within which 128 bits are enough.
    Wide,
    Empty,
    OuterSpace,
    Ascii,
    Rounding,
    Overflow,
}

impl Rule {
    /// Whether it holds even if a branch is then never reached.
    pub fn is_strict(self) -> bool {
        matches!(self, Self::Rounding | Self::Overflow)
    }

    /// Whether a run may break it just to try a bound of a set.
    pub fn yields_to_bounds(self) -> bool {
        matches!(
            self,
            Self::Places | Self::Headroom | Self::Reads | Self::Writes
        )
    }

    /// Whether it may be broken for a part of a condition, and not only for a whole branch.
    pub fn yields_to_clauses(self) -> bool {
        matches!(self, Self::Letters | Self::Places)
    }
}

/// A rule broken at one place, and how far: in bits, characters or lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stretch {
    pub rule: Rule,
    pub site: Site,
    pub level: usize,
}

/// Powers of two that sizes may reach.
#[derive(Clone, Copy)]
pub struct Headroom {
    pub input: u32,
    computed: u32,
    width: Option<u32>,
}

pub fn headroom(ints: IntWidth) -> Headroom {
    match ints {
        IntWidth::Bits32 => Headroom {
            input: 30,
            computed: 24,
            width: Some(31),
        },
        IntWidth::Bits64 => Headroom {
            input: 62,
            computed: 56,
            width: Some(63),
        },
        IntWidth::Big => Headroom {
            input: 100,
            computed: 120,
            width: None,
        },
    }
}

pub struct Fairness {
    headroom: Headroom,
    stretches: Vec<Stretch>,
    /// Whether the run has a sizeable number that we chose, and no bound of the spec.
    chose_size: bool,
}

impl Fairness {
    pub(super) fn new(options: &Options) -> Self {
        Self {
            headroom: headroom(options.ints),
            stretches: Vec::new(),
            chose_size: false,
        }
    }

    pub(super) fn stretch(&mut self, rule: Rule, site: Site, level: usize) {
        match self
            .stretches
            .iter_mut()
            .find(|known| (known.rule, known.site) == (rule, site))
        {
            Some(known) => known.level = known.level.max(level),
            None => self.stretches.push(Stretch { rule, site, level }),
        }
    }

    pub(super) fn finish(&mut self, reads: usize, writes: usize) -> Vec<Stretch> {
        for (rule, count, most) in [(Rule::Reads, reads, READS), (Rule::Writes, writes, WRITES)] {
            if count > most {
                self.stretch(rule, Site::default(), count);
            }
        }
        self.chose_size = false;
        std::mem::take(&mut self.stretches)
    }

    pub(super) fn typed(&mut self, site: Site, value: &Value, domain: &Domain, is_valid: bool) {
        let is_open = match (value, domain) {
            (Value::Int(int), Domain::Int(low, high)) => {
                int.bits() > 4 && if int.is_negative() { low } else { high }.is_none()
            }
            (Value::Real(real), Domain::Real(low, high)) => if real.numerator().is_negative() {
                low
            } else {
                high
            }
            .is_none(),
            _ => false,
        };
        self.chose_size |= is_open;
        match (value, domain) {
            (Value::List(items), Domain::List { element, .. }) => {
                items
                    .iter()
                    .for_each(|item| self.typed(site, item, element, is_valid));
                if items.len() > READS {
                    self.stretch(Rule::Reads, site, items.len());
                }
            }
            (Value::Int(int), Domain::OneOf(_)) if is_valid => self.sized(site, int, None),
            (_, Domain::OneOf(_)) if is_valid => {}
            (Value::Int(int), _) => self.sized(site, int, Some(self.headroom.input)),
            (Value::Real(real), _) => {
                let places = real.places().unwrap_or(u32::MAX);
                if places > PLACES {
                    self.stretch(Rule::Places, site, places as usize);
                }
                let bits = real.abs().floor().bits();
                if bits
                    > if is_open {
                        REAL_BITS
                    } else {
                        self.headroom.input.into()
                    }
                {
                    self.stretch(Rule::Headroom, site, bits as usize);
                }
            }
            (Value::Text(text), _) => self.typed_text(site, text, domain, is_valid),
            _ => {}
        }
    }

    fn typed_text(&mut self, site: Site, text: &str, domain: &Domain, is_valid: bool) {
        let regex = if let Domain::Regex(regex) = domain {
            Some(regex).filter(|_| is_valid)
        } else {
            None
        };
        let is_word = matches!(domain, Domain::Word);
        let spells_out = |edge| regex.is_some_and(|regex| has_space_at(regex.tree(), edge));
        let length = text.chars().count();
        // `re"[a-z]+"` is read into the same small buffer as a `word`.
        let is_endless =
            regex.is_some_and(|regex| regex.tree().properties().maximum_len().is_none());
        let is_short = is_word || is_endless && !text.contains(' ');
        let broken = [
            (
                Rule::Length,
                length > if is_short { WORD_LENGTH } else { LINE_LENGTH },
            ),
            (
                Rule::Letters,
                is_word && !text.bytes().all(|byte| byte.is_ascii_alphabetic()),
            ),
            (
                Rule::Empty,
                text.is_empty() && !regex.is_some_and(is_narrow),
            ),
            (
                Rule::OuterSpace,
                text.starts_with(char::is_whitespace) && !spells_out(<[Hir]>::first),
            ),
            (
                Rule::OuterSpace,
                text.ends_with(char::is_whitespace) && !spells_out(<[Hir]>::last),
            ),
            (
                Rule::Ascii,
                regex.is_none() && !text.bytes().all(|byte| matches!(byte, b' '..=b'~')),
            ),
        ];
        for (rule, _) in broken.into_iter().filter(|(_, is_broken)| *is_broken) {
            self.stretch(rule, site, if rule == Rule::Length { length } else { 0 });
        }
    }

    pub(super) fn computed(&mut self, term: &Term, operands: &[Value], result: &Value) {
        let limit = Some(self.headroom.computed);
        if let (Value::Real(real), true) = (result, self.chose_size && !operands.is_empty()) {
            let rough = real.to_f64();
            if rough.abs() >= (1 << REAL_BITS) as f64 && f64::from(rough as f32) != rough {
                self.stretch(
                    Rule::Headroom,
                    term.site,
                    real.abs().floor().bits() as usize,
                );
            }
        }
        match (&term.kind, operands, result) {
            // A beginner counts down to the divisor, and gets the common multiple from the product.
            (TermKind::Builtin(Builtin::Gcd, _), [Value::Int(a), Value::Int(b)], _) => {
                let bits = a.bits().max(b.bits()).max((a * b).bits().saturating_sub(4));
                if bits > u64::from(self.headroom.computed - 4) {
                    self.stretch(Rule::Headroom, term.site, bits as usize);
                }
            }
            (
                TermKind::Builtin(builtin @ (Builtin::Sum | Builtin::Product), _),
                [Value::List(items)],
                _,
            ) => {
                let operator = if *builtin == Builtin::Sum {
                    Arithmetic::Add
                } else {
                    Arithmetic::Multiply
                };
                let mut partial: Option<Value> = None;
                for item in items.iter() {
                    partial = partial
                        .map_or(Ok(item.clone()), |partial| operator.apply(&partial, item))
                        .ok();
                    partial
                        .iter()
                        .for_each(|partial| self.sized_number(term.site, partial, limit));
                }
            }
            (
                TermKind::Arithmetic(
                    Arithmetic::Add
                    | Arithmetic::Subtract
                    | Arithmetic::Multiply
                    | Arithmetic::Power,
                    ..,
                ),
                ..,
            ) => {
                self.sized_number(term.site, result, limit);
            }
            (TermKind::Builtin(Builtin::Int, _), _, Value::Int(int)) => {
                self.sized(term.site, int, Some(self.headroom.input))
            }
            (_, [_, ..], Value::Int(int)) => self.sized(term.site, int, None),
            _ => {}
        }
    }

    fn sized_number(&mut self, site: Site, number: &Value, limit: Option<u32>) {
        match number {
            Value::Int(int) => self.sized(site, int, limit),
            Value::Real(real) if real.bits() > self.headroom.computed.into() => {
                let bits = real.abs().floor().bits();
                if bits > self.headroom.computed.into() {
                    self.stretch(Rule::Headroom, site, bits as usize);
                }
            }
            _ => {}
        }
    }

    #[inline]
    fn sized(&mut self, site: Site, int: &Int, limit: Option<u32>) {
        let bits = int.bits();
        if bits <= self.headroom.computed.min(self.headroom.input).into() {
            return;
        }
        let power = |exponent| Int::from(2).pow(exponent);
        if self
            .headroom
            .width
            .is_some_and(|width| *int >= power(width) || *int < -&power(width))
        {
            self.stretch(Rule::Overflow, site, bits as usize);
        } else if limit.is_some_and(|limit| int.abs() > power(limit)) {
            let rule = if self.headroom.width.is_some() {
                Rule::Headroom
            } else {
                Rule::Wide
            };
            self.stretch(rule, site, bits as usize);
        }
    }
}

/// Whether the expression names what it takes, where `.*` only fails to rule things out.
fn is_narrow(regex: &Regex) -> bool {
    !regex.source().contains(".*") && !regex.source().contains("[^")
}

/// Whether white space, and nothing else, is written at one end of the expression.
fn has_space_at(tree: &Hir, edge: fn(&[Hir]) -> Option<&Hir>) -> bool {
    match tree.kind() {
        HirKind::Literal(_) => true,
        HirKind::Class(Class::Unicode(class)) => class
            .iter()
            .all(|range| range.start().is_whitespace() && range.end().is_whitespace()),
        HirKind::Concat(parts) => edge(parts).is_some_and(|part| has_space_at(part, edge)),
        kind => kind.subs().iter().any(|inner| has_space_at(inner, edge)),
    }
}
