//! Chooses one text for a write or a prompt, with words in place of its wildcards.

use super::Lowering;
use crate::emit::form::Statement;
use crate::ir::{
    self, Alternative, Arithmetic, Builtin, Clause, Comparison, Interval, Part, Piece, Term,
    TermKind, Type, Wildcard, Write, build, query,
};

/// What a text is for, which decides the words.
enum Purpose {
    Answer,
    Rejection,
    /// With the names that are read.
    Prompt(String),
}

impl Lowering<'_> {
    /// Optional output is left out, unless it tells the user that a line was invalid.
    pub(super) fn write(&mut self, write: &Write, rejecting: bool) -> Option<Statement> {
        let purpose = match (rejecting, write.optional) {
            (true, _) => Purpose::Rejection,
            (false, true) => return None,
            (false, false) => Purpose::Answer,
        };
        self.text(write, &purpose).map(Statement::Print)
    }

    pub(super) fn prompt(&mut self, read: &ir::Read) -> Vec<Piece> {
        let wanted = |prompt: &&Write| self.spec.options.interactive || !prompt.optional;
        let names: Vec<_> = (read.fields.iter())
            .map(|field| self.spec.variables[field.variable.0].name.replace('_', " "))
            .collect();
        let names = match names.split_last() {
            Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
            _ => names.concat(),
        };
        (read.prompt.as_ref().filter(wanted))
            .and_then(|prompt| self.text(prompt, &Purpose::Prompt(names)))
            .unwrap_or_default()
    }

    fn text(&mut self, write: &Write, purpose: &Purpose) -> Option<Vec<Piece>> {
        let pattern = write
            .alternatives
            .iter()
            .find_map(|alternative| match alternative {
                Alternative::Pattern(parts) => Some(parts),
                Alternative::OneOf(_) => None,
            });
        // An optional write may have nothing that fits.
        if write.optional && (pattern.is_none() || !write.without.is_empty()) {
            return None;
        }
        let has_choice = write.alternatives.len() > 1 && !write.without.is_empty();
        if (pattern.is_none() || has_choice)
            && let Some(choice) = self.first_allowed(write)
        {
            return Some(vec![build::hole(choice)]);
        }
        pattern.map(|parts| self.filled(parts, &write.without, purpose))
    }

    /// The first value of the alternatives that `without` does not name, if each is just values.
    fn first_allowed(&mut self, write: &Write) -> Option<Term> {
        let lists = write
            .alternatives
            .iter()
            .map(|alternative| match alternative {
                Alternative::OneOf(list) => Some(list.clone()),
                Alternative::Pattern(parts) => match &parts[..] {
                    [Part::Term(value)] if !has_loose_real(value) => Some(as_list(value)),
                    _ => None,
                },
            });
        let mut lists = lists.collect::<Option<Vec<_>>>()?;
        lists.retain(|list| list.ty != Type::list(Type::Nothing));
        let mut banned: Vec<_> = write.without.iter().map(as_list).collect();
        let wanted = lists.first()?.ty.clone();
        // Values of different types can be compared only as texts, and a real has no one text.
        let reals = Type::list(Type::Real);
        for group in [&mut lists, &mut banned] {
            group.retain(|list| (list.ty == reals) == (wanted == reals));
        }
        if lists.iter().chain(&banned).any(|list| list.ty != wanted) {
            for list in lists.iter_mut().chain(&mut banned) {
                *list = self.texts_of(build::take(list));
            }
        }
        let mut choices = lists.into_iter().reduce(|left, right| {
            let ty = left.ty.clone();
            build::term(
                TermKind::Arithmetic(Arithmetic::Add, left.into(), right.into()),
                ty,
            )
        })?;
        let ty = choices.ty.element()?;

        if !banned.is_empty() {
            let item = self.program.bind("choice", ty.clone(), Interval::ALL);
            let choice = self.program.local(item);
            let tests = (banned.into_iter())
                .map(|list| build::compare(Comparison::NotIn, choice.clone(), list));
            let clauses = vec![Clause::For(item, choices), Clause::If(build::all(tests))];
            choices = build::comprehension(choice, clauses);
        }
        Some(build::term(
            TermKind::Index(choices.into(), build::int(0).into()),
            ty,
        ))
    }

    fn texts_of(&mut self, list: Term) -> Term {
        let ty = list.ty.element().unwrap_or(Type::Int);
        let item = self.program.bind("choice", ty, Interval::ALL);
        let shown = TermKind::Template(vec![build::hole(self.program.local(item))]);
        build::comprehension(
            build::term(shown, Type::Text),
            vec![Clause::For(item, list)],
        )
    }

    /// Words never touch a term, so that it stays a whole number or word.
    fn filled(&self, parts: &[Part], without: &[Term], purpose: &Purpose) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let wildcard = match part {
                Part::Wildcard(wildcard) => *wildcard,
                Part::Term(value) => {
                    if let TermKind::Template(template) = &value.kind {
                        pieces.extend(template.iter().cloned())
                    } else {
                        pieces.push(build::hole(value.clone()))
                    }
                    continue;
                }
            };
            let place = (index == 0, index + 1 == parts.len());
            let words = self.words(place, parts.get(index + 1), purpose);
            let words = words.filter(|words| !may_be_banned(words, without));
            // All output is one block then, so a prompt may stand just before a write.
            let may_touch = !self.spec.options.interactive;
            let plain = match (wildcard, place) {
                (Wildcard::Visible, (true, true)) => "* ",
                (Wildcard::Visible, (true, false)) => "> ",
                (Wildcard::Visible, (false, true)) if matches!(purpose, Purpose::Answer) => "!",
                (Wildcard::Visible, _) => " | ",
                (_, (false, false)) if may_ban_a_phrase(without) => " | ",
                (_, (false, false)) => " ",
                (_, (true, false)) if may_touch && self.has_prompts() => " ",
                (_, (false, true)) if matches!(purpose, Purpose::Prompt(_)) => " ",
                _ => "",
            };
            let apart = index == 0 && may_touch && words.is_some() && self.has_prompts();
            let gap = if apart { " " } else { "" };
            pieces.push(Piece::Text(format!(
                "{gap}{}",
                words.as_deref().unwrap_or(plain)
            )));
        }
        pieces
    }

    /// For a wildcard that is the first or last part, or both, as `place` says.
    fn words(&self, place: (bool, bool), next: Option<&Part>, purpose: &Purpose) -> Option<String> {
        match (place, purpose, next) {
            ((true, true), Purpose::Prompt(names), _) => Some(format!("Enter {names}: ")),
            ((true, true), Purpose::Rejection, _) => Some("Invalid input.".into()),
            ((true, true), Purpose::Answer, _) => Some("OK".into()),
            ((true, false), Purpose::Answer, Some(Part::Term(value))) if value.ty != Type::Text => {
                Some(format!(
                    "{}: ",
                    self.label(value).unwrap_or("Result".into())
                ))
            }
            _ => None,
        }
    }

    /// What a person would call the value. It has letters and spaces only.
    #[expect(clippy::wildcard_enum_match_arm)] // Others get a general word.
    fn label(&self, value: &Term) -> Option<String> {
        let name = match &value.kind {
            TermKind::Local(local) => &self.spec.locals[local.0].name,
            TermKind::Current(variable) => &self.spec.variables[variable.0].name,
            TermKind::Helper(helper, _) => &self.spec.helpers[helper.0].name,
            TermKind::Builtin(Builtin::Sum, _) => "sum",
            TermKind::Builtin(Builtin::Product, _) => "product",
            TermKind::Builtin(Builtin::Len | Builtin::Count, _) => "count",
            TermKind::Builtin(Builtin::Max, _) => "largest",
            TermKind::Builtin(Builtin::Min, _) => "smallest",
            TermKind::Index(list, _) => return self.label(list),
            _ => return None,
        };
        let name = name.replace('_', " ");
        let (first, rest) = name.split_at_checked(1)?;
        let is_plain = name.chars().all(|c| c.is_ascii_alphabetic() || c == ' ');
        let is_value = name
            .split(' ')
            .any(|word| word == "true" || word == "false");
        (is_plain && !is_value && first != " ").then(|| first.to_uppercase() + rest)
    }

    fn has_prompts(&self) -> bool {
        let mut found = false;
        ir::Statement::walk(&self.spec.body, &mut |statement| {
            if let ir::StatementKind::Read(read) = &statement.kind {
                found |= read.prompt.as_ref().is_some_and(|prompt| !prompt.optional);
            }
        });
        found
    }
}

