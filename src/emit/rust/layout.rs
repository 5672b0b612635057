//! Lays Rust out as `rustfmt` does with its default settings.

#![expect(clippy::wildcard_enum_match_arm)] // It matches only on Rust's own syntax.

use pretty::RcDoc;

use super::syntax::{Expr, Stmt, precedence};

type Doc = RcDoc<'static>;

const WIDTH: usize = 100;
const INDENT: usize = 4;
/// The most that arguments, elements or a chain of calls may take on one line.
const SHORT: usize = 60;
const SHORT_IF: usize = 50;
/// Elements up to this width are set several to a line.
const SHORT_ELEMENT: usize = 10;

pub fn render(items: &[Stmt]) -> String {
    let text = statements(items).pretty(WIDTH).to_string();
    text.lines()
        .flat_map(|line| [line.trim_end(), "\n"])
        .collect()
}

/// Whether the expression is too long to read well among other arguments.
pub fn is_long(value: &Expr) -> bool {
    flat(value).is_none_or(|line| width(&line) > SHORT)
}

fn statements(block: &[Stmt]) -> Doc {
    lines(block.iter().map(statement))
}

fn statement(statement: &Stmt) -> Doc {
    match statement {
        Stmt::Do(value) => expression(value, ";"),
        Stmt::Bare(value @ Expr::If(..)) => broken(value),
        Stmt::Bare(value) => expression(value, ""),
        Stmt::Assign(target, value) => assignment(target, value),
        Stmt::LetElse(pattern, value, leave) => text(format!("let {pattern} = "))
            .append(expression(value, " else "))
            .append(block(&[Stmt::Do(leave.clone())]))
            .append(";"),
        Stmt::Arm(pattern, guard, body) => arm(pattern, guard.as_ref(), body),
        Stmt::Line(line) => text(line),
    }
}

/// A value that is too long goes on the next line if it is in one piece there.
fn assignment(target: &str, value: &Expr) -> Doc {
    let beside = text(" ").append(broken(value));
    let right = match flat(value) {
        None => beside,
        Some(line) => {
            let (needed, below) = (INDENT + width(&line) + 1, indented(text(&line)));
            let too_long = Doc::nesting(move |indent| {
                if indent + needed <= WIDTH {
                    below.clone()
                } else {
                    beside.clone()
                }
            });
            either(Some(format!(" {line}")), too_long)
        }
    };
    text(target).append(right).append(";")
}

fn arm(pattern: &str, guard: Option<&Expr>, body: &[Stmt]) -> Doc {
    let (head, long_head) = match guard {
        None => (
            Some(format!("{pattern} => ")),
            text(format!("{pattern} => ")),
        ),
        Some(guard) => (
            flat(guard).map(|guard| format!("{pattern} if {guard} => ")),
            text(pattern)
                .append(indented(text("if ").append(expression(guard, " =>"))))
                .append(Doc::hardline()),
        ),
    };
    let value = match body {
        [Stmt::Do(only) | Stmt::Bare(only)] if !matches!(only, Expr::If(..)) => flat(only),
        _ => None,
    };
    let line = head
        .as_ref()
        .zip(value)
        .map(|(head, value)| format!("{head}{value},"));
    either(line, either(head, long_head).append(block(body)))
}

fn expression(value: &Expr, after: &'static str) -> Doc {
    either(flat(value), broken(value)).append(after)
}

/// The expression on one line, unless `rustfmt` would break it whatever the room.
fn flat(value: &Expr) -> Option<String> {
    Some(match value {
        Expr::Name(token) | Expr::Token(token) | Expr::Number(token, _) => token.clone(),
        Expr::Call(function, arguments) => flat_call(function, arguments)?,
        Expr::Array(prefix, items) => format!("{prefix}[{}]", flat_list(items)?),
        Expr::Chain(root, links) => {
            flat_chain(root, links).filter(|line| links.len() == 1 || width(line) <= SHORT)?
        }
        Expr::Index(list, index) => format!("{}[{}]", flat(list)?, flat(index)?),
        Expr::Prefix(sign, inner) => format!("{sign}{}", flat(inner)?),
        Expr::Binary(left, operator @ (".." | "..="), right) => {
            format!("{}{operator}{}", flat(left)?, flat(right)?)
        }
        Expr::Binary(left, operator, right) => {
            format!("{} {operator} {}", flat(left)?, flat(right)?)
        }
        Expr::Bracketed(inner) => format!("({})", flat(inner)?),
        Expr::Closure(pattern, body) => format!("|{pattern}| {}", flat(body)?),
        Expr::If(condition, then, otherwise) => {
            let ([Stmt::Bare(then)], [Stmt::Bare(otherwise)]) = (&then[..], &otherwise[..]) else {
                return None;
            };
            if matches!(otherwise, Expr::If(..)) {
                return None;
            }
            let (condition, then, otherwise) = (flat(condition)?, flat(then)?, flat(otherwise)?);
            Some(format!(
                "if {condition} {{ {then} }} else {{ {otherwise} }}"
            ))
            .filter(|line| width(line) <= SHORT_IF)?
        }
        Expr::Block(..) => return None,
    })
}

