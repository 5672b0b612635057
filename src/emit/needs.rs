//! What the values of a spec ask of a language. Generated inputs are small and ASCII unless a
//! set, a branch or an example needs more, so the runs of a search show which is the case.

use super::form::Ranges;
use crate::diagnostic::Span;
use crate::ir::query::{as_int, as_text};
use crate::ir::{
    Builtin, Field, Input, Int, IntWidth, Spec, Statement, StatementKind, Term, TermKind, Type,
    Value, build,
};
use crate::search::generate::Findings;
use crate::semantics::{Machine, Probe};

#[derive(Clone, Debug)]
pub struct Needs {
    pub width: IntWidth,
    /// The bits of the largest integer seen, and its term, or else one that has no bound.
    pub widest: (Span, u64),
    /// The highest character in any text.
    pub highest: char,
    /// Where a text beyond ASCII is matched against a regular expression, and where its case is changed.
    pub foreign_match: Option<Span>,
    pub foreign_case: Option<Span>,
    /// Where a change of case is more than one of each letter by itself, as for `ß`.
    pub special_case: Option<Span>,
}

impl Needs {
    pub fn of(spec: &Spec) -> Self {
        let mut needs = Self {
            width: spec.options.ints,
            widest: Default::default(),
            highest: ' ',
            foreign_match: None,
            foreign_case: None,
            special_case: None,
        };
        spec.walk_terms(&mut |term| {
            as_int(term)
                .into_iter()
                .for_each(|int| needs.see_int(int, term.span));
            as_text(term)
                .into_iter()
                .for_each(|text| needs.see_text(text));
        });
        let examples = (spec.examples.iter())
            .map(|it| it.inputs.iter().map(|(input, _)| input.clone()).collect());
        for inputs in Findings::of(spec)
            .runs
            .unwrap_or_default()
            .into_iter()
            .chain(examples)
        {
            needs.follow(spec, &inputs);
        }
        needs.width = match (needs.width, needs.widest.1) {
            (_, 64..) => IntWidth::Big,
            (IntWidth::Big, _) if let Some(span) = first_unbounded(spec) => {
                needs.widest.0 = span;
                IntWidth::Big
            }
            (IntWidth::Bits64 | IntWidth::Big, _) | (_, 32..) => IntWidth::Bits64,
            _ => IntWidth::Bits32,
        };
        needs
    }

    /// Whether some character takes two units of UTF-16, and so two of Java's.
    pub fn is_astral(&self) -> bool {
        self.highest.len_utf16() > 1
    }

    fn follow(&mut self, spec: &Spec, inputs: &[Input]) {
        inputs
            .iter()
            .filter_map(Input::line)
            .for_each(|line| self.see_text(line));
        Machine::new(spec).muted().follow(inputs, self);
    }

    fn see_int(&mut self, int: &Int, span: Span) {
        if int.bits() > self.widest.1 {
            self.widest = (span, int.bits());
        }
    }

    fn see_text(&mut self, text: &str) {
        self.highest = text.chars().fold(self.highest, char::max);
    }
}

/// The first place where the sets alone do not keep an integer within 64 bits.
fn first_unbounded(spec: &Spec) -> Option<Span> {
    let ranges = Ranges::new(spec);
    let fits = |term: &Term| {
        let is_size = matches!(term.kind, TermKind::Builtin(builtin, _) if builtin.is_size());
        let is_int = term.ty == Type::Int || term.ty.element() == Some(Type::Int);
        !is_int || is_size || ranges.of(term).magnitude() < 1 << 62
    };
    let mut places = Vec::new();
    Statement::walk(&spec.body, &mut |statement| {
        if let StatementKind::Read(read) = &statement.kind {
            let wide = read.fields.iter().filter(|field| {
                let value = TermKind::Current(field.variable);
                !fits(&build::term(value, field.set.ty()))
            });
            places.extend(wide.map(|field| field.span));
        }
    });
    spec.walk_terms(&mut |term| places.extend((!fits(term)).then_some(term.span)));
    places.into_iter().min_by_key(|span| span.start)
}

impl Probe for Needs {
    fn evaluated(&mut self, term: &Term, operands: &[Value], result: &Value) {
        match result {
            Value::Int(int) => self.see_int(int, term.span),
            Value::Text(text) => self.see_text(text),
            Value::Real(_) | Value::Bool(_) | Value::List(_) => {}
        }
        let Some(text) = operands
            .first()
            .and_then(|first| first.text().ok())
            .filter(|it| !it.is_ascii())
        else {
            return;
        };
        if let TermKind::Matches(..) = term.kind {
            self.foreign_match = Some(term.span);
        } else if let TermKind::Builtin(Builtin::Lower | Builtin::Upper, _) = term.kind {
            self.foreign_case = Some(term.span);
            let length = result.text().map_or(0, |changed| changed.chars().count());
            if length != text.chars().count() || text.contains('Σ') {
                self.special_case = Some(term.span);
            }
        }
    }

    fn took(&mut self, field: &Field, value: &Value) {
        let items = if let Value::List(items) = value {
            items
        } else {
            std::slice::from_ref(value)
        };
        for item in items {
            match item {
                Value::Int(int) => self.see_int(int, field.span),
                Value::Text(text) if !text.is_ascii() && field.set.has_regex() => {
                    self.foreign_match.get_or_insert(field.span);
                }
                Value::Real(_) | Value::Bool(_) | Value::Text(_) | Value::List(_) => {}
            }
        }
    }
}
