//! Works out the constant terms that machine numbers would get wrong. All others stay as written.

use crate::ir::{
    Arithmetic, Builtin, Helper, Piece, Spec, Statement, StatementKind, Term, TermKind, Type,
    build, query,
};
use crate::semantics::Constants;

/// For the whole spec. A term that takes longer is left to the solution.
const STEPS: u64 = 3_000_000;

pub fn fold(spec: &mut Spec) {
    let helpers = spec.helpers.clone();
    let mut folder = Folder {
        constants: Constants::with_budget(STEPS, STEPS),
        helpers: &helpers,
    };
    Statement::walk_mut(&mut spec.body, &mut |statement| {
        for term in statement.terms_mut() {
            folder.fold(term);
        }
        if let StatementKind::Assign { local, value } = &statement.kind
            && !spec.locals[local.0].mutable
        {
            folder.constants.define(*local, value, &helpers);
        }
    });
    for helper in &mut spec.helpers {
        folder.fold(&mut helper.body);
    }
}

struct Folder<'s> {
    constants: Constants,
    helpers: &'s [Helper],
}

impl Folder<'_> {
    fn fold(&mut self, subject: &mut Term) {
        for child in subject.children_mut() {
            self.fold(child);
        }
        let needed = is_delicate(subject) || subject.children().into_iter().any(holds_huge);
        if !needed && subject.ty != Type::Int {
            return;
        }
        let Some(value) = self.constants.value(subject, self.helpers) else {
            return;
        };
        if needed || value.int().is_ok_and(|int| int.bits() >= 128) {
            subject.kind = build::literal(value, &subject.ty).kind;
        }
    }
}

/// Whether the least error in a real could change the result by a whole step.
#[expect(clippy::wildcard_enum_match_arm)] // Others stay as written.
fn is_delicate(subject: &Term) -> bool {
    match &subject.kind {
        TermKind::Compare(_, left, _)
        | TermKind::Arithmetic(Arithmetic::FloorDivide | Arithmetic::Modulo, left, _) => {
            left.ty == Type::Real
        }
        TermKind::Builtin(Builtin::Floor | Builtin::Ceil | Builtin::Round, _) => true,
        TermKind::Template(pieces) => {
            let mut reals = (pieces.iter())
                .filter_map(|piece| match piece {
                    Piece::Hole(term, format) if term.ty == Type::Real => Some(format.places),
                    _ => None,
                })
                .peekable();
            reals.peek().is_some() && reals.all(|places| places.is_some())
        }
        _ => false,
    }
}

fn holds_huge(subject: &Term) -> bool {
    if let TermKind::List(items) = &subject.kind {
        items.iter().any(holds_huge)
    } else {
        query::is_huge(subject)
    }
}
