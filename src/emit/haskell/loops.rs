//! Loops as recursive functions.

use super::scope::{Exit, Exits, Scope};
use super::statement::may_break;
use super::{INDENT, Printer, nested};
use crate::emit::common::{Code, Level, Lines, exclusive_end, indented};
use crate::emit::form::{LoopShape, Statement};
use crate::ir::query::as_small;
use crate::ir::{IntWidth, LocalId, Term, TermKind, Type, build};

/// A function in the making.
struct Function {
    name: String,
    parameters: Vec<LocalId>,
    /// Where its loop is over.
    done: Exit,
}

impl Printer<'_> {
    /// An action for a `Loop` or a `For`, which gives the new values of `results`.
    pub(super) fn repetition(
        &self,
        statement: &Statement,
        results: &[LocalId],
        scope: &Scope,
    ) -> Lines {
        let after = Exits::returning(results.to_vec());
        // The list of a `for` is an argument, so its terms need no parameters.
        let (mut head, mut needing) = (None, statement.clone());
        if let Statement::For { local, items, body } = statement {
            if results.is_empty() && !may_break(body) && !self.carries(statement, scope) {
                return self.for_each(*local, items, body, scope);
            }
            head = Some((*local, items));
            *needing.terms_mut()[0] = build::int(0);
        }
        let (place, name) = self.new_function("loop");
        let function = Function {
            name,
            parameters: self.parameters(scope, |local| {
                after.need(local, std::slice::from_ref(&needing))
            }),
            done: after.next,
        };
        let body = statement.blocks()[0];
        let (first, clauses) = match head {
            None => (None, self.endless(&function, body)),
            Some((local, items)) => match rounds(local, items, body) {
                Some(count) => (
                    Some((self.term(&count, scope).code, Type::Int)),
                    self.counted(&function, body),
                ),
                None => {
                    let ty = Type::list(self.program.type_of(local).clone());
                    (
                        Some((self.items(items, scope).code, ty)),
                        self.over_list(&function, local, body),
                    )
                }
            },
        };
        let own = function
            .parameters
            .iter()
            .map(|local| self.program.type_of(*local));
        let types = first.iter().map(|(_, ty)| ty).chain(own);
        let signature = self.signature(
            &function.name,
            types,
            format!("IO {}", self.result_type(results)),
        );
        self.functions.borrow_mut()[place].1 = format!("{signature}\n{}", clauses.join("\n"));
        let start = first.map_or(function.name.clone(), |(code, _)| {
            format!("{} {}", function.name, code.at(Level::Atom))
        });
        vec![self.leave(&Exit::Call(start, function.parameters), scope)]
    }

    /// Whether one round passes a value on to the next.
    fn carries(&self, statement: &Statement, scope: &Scope) -> bool {
        let nothing = Exits::returning(Vec::new());
        statement.changed().into_iter().any(|local| {
            scope.values.contains_key(&local) && nothing.need(local, statement.blocks()[0])
        })
    }

    fn for_each(&self, local: LocalId, items: &Term, body: &[Statement], scope: &Scope) -> Lines {
        let mut inner = scope.clone();
        let head = match rounds(local, items, body) {
            // An `Int` would wrap a count that is far below zero.
            Some(count)
                if self.needs.width != IntWidth::Big
                    || self.program.ranges.of(&count).low > i64::MIN.into() =>
            {
                self.apply("replicateM_ @0", &[&self.narrow(&count, scope)])
                    .text
                    + " $"
            }
            _ => {
                let items = self.annotated(
                    &self.items(items, scope),
                    &Type::list(self.program.type_of(local).clone()),
                );
                let name =
                    self.pattern(local, body.iter().any(|it| it.mentions(local)), &mut inner);
                format!("{} $ \\{name} ->", self.apply("forM_ @0", &[&items]))
            }
        };
        nested(
            &head,
            self.block(body, inner, &Exits::returning(Vec::new())),
        )
    }

    /// The left side of a clause, and the scope of its right side.
    fn clause(
        &self,
        function: &Function,
        first: &str,
        mut scope: Scope,
        is_used: impl Fn(LocalId) -> bool,
    ) -> (String, Scope) {
        let patterns = function
            .parameters
            .iter()
            .map(|local| self.pattern(*local, is_used(*local), &mut scope));
        let words: Lines = [function.name.clone(), first.into()]
            .into_iter()
            .chain(patterns)
            .filter(|it| !it.is_empty())
            .collect();
        (words.join(" "), scope)
    }

    fn again(&self, function: &Function, first: &str) -> Exits {
        Exits {
            next: Exit::Call(
                format!("{} {first}", function.name).trim_end().into(),
                function.parameters.clone(),
            ),
            on_break: function.done.clone(),
        }
    }

    fn guarded(
        &self,
        function: &Function,
        head: String,
        test: &Code,
        round: Lines,
        scope: &Scope,
    ) -> Lines {
        let done = format!("| otherwise = {}", self.leave(&function.done, scope));
        let mut guards = nested(&format!("| {} =", test.above(Level::Choice)), round);
        let round = guards.split_off(1);
        let guards = guards
            .into_iter()
            .chain(indented(round, INDENT))
            .chain([done])
            .collect();
        [head].into_iter().chain(indented(guards, INDENT)).collect()
    }

    fn endless(&self, function: &Function, body: &[Statement]) -> Lines {
        let ((head, scope), exits) = (
            self.clause(function, "", self.top_scope(), |_| true),
            self.again(function, ""),
        );
        match LoopShape::of(body) {
            LoopShape::While(condition, body) => {
                let round = self.block(body, scope.clone(), &exits);
                let test = self.term(&condition, &scope).code;
                self.guarded(function, head, &test, round, &scope)
            }
            LoopShape::DoWhile(..) | LoopShape::Endless => {
                nested(&format!("{head} ="), self.block(body, scope, &exits))
            }
        }
    }

    fn counted(&self, function: &Function, body: &[Statement]) -> Lines {
        let mut scope = self.top_scope();
        let left = self.temporary("remaining", &mut scope);
        let (head, scope) = self.clause(function, &left, scope, |_| true);
        let exits = self.again(function, &format!("({left} - 1)"));
        let round = self.block(body, scope.clone(), &exits);
        let test = Code::atom(format!("{left} > 0"));
        self.guarded(function, head, &test, round, &scope)
    }

    fn over_list(&self, function: &Function, local: LocalId, body: &[Statement]) -> Lines {
        let (head, scope) = self.clause(function, "[]", self.top_scope(), |it| {
            function.done.locals().contains(&it)
        });
        let empty = format!("{head} = {}", self.leave(&function.done, &scope));
        let mut scope = self.top_scope();
        let item = self.pattern(local, body.iter().any(|it| it.mentions(local)), &mut scope);
        let goes_on = body.iter().all(crate::emit::form::flow::falls_through);
        let rest = if goes_on {
            self.temporary("rest", &mut scope)
        } else {
            "_".into()
        };
        let exits = self.again(function, &rest);
        let (head, scope) = self.clause(function, &format!("({item} : {rest})"), scope, |it| {
            exits.need(it, body)
        });
        [
            vec![empty],
            nested(&format!("{head} ="), self.block(body, scope, &exits)),
        ]
        .concat()
    }
}

/// The number of rounds, if that is all that the body takes from its range.
fn rounds(local: LocalId, items: &Term, body: &[Statement]) -> Option<Term> {
    let TermKind::Range(low, high) = &items.kind else {
        return None;
    };
    let low = as_small(low).filter(|_| !body.iter().any(|it| it.mentions(local)))?;
    Some(match exclusive_end(high) {
        Some(end) => build::plus(end.clone(), -low),
        None => build::plus((**high).clone(), 1 - low),
    })
}