fn as_list(value: &Term) -> Term {
    if let Type::List(_) = value.ty {
        value.clone()
    } else {
        build::term(
            TermKind::List(vec![value.clone()]),
            Type::list(value.ty.clone()),
        )
    }
}

/// Whether it is a string with a real that has no digits of its own, only a value.
fn has_loose_real(value: &Term) -> bool {
    matches!(&value.kind, TermKind::Template(pieces) if pieces.iter().any(|piece| {
        matches!(piece, Piece::Hole(term, format) if term.ty == Type::Real && format.places.is_none())
    }))
}

/// Whether `without` may name something that the words are part of. What is computed may be anything.
fn may_be_banned(words: &str, without: &[Term]) -> bool {
    let words = words.to_lowercase();
    let is_plain = words.is_ascii() && !words.contains(|c: char| c.is_ascii_digit());
    let overlaps = |banned: &str| {
        let banned = banned.to_lowercase();
        let mut own = words
            .split(|c: char| !c.is_alphabetic())
            .filter(|word| !word.is_empty());
        words.contains(banned.trim())
            || banned.contains(':')
            || own.any(|word| banned.contains(word))
    };
    (!is_plain && !without.is_empty()) || any_banned_text(without, &overlaps)
}

/// Whether two terms with just a space between them may make up something that is banned.
fn may_ban_a_phrase(without: &[Term]) -> bool {
    any_banned_text(without, &|banned| banned.contains(char::is_whitespace))
}

#[expect(clippy::wildcard_enum_match_arm)] // Others go by their type.
fn any_banned_text(without: &[Term], test: &impl Fn(&str) -> bool) -> bool {
    without.iter().any(|banned| match &banned.kind {
        TermKind::List(items) => any_banned_text(items, test),
        _ if banned.ty.element() == Some(Type::Text) => query::as_text(banned).is_none_or(test),
        _ => false,
    })
}
