//! Lowers a `read` with its clauses.

use super::Checker;
use super::flow::{Outline, OutlineKind};
use super::mismatch::described;
use super::write::optional_wildcard;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::{Field, Invalid, Read, Recovery, Set, Statement, StatementKind, Type, Wildcard};
use crate::syntax::ast::{self, Ending, Intent, Name};

impl<'a> Checker<'a> {
    pub(super) fn read(
        &mut self,
        read: &'a ast::Read,
        statement: &ast::Statement,
    ) -> (Option<Statement>, Outline) {
        let names = || read.fields.iter().flat_map(|field| &field.names);
        let last = names().last().map(|name| name.span);
        let fields = self.each(&read.fields, |checker, field| checker.fields(field, last));
        let condition = self.maybe(read.condition.as_ref(), Self::condition);
        // From here on, a name means the variable again, and not its new value.
        for symbol in names().filter_map(|name| self.names.symbol_of(name)) {
            self.bindings.remove(&symbol);
        }
        let prompt = self.maybe(read.prompt.as_ref(), |checker, prompt| {
            checker.write(prompt.value.optional, &prompt.value.alternatives, &[])
        });
        let mentions = std::mem::take(&mut self.mentions);
        let (invalid, invalid_outline) = read.invalid.as_ref().map(|it| self.invalid(it)).unzip();
        let [eof, blank] = [Ending::Eof, Ending::Blank].map(|ending| self.on_exit(read, ending));

        let step = OutlineKind::Read {
            variables: names()
                .filter_map(|name| self.facts.variable(&name.text))
                .collect(),
            eof,
            blank,
            aborts: invalid
                .as_ref()
                .is_some_and(|it| it.recovery == Recovery::Abort),
            invalid: invalid_outline.unwrap_or_default(),
        };
        let lowered = (|| {
            let read = Read {
                fields: fields?.concat(),
                condition: condition?,
                prompt: prompt?,
                invalid,
                exit_on_eof: eof.is_some(),
                exit_on_blank: blank.is_some(),
            };
            self.require_valid_line(&read);
            Some(Statement::new(
                StatementKind::Read(Box::new(read)),
                statement.span,
            ))
        })();
        (lowered, Outline::new(step, statement.span, mentions))
    }

    /// The fields of names that share a set. `last` is the last name of the whole `read`.
    fn fields(&mut self, field: &'a ast::Field, last: Option<Span>) -> Option<Vec<Field>> {
        let span = field.set.span;
        let set = self.set(&field.set);
        if let (Some(set), Some(name)) = (
            &set,
            field.names.first().filter(|name| Some(name.span) != last),
        ) {
            self.require_single_word(name, set, span);
        }
        self.each(field.names.iter().enumerate(), |checker, (index, name)| {
            let ty = set
                .as_ref()
                .and_then(|set| checker.settle_type(name, set.ty(), span));
            let local = checker.bind(name, ty, false)?;
            let set = set.as_ref()?;
            if index > 0 {
                set.terms()
                    .into_iter()
                    .try_for_each(|term| checker.may_copy(term))?;
            }
            Some(Field {
                variable: checker.facts.variable(&name.text)?,
                local,
                set: set.clone(),
                span,
            })
        })
    }

    fn settle_type(&mut self, name: &Name, ty: Type, set: Span) -> Option<Type> {
        let variable = self.facts.variable(&name.text)?;
        let (first, first_set) = self.types.settle(variable, ty.clone(), set);
        if first == ty {
            return Some(ty);
        }
        let message = format!("{} is read with two different types", quoted(&name.text));
        self.fail(
            Diagnostic::new(Code::TypeMismatch, set, message)
                .label(format!("here it is {}", described(&ty)))
                .also(first_set, format!("here it is {}", described(&first)))
                .note("a variable is the same throughout a spec, and keeps all its values in one list")
                .help("give one of the two another name"),
        )
    }

    /// Values on one line are told apart by spaces, so only the last may hold any.
    fn require_single_word(&mut self, name: &Name, set: &Set, span: Span) {
        let what = match set {
            Set::Line => "a `line`",
            Set::List { .. } => "a `list`",
            Set::OneOf(list) if self.has_spaced_element(list) => "a text with spaces",
            Set::Int { .. }
            | Set::Real { .. }
            | Set::Bool
            | Set::Word
            | Set::Regex(_)
            | Set::OneOf(_) => return,
        };
        self.report(
            Diagnostic::new(
                Code::Syntax,
                span,
                format!("only the last value of a `read` can be {what}"),
            )
            .label("there would be no telling where this ends")
            .also(name.span, "another name follows this one")
            .help("for values on lines of their own, write one `read` for each"),
        );
    }

    fn invalid(&mut self, invalid: &'a ast::Invalid) -> (Invalid, Vec<Outline>) {
        let (block, outline) = match &invalid.block {
            Some(block) => {
                let only_output = self.require_output(&block.statements, invalid.span);
                let (block, outline) = self.block(block);
                let unknown = Outline::new(
                    OutlineKind::Broken {
                        intent: Intent::Other,
                        variables: vec![],
                        blocks: vec![],
                    },
                    invalid.span,
                    vec![],
                );
                (block, if only_output { outline } else { vec![unknown] })
            }
            None => {
                let anything = StatementKind::Write(optional_wildcard(Wildcard::Any));
                (vec![Statement::new(anything, invalid.span)], vec![])
            }
        };
        (
            Invalid {
                recovery: invalid.recovery,
                block,
                span: invalid.span,
            },
            outline,
        )
    }

    fn require_output(&mut self, block: &[ast::Statement], clause: Span) -> bool {
        use ast::StatementKind::*;
        let mut only_output = true;
        for statement in block {
            let help = match statement.kind {
                Read(_) | Loop(_) | While { .. } | Repeat { .. } => {
                    "`else retry` already reads again, until a line is valid"
                }
                Exit | Stop => "`else abort` ends the program after this block",
                Write { .. }
                | If { .. }
                | For { .. }
                | Let { .. }
                | Helper { .. }
                | Allow(_)
                | Option { .. }
                | Example(_)
                | Broken(_) => {
                    for inner in statement.kind.blocks() {
                        only_output &= self.require_output(&inner.statements, clause);
                    }
                    continue;
                }
            };
            only_output = false;
            let message = format!(
                "`{}` cannot stand in the `else` block of a `read`",
                self.source(statement.keyword)
            );
            self.report(
                Diagnostic::new(Code::Syntax, statement.keyword, message)
                    .also(
                        clause,
                        "this block only says what is written after an invalid line",
                    )
                    .note("it may hold `write`, `if`, `for` and `let`")
                    .help(help),
            );
        }
        only_output
    }

    fn on_exit(&mut self, read: &ast::Read, ending: Ending) -> Option<Span> {
        let mut clauses = read.exits.iter().filter(|clause| clause.ending == ending);
        let first = clauses.next()?.span;
        if let Some(second) = clauses.next() {
            self.report(
                Diagnostic::new(
                    Code::Syntax,
                    second.span,
                    "this `read` has the same `on` clause twice",
                )
                .label("again here")
                .also(first, "first here")
                .help("remove one of them"),
            );
        }
        Some(first)
    }
}
