//! Brings integers within a machine word where only their side matters, such as the end of a slice.

use crate::emit::Language;
use crate::emit::form::{Program, Ranges};
use crate::ir::{Arithmetic, Builtin, IntWidth, Term, TermKind, Type, build};

/// Even, and more than the length of any list or text of a run.
const LIMIT: i64 = 1_000_000_000;

pub fn program(program: &mut Program, language: Language) {
    let is_big = program.width == IntWidth::Big;
    program.edit_terms(|term, ranges| {
        term.walk_mut(&mut |inner| clamp(inner, ranges, language, is_big))
    });
}

fn clamp(term: &mut Term, ranges: &Ranges, language: Language, is_big: bool) {
    let limit = i128::from(LIMIT);
    if let TermKind::Slice { start, end, .. } = &mut term.kind
        && is_big
        && language != Language::Python
    {
        for bound in [start, end].into_iter().flatten() {
            let range = ranges.of(bound);
            if range.high > limit {
                cap(bound, Builtin::Min, build::int(LIMIT));
            }
            if range.low < -limit {
                cap(bound, Builtin::Max, build::int(-LIMIT));
            }
        }
    }
    if let TermKind::Arithmetic(Arithmetic::Multiply, text, times) = &mut term.kind
        && text.ty == Type::Text
    {
        let is_too_low = match language {
            Language::C | Language::Java => !ranges.of(times).is_natural(),
            Language::Python | Language::Haskell => is_big && ranges.of(times).low < -limit,
            // Its printer knows more of the sign, from the branch that it is in.
            Language::Rust => false,
        };
        if is_too_low {
            cap(times, Builtin::Max, build::int(0));
        }
    }
    // Only -1, 0 and 1 have such powers, and only the parity of the exponent counts.
    if let TermKind::Arithmetic(Arithmetic::Power, base, exponent) = &mut term.kind {
        let (bases, exponents) = (ranges.of(base), ranges.of(exponent));
        let is_too_high = match language {
            Language::Java | Language::Rust if is_big => exponents.high > limit,
            Language::Rust => exponents.is_bounded() && exponents.high > u32::MAX.into(),
            Language::Java | Language::Python | Language::C | Language::Haskell => false,
        };
        if is_too_high && bases.low <= 1 && bases.high >= -1 {
            let two = Box::new(build::int(2));
            let parity = TermKind::Arithmetic(Arithmetic::Modulo, exponent.clone(), two);
            let highest = build::plus(build::term(parity, Type::Int), LIMIT);
            cap(exponent, Builtin::Min, highest);
        }
    }
}

fn cap(term: &mut Term, extreme: Builtin, bound: Term) {
    let both = build::list(vec![build::take(term), bound], Type::Int);
    *term = build::call(extreme, vec![both], Type::Int);
}
