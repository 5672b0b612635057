//! Lowers each statement to the core, and to a step of the outline.

use super::Checker;
use super::flow::{Arm, Mention, Origin, Outline, OutlineKind};
use super::term::element_type;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::{Statement, StatementKind, Term};
use crate::syntax::MAX_DEPTH;
use crate::syntax::ast::{self, Block, Expr, ExprKind, Name};

/// A statement with a mistake is missing from the core, but never from the outline.
type Lowered = (Option<Statement>, Outline);

impl<'a> Checker<'a> {
    pub(super) fn statements(
        &mut self,
        statements: &'a [ast::Statement],
    ) -> (Vec<Statement>, Vec<Outline>) {
        let (mut body, mut outline) = (Vec::new(), Vec::new());
        for statement in statements {
            if statement.kind.is_declaration() {
                self.declaration(statement);
                self.mentions.clear();
                continue;
            }
            let (lowered, step) = self.statement(statement);
            if let Some(lowered) = lowered {
                self.require_core(&lowered, &step.mentions);
                body.push(lowered);
            }
            outline.push(step);
        }
        (body, outline)
    }

    pub(super) fn block(&mut self, block: &'a Block) -> (Vec<Statement>, Vec<Outline>) {
        self.depth += 1;
        let lowered = self.statements(&block.statements);
        self.depth -= 1;
        lowered
    }

    fn statement(&mut self, statement: &'a ast::Statement) -> Lowered {
        let (keyword, span) = (statement.keyword, statement.span);
        let (kind, step) = match &statement.kind {
            ast::StatementKind::Read(read) => return self.read(read, statement),
            ast::StatementKind::If { arms, otherwise } => {
                return self.branches(arms, otherwise.as_ref(), span);
            }
            ast::StatementKind::Loop(body) => {
                let (body, outline) = self.block(body);
                return repetition(keyword, span, body, outline);
            }
            ast::StatementKind::While { condition, body } => {
                let head = keyword.to(condition.span);
                let (test, test_step) = self.loop_test(condition, head, false);
                let (mut body, mut outline) = self.block(body);
                body.splice(0..0, test);
                outline.splice(0..0, test_step);
                return repetition(head, span, body, outline);
            }
            ast::StatementKind::Repeat {
                body,
                until,
                condition,
            } => {
                self.depth += 1;
                let (mut body, mut outline) = self.statements(&body.statements);
                let (test, test_step) = self.loop_test(condition, until.to(condition.span), true);
                body.extend(test);
                outline.extend(test_step);
                self.depth -= 1;
                return repetition(keyword, span, body, outline);
            }
            ast::StatementKind::For { name, items, body } => {
                return self.for_loop(name, items, body, statement);
            }
            ast::StatementKind::Let { name, value } => return self.naming(name, value, span),
            ast::StatementKind::Write {
                optional,
                alternatives,
                without,
            } => (
                self.write(*optional, alternatives, without)
                    .map(StatementKind::Write),
                OutlineKind::Plain,
            ),
            ast::StatementKind::Exit => (Some(StatementKind::Exit), OutlineKind::Exit),
            ast::StatementKind::Stop => (Some(StatementKind::Stop), OutlineKind::Stop),
            ast::StatementKind::Broken(broken) => (None, self.broken(broken)),
            ast::StatementKind::Helper { .. }
            | ast::StatementKind::Allow(_)
            | ast::StatementKind::Option { .. }
            | ast::StatementKind::Example(_) => (None, OutlineKind::Plain),
        };
        lowered(
            kind,
            span,
            Outline::new(step, span, std::mem::take(&mut self.mentions)),
        )
    }

