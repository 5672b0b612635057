//! Notes where a run asks more of a program than an exercise usually may.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::grid::PLACES;
use crate::ir::{Arithmetic, Builtin, Int, IntWidth, Options, Regex, Site, Term, TermKind, Value};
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
    /// A word has only letters.
    Letters,
    /// A real has few decimal places.
    Places,
    /// Numbers stay well within what a program can hold.
    Headroom,
    /// A text fits a small buffer.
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
        [Self::Places, Self::Headroom, Self::Reads, Self::Writes].contains(&self)
    }

    /// Whether it may be broken for a part of a condition, and not only for a whole branch.
    pub fn yields_to_clauses(self) -> bool {
        matches!(self, Self::Letters | Self::Places)
    }

    /// For a strict rule: what is wrong where it is broken, and what the spec's author can do.
    pub fn complaint_and_remedy(self) -> (&'static str, &'static str) {
        if self == Self::Rounding {
            let remedy = "compute with integers, or name the inputs in an `example`";
            return ("floating-point numbers may round either way here", remedy);
        }
        (
            "this does not fit the integers that programs are expected to use",
            "set `option ints = 64` or `option ints = big`, or keep the numbers smaller",
        )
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
    let (input, computed, width) = match ints {
        IntWidth::Bits32 => (30, 24, Some(31)),
        IntWidth::Bits64 => (62, 56, Some(63)),
        IntWidth::Big => (100, 120, None),
    };
    Headroom {
        input,
        computed,
        width,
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
        let is_alike = |known: &&mut Stretch| (known.rule, known.site) == (rule, site);
        match self.stretches.iter_mut().find(is_alike) {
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
        let has_no_bound = |is_negative| {
            matches!(
                (domain, is_negative),
                (Domain::Int(None, _) | Domain::Real(None, _), true)
                    | (Domain::Int(_, None) | Domain::Real(_, None), false)
            )
        };
        let is_open = matches!(value, Value::Int(it) if it.bits() > 4 && has_no_bound(it.is_negative()))
            || matches!(value, Value::Real(it) if has_no_bound(it.numerator().is_negative()));
        self.chose_size |= is_open;
        match (value, domain) {
            (Value::List(items), Domain::List { element, .. }) => {
                for item in items.iter() {
                    self.typed(site, item, element, is_valid);
                }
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
                let (bits, usual) = (real.abs().floor().bits(), self.headroom.input.into());
                if bits > if is_open { REAL_BITS } else { usual } {
                    self.stretch(Rule::Headroom, site, bits as usize);
                }
            }
            (Value::Text(text), _) => self.typed_text(site, text, domain, is_valid),
            (Value::Bool(_) | Value::List(_), _) => {}
        }
    }

    fn typed_text(&mut self, site: Site, text: &str, domain: &Domain, is_valid: bool) {
        let regex = match (domain, is_valid) {
            (Domain::Regex(regex), true) => Some(regex),
            _ => None,
        };
        let is_word = matches!(domain, Domain::Word);
        let spells_out = |edge| regex.is_some_and(|regex| has_space_at(regex.tree(), edge));
        let length = text.chars().count();
        // `re"[a-z]+"` is read into the same small buffer as a `word`.
        let is_endless =
            regex.is_some_and(|regex| regex.tree().properties().maximum_len().is_none());
        let is_short = is_word || is_endless && !text.contains(' ');
        let longest = if is_short { WORD_LENGTH } else { LINE_LENGTH };
        let has_only = |fits: fn(u8) -> bool| text.bytes().all(fits);
        let has_outer_space = text.starts_with(char::is_whitespace) && !spells_out(<[Hir]>::first)
            || text.ends_with(char::is_whitespace) && !spells_out(<[Hir]>::last);
        let is_foreign = regex.is_none() && !has_only(|byte| matches!(byte, b' '..=b'~'));
        let is_odd_word = is_word && !has_only(|byte| byte.is_ascii_alphabetic());
        let is_empty = text.is_empty() && !regex.is_some_and(is_narrow);
        let broken = [
            (Rule::Length, length > longest),
            (Rule::Letters, is_odd_word),
            (Rule::Empty, is_empty),
            (Rule::OuterSpace, has_outer_space),
            (Rule::Ascii, is_foreign),
        ];
        for (rule, _) in broken.into_iter().filter(|(_, is_broken)| *is_broken) {
            self.stretch(rule, site, if rule == Rule::Length { length } else { 0 });
        }
    }

    pub(super) fn computed(&mut self, term: &Term, operands: &[Value], result: &Value) {
        use Arithmetic::{Add, Multiply, Power, Subtract};
        if let (Value::Real(real), true) = (result, self.chose_size && !operands.is_empty()) {
            let rough = real.to_f64();
            if rough.abs() >= (1 << REAL_BITS) as f64 && f64::from(rough as f32) != rough {
                let bits = real.abs().floor().bits();
                self.stretch(Rule::Headroom, term.site, bits as usize);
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
                TermKind::Builtin(it @ (Builtin::Sum | Builtin::Product), _),
                [Value::List(items)],
                _,
            ) => {
                let operator = if *it == Builtin::Sum { Add } else { Multiply };
                let mut partial: Option<Value> = None;
                for item in items.iter() {
                    partial =
                        partial.map_or(Some(item.clone()), |it| operator.apply(&it, item).ok());
                    partial.iter().for_each(|it| self.grown(term.site, it));
                }
            }
            (TermKind::Arithmetic(Add | Subtract | Multiply | Power, ..), ..) => {
                self.grown(term.site, result);
            }
            (TermKind::Builtin(Builtin::Int, _), _, Value::Int(int)) => {
                self.sized(term.site, int, Some(self.headroom.input))
            }
            (_, [_, ..], Value::Int(int)) => self.sized(term.site, int, None),
            _ => {}
        }
    }

    /// For a sum or a product, which a program may compute in another order.
    fn grown(&mut self, site: Site, number: &Value) {
        let limit = self.headroom.computed;
        if let Value::Int(int) = number {
            self.sized(site, int, Some(limit));
        } else if let Value::Real(real) = number
            && real.bits() > limit.into()
            && let bits = real.abs().floor().bits()
            && bits > limit.into()
        {
            self.stretch(Rule::Headroom, site, bits as usize);
        }
    }

    /// The integer must fit `option ints`, and should be at most 2 to the power of `limit`.
    #[inline]
    fn sized(&mut self, site: Site, int: &Int, limit: Option<u32>) {
        let bits = int.bits();
        if bits <= self.headroom.computed.min(self.headroom.input).into() {
            return;
        }
        let power = |exponent| Int::from(2).pow(exponent);
        let width = self.headroom.width;
        if width.is_some_and(|width| *int >= power(width) || *int < -&power(width)) {
            self.stretch(Rule::Overflow, site, bits as usize);
        } else if limit.is_some_and(|limit| int.abs() > power(limit)) {
            let rule = width.map_or(Rule::Wide, |_| Rule::Headroom);
            self.stretch(rule, site, bits as usize);
        }
    }
}

/// Whether the expression names what it takes, where `.*` only fails to rule things out.
fn is_narrow(regex: &Regex) -> bool {
    !regex.source().contains(".*") && !regex.source().contains("[^")
}

/// Whether white space, and nothing else, is written at one end of the expression.
#[expect(clippy::wildcard_enum_match_arm, reason = "no enum of the language")]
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