fn flat_call(function: &str, arguments: &[Expr]) -> Option<String> {
    Some(format!("{function}({})", flat_list(arguments)?))
}

fn flat_list(items: &[Expr]) -> Option<String> {
    let line = items
        .iter()
        .map(flat)
        .collect::<Option<Vec<_>>>()?
        .join(", ");
    let unlimited = matches!(items, [only] if !matches!(core(only), Expr::Call(..)));
    (unlimited || width(&line) <= SHORT).then_some(line)
}

fn flat_chain(root: &Expr, links: &[(String, Vec<Expr>)]) -> Option<String> {
    links
        .iter()
        .try_fold(flat(root)?, |line, (method, arguments)| {
            Some(format!("{line}.{}", flat_call(method, arguments)?))
        })
}

fn broken(value: &Expr) -> Doc {
    match value {
        Expr::Name(token) | Expr::Token(token) | Expr::Number(token, _) => text(token),
        Expr::Call(function, arguments) => broken_call(function, arguments),
        Expr::Array(prefix, items) => text(format!("{prefix}["))
            .append(broken_list(items))
            .append("]"),
        Expr::Chain(root, links) => broken_chain(root, links),
        Expr::Index(list, index) => expression(list, "[").append(expression(index, "]")),
        Expr::Prefix(sign, inner) => text(*sign).append(broken(inner)),
        Expr::Binary(left, "as", ty) => expression(left, " as ").append(broken(ty)),
        Expr::Binary(left, operator, right) if precedence(operator) == 1 => {
            expression(left, operator).append(expression(right, ""))
        }
        Expr::Binary(left, operator, right) => {
            let continues = matches!(&**left, Expr::Binary(_, inner, _) if inner == operator);
            let first = if continues {
                broken(left)
            } else {
                expression(left, "")
            };
            let second = text(format!("{operator} ")).append(expression(right, ""));
            if ends_in_bracket(left) {
                return first.append(" ").append(second);
            }
            first.append(indented(second))
        }
        Expr::Bracketed(inner) => text("(").append(broken(inner)).append(")"),
        Expr::Closure(pattern, body) => {
            text(format!("|{pattern}| ")).append(block(&[Stmt::Bare((**body).clone())]))
        }
        Expr::If(condition, then, otherwise) => {
            let first = headed("if", Some(condition), then);
            match &otherwise[..] {
                [] => first,
                [Stmt::Bare(next @ Expr::If(..))] => first.append(" else ").append(broken(next)),
                _ => first.append(" else ").append(block(otherwise)),
            }
        }
        Expr::Block(words, subject, body) => headed(words, subject.as_deref(), body),
    }
}

fn broken_call(function: &str, arguments: &[Expr]) -> Doc {
    let inside = match arguments {
        [] => Doc::nil(),
        [only]
            if matches!(
                core(only),
                Expr::Call(..) | Expr::Array(..) | Expr::Closure(..) | Expr::If(..)
            ) =>
        {
            broken(only)
        }
        [format, values @ ..] if function.ends_with('!') => {
            let line = values
                .iter()
                .map(|value| flat(value).filter(|_| is_simple(value)));
            let line = line
                .collect::<Option<Vec<_>>>()
                .map(|values| values.join(", "));
            let each = Doc::intersperse(values.iter().map(|value| expression(value, "")), comma());
            let rest = (!values.is_empty()).then(|| comma().append(either(line, each)));
            indented(broken(format).append(rest)).append(Doc::hardline())
        }
        _ => broken_list(arguments),
    };
    text(format!("{function}(")).append(inside).append(")")
}

fn broken_list(items: &[Expr]) -> Doc {
    let is_short =
        |item| is_simple(item) && flat(item).is_some_and(|line| line.len() <= SHORT_ELEMENT);
    let separator = if items.iter().all(is_short) {
        Doc::softline()
    } else {
        Doc::hardline()
    };
    let items = Doc::intersperse(items.iter().map(|item| expression(item, ",")), separator);
    indented(items).append(Doc::hardline())
}

/// A last call that needs several lines anyway may begin on the line of all before it.
fn overflowing(root: &Expr, links: &[(String, Vec<Expr>)]) -> Option<String> {
    let ((method, arguments), before) = links.split_last()?;
    let start = flat_chain(root, before)?;
    let fits = before.is_empty() || width(&start) + width(method) + ".(|x| {".len() <= SHORT;
    (fits && flat_call(method, arguments).is_none()).then_some(start)
}