    /// A term, and what it refers to.
    fn traced(
        &mut self,
        expr: &'a Expr,
        lower: fn(&mut Self, &'a Expr) -> Option<Term>,
    ) -> (Option<Term>, Vec<Mention>) {
        let term = lower(self, expr);
        if term.is_none() {
            self.mention(Origin::Unknown, expr.span);
        }
        (term, std::mem::take(&mut self.mentions))
    }

    fn naming(&mut self, name: &Name, value: &'a Expr, span: Span) -> Lowered {
        let (value, mentions) = self.traced(value, Self::term);
        let varies = mentions.iter().any(Mention::varies);
        let local = self.define(name, value.as_ref().map(|value| value.ty.clone()), varies);
        let kind = local.zip(value).map(|(local, value)| {
            if !varies {
                self.remember_constant(local, &value);
            }
            StatementKind::Assign { local, value }
        });
        lowered(
            kind,
            span,
            Outline::new(OutlineKind::Let(local), span, mentions),
        )
    }

    fn branches(
        &mut self,
        arms: &'a [ast::Arm],
        otherwise: Option<&'a Block>,
        span: Span,
    ) -> Lowered {
        let depth = self.depth;
        let (mut tests, mut outlines) = (Vec::new(), Vec::new());
        for (index, arm) in arms.iter().enumerate() {
            let head = arm.keyword.to(arm.condition.span);
            self.depth = depth + index;
            if self.depth >= MAX_DEPTH && !std::mem::replace(&mut self.too_deep, true) {
                let message = format!("more than {MAX_DEPTH} conditions lead up to this one");
                self.report(Diagnostic::new(Code::Limit, head, message).help(
                    "look the answer up in a list instead, as in `answers[find(keys, key)]`",
                ));
            }
            let (condition, mentions) = self.traced(&arm.condition, Self::condition);
            let (then, body) = self.block(&arm.body);
            tests.push(condition.map(|condition| (head, condition, then)));
            outlines.push(Arm {
                condition: arm.condition.span,
                mentions,
                body,
            });
        }
        let (mut rest, otherwise) = otherwise.map(|block| self.block(block)).unwrap_or_default();
        self.depth = depth;

        let tests = tests
            .into_iter()
            .collect::<Option<Vec<_>>>()
            .filter(|_| !self.too_deep);
        let statement = tests.and_then(|tests| {
            for (head, condition, then) in tests.into_iter().rev() {
                rest = vec![Statement::new(
                    StatementKind::If {
                        condition,
                        then,
                        otherwise: rest,
                    },
                    head,
                )];
            }
            rest.pop()
        });
        (
            statement,
            Outline::new(
                OutlineKind::Branch {
                    arms: outlines,
                    otherwise,
                },
                span,
                Vec::new(),
            ),
        )
    }

    /// The test of a `while` or an `until`, which leaves the loop when the condition is `leave_if`.
    fn loop_test(
        &mut self,
        condition: &'a Expr,
        head: Span,
        leave_if: bool,
    ) -> (Option<Statement>, Option<Outline>) {
        let is_literally = |truth| matches!(condition.ungrouped().kind, ExprKind::Bool(written) if written == truth);
        let (term, mentions) = self.traced(condition, Self::condition);
        let exit = vec![Statement::new(StatementKind::Exit, head)];
        let (then, otherwise) = if leave_if {
            (exit, vec![])
        } else {
            (vec![], exit)
        };
        let test = term.map(|condition| {
            Statement::new(
                StatementKind::If {
                    condition,
                    then,
                    otherwise,
                },
                head,
            )
        });
        let step = Outline::new(
            OutlineKind::Test {
                always_leaves: is_literally(leave_if),
            },
            head,
            mentions,
        );
        (test, Some(step).filter(|_| !is_literally(!leave_if)))
    }

    fn for_loop(
        &mut self,
        name: &Name,
        items: &'a Expr,
        body: &'a Block,
        statement: &ast::Statement,
    ) -> Lowered {
        let head = statement.keyword.to(items.span);
        let (items, mentions) = self.traced(items, Self::items);
        let may_skip = items
            .as_ref()
            .is_some_and(|items| self.is_empty(items) != Some(false));
        let varies = mentions.iter().any(Mention::varies);
        let local = self.define(name, items.as_ref().map(element_type), varies);
        let (body, outline) = self.block(body);
        let kind = local
            .zip(items)
            .map(|(local, items)| StatementKind::For { local, items, body });
        let step = OutlineKind::For {
            head,
            local,
            may_skip,
            body: outline,
        };
        lowered(kind, head, Outline::new(step, statement.span, mentions))
    }

    fn broken(&mut self, broken: &'a ast::Broken) -> OutlineKind {
        let variables = broken
            .names
            .iter()
            .filter_map(|name| self.facts.variable(&name.text));
        OutlineKind::Broken {
            intent: broken.intent,
            variables: variables.collect(),
            blocks: broken
                .blocks
                .iter()
                .map(|block| self.block(block).1)
                .collect(),
        }
    }
}

fn lowered(kind: Option<StatementKind>, head: Span, step: Outline) -> Lowered {
    (kind.map(|kind| Statement::new(kind, head)), step)
}

fn repetition(head: Span, span: Span, body: Vec<Statement>, outline: Vec<Outline>) -> Lowered {
    let step = Outline::new(
        OutlineKind::Loop {
            head,
            body: outline,
        },
        span,
        Vec::new(),
    );
    lowered(Some(StatementKind::Loop(body)), head, step)
}
