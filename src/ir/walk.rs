//! The walks over a tree of statements, for the core's and for that of a sample solution.

/// Defines them for a type that has `blocks`, `terms` and their mutable twins.
macro_rules! walks {
    ($statement:ty) => {
        impl $statement {
            /// Visits each statement of a block, and then those inside it.
            pub fn walk<'s>(block: &'s [Self], visit: &mut impl FnMut(&'s Self)) {
                for statement in block {
                    visit(statement);
                    for inner in statement.blocks() {
                        Self::walk(inner, visit);
                    }
                }
            }

            pub fn walk_mut(block: &mut [Self], visit: &mut impl FnMut(&mut Self)) {
                for statement in block {
                    visit(statement);
                    for inner in statement.blocks_mut() {
                        Self::walk_mut(inner, visit);
                    }
                }
            }

            /// Visits every term and subterm in a block.
            pub fn walk_terms<'s>(block: &'s [Self], visit: &mut impl FnMut(&'s Term)) {
                Self::walk(block, &mut |statement| {
                    for term in statement.terms() {
                        term.walk(visit);
                    }
                });
            }

            pub fn walk_terms_mut(block: &mut [Self], visit: &mut impl FnMut(&mut Term)) {
                Self::walk_mut(block, &mut |statement| {
                    for term in statement.terms_mut() {
                        term.walk_mut(visit);
                    }
                });
            }
        }
    };
}

pub(crate) use walks;