fn broken_chain(root: &Expr, links: &[(String, Vec<Expr>)]) -> Doc {
    if let (Some(start), Some((method, arguments))) = (overflowing(root, links), links.last()) {
        return text(format!("{start}.")).append(broken_call(method, arguments));
    }
    let calls: Vec<_> = (links.iter())
        .map(|(method, arguments)| {
            text(".").append(either(
                flat_call(method, arguments),
                broken_call(method, arguments),
            ))
        })
        .collect();
    let (start, length) = (expression(root, ""), flat(root).map(|line| width(&line)));
    let Some(length) = length else {
        let below = Doc::hardline().append(lines(calls));
        return start.append(below.nest(if ends_in_bracket(root) {
            0
        } else {
            INDENT as isize
        }));
    };
    // A receiver no wider than an indent keeps its first call.
    Doc::column(move |column| {
        let (start, calls) = (start.clone(), calls.clone());
        Doc::nesting(move |indent| {
            let kept = usize::from(column + length <= indent + INDENT);
            let below = calls[kept..].iter().cloned().map(indented);
            start
                .clone()
                .append(Doc::concat(calls[..kept].iter().cloned().chain(below)))
        })
    })
}

/// After a head of several lines, the brace has a line of its own.
fn headed(words: &str, subject: Option<&Expr>, body: &[Stmt]) -> Doc {
    let head = subject.map(|subject| {
        let gap = if ends_in_bracket(subject) || matches!(core(subject), Expr::Call(..)) {
            text(" ")
        } else {
            Doc::hardline()
        };
        either(
            flat(subject).map(|line| line + " "),
            broken(subject).append(gap),
        )
    });
    text(format!("{words} ")).append(head).append(block(body))
}

fn block(body: &[Stmt]) -> Doc {
    if body.is_empty() {
        return text("{}");
    }
    text("{")
        .append(indented(statements(body)))
        .append(Doc::hardline())
        .append("}")
}

/// Whether it takes several lines, of which the last has only closing brackets.
/// What comes next then shares that line.
fn ends_in_bracket(value: &Expr) -> bool {
    flat(value).is_none()
        && match value {
            Expr::Chain(root, links) => overflowing(root, links).is_some(),
            Expr::Prefix(_, inner) | Expr::Bracketed(inner) => ends_in_bracket(inner),
            Expr::Binary(..) | Expr::Index(..) => false,
            _ => true,
        }
}

/// Without signs and casts.
fn core(value: &Expr) -> &Expr {
    match value {
        Expr::Prefix(_, inner) | Expr::Binary(inner, "as", _) => core(inner),
        _ => value,
    }
}

fn is_simple(value: &Expr) -> bool {
    match core(value) {
        Expr::Index(list, index) => is_simple(list) && is_simple(index),
        other => matches!(other, Expr::Name(_) | Expr::Token(_) | Expr::Number(..)),
    }
}

/// The line if there is one and it fits.
fn either(line: Option<String>, otherwise: Doc) -> Doc {
    match line {
        Some(line) => otherwise.flat_alt(text(line)).group(),
        None => otherwise,
    }
}

fn indented(inside: Doc) -> Doc {
    Doc::hardline().append(inside).nest(INDENT as isize)
}

fn lines(docs: impl IntoIterator<Item = Doc>) -> Doc {
    Doc::intersperse(docs, Doc::hardline())
}

fn comma() -> Doc {
    text(",").append(Doc::hardline())
}

fn text(text: impl Into<String>) -> Doc {
    Doc::text(text.into())
}

fn width(text: &str) -> usize {
    text.chars().count()
}

#[cfg(test)]
mod tests {
    use super::super::syntax::{character, name, string};
    use super::*;

    fn shown(expr: Expr) -> String {
        render(&[Stmt::Bare(expr)]).trim_end().into()
    }

    #[test]
    fn brackets_stand_only_where_the_meaning_needs_them() {
        let (a, b) = (|| name("a"), || name("b"));
        assert_eq!(
            shown(a().binary("-", b()).binary("-", a().binary("-", b()))),
            "a - b - (a - b)"
        );
        assert_eq!(shown(a().cast("i64").binary("<", b())), "(a as i64) < b");
        assert_eq!(
            shown(a().binary("<", b()).binary("==", a())),
            "(a < b) == a"
        );
        assert_eq!(
            shown(Expr::Number("-2".into(), "i64").dot("abs")),
            "(-2_i64).abs()"
        );
    }

    #[test]
    fn text_stays_text() {
        assert_eq!(
            shown(string("\"it's\"\\\n\u{202e}é")),
            r#""\"it's\"\\\n\u{202e}é""#
        );
        assert_eq!(shown(character('\'')), r"'\''");
    }
}
