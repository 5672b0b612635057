//! Brings huge integers within a machine word where only their side matters, such as the end of a slice.

use crate::emit::Language;
use crate::emit::form::{Program, Ranges, build};
use crate::ir::{Arithmetic, Builtin, Term, TermKind, Type};

/// Even, and more than the length of any list or text of a run.
const FAR: i64 = 1_000_000_000;

pub fn counts(program: &mut Program, language: Language) {
    if program.wide {
        program.edit_terms(|term, ranges| term.walk_mut(&mut |it| limit(it, ranges, language)));
    }
}

fn limit(term: &mut Term, ranges: &Ranges, language: Language) {
    let far = i128::from(FAR);
    match &mut term.kind {
        TermKind::Slice { start, end, .. } if language != Language::Python => {
            for bound in [start, end].into_iter().flatten() {
                let range = ranges.of(bound);
                if range.high > far {
                    cap(bound, Builtin::Min, build::int(FAR));
                }
                if range.low < -far {
                    cap(bound, Builtin::Max, build::int(-FAR));
                }
            }
        }
        TermKind::Arithmetic(Arithmetic::Multiply, text, times)
            if language != Language::Rust
                && text.ty == Type::Text
                && ranges.of(times).low < -far =>
        {
            cap(times, Builtin::Max, build::int(0));
        }
        // Only -1, 0 and 1 have such powers, and only the parity of the exponent counts.
        TermKind::Arithmetic(Arithmetic::Power, base, exponent)
            if matches!(language, Language::Java | Language::Rust)
                && ranges.of(exponent).high > far =>
        {
            let range = ranges.of(base);
            if range.low <= 1 && range.high >= -1 {
                let two = Box::new(build::int(2));
                let parity = TermKind::Arithmetic(Arithmetic::Modulo, exponent.clone(), two);
                let highest = build::plus(build::term(parity, Type::Int), FAR);
                cap(exponent, Builtin::Min, highest);
            }
        }
        _ => {}
    }
}

fn cap(term: &mut Term, extreme: Builtin, bound: Term) {
    let both = build::list(vec![build::take(term), bound], Type::Int);
    *term = build::call(extreme, vec![both], Type::Int);
}
