//! What the escapes and formats in a string mean.

use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Fix, Span};
use crate::ir::{Format, Padding};
use crate::syntax::error;

/// The characters that the part of a string at `span` stands for.
pub fn unescape(text: &str, span: Span, diagnostics: &mut Vec<Diagnostic>) -> String {
    let mut value = String::new();
    let mut rest = &text[span.range()];
    while let Some((plain, escaped)) = rest.split_once('\\') {
        value += plain;
        let (meaning, length) = escape(escaped);
        value.extend(meaning);
        if meaning.is_none() {
            let start = span.end - escaped.len() - 1;
            diagnostics.push(unknown_escape(text, Span::new(start, start + 1 + length)));
        }
        rest = &escaped[length..];
    }
    value + rest
}

/// The meaning of what follows a backslash, and how many bytes of it belong to the escape.
fn escape(after: &str) -> (Option<char>, usize) {
    let near = &after[..after.floor_char_boundary(16)];
    if let Some((digits, _)) = near
        .strip_prefix("u{")
        .and_then(|rest| rest.split_once('}'))
    {
        let code = u32::from_str_radix(digits, 16).ok();
        return (code.and_then(char::from_u32), digits.len() + 3);
    }
    match after.chars().next() {
        Some('n') => (Some('\n'), 1),
        Some('t') => (Some('\t'), 1),
        Some(same @ ('\\' | '"' | '{' | '}')) => (Some(same), 1),
        other => (None, other.map_or(0, char::len_utf8)),
    }
}

fn unknown_escape(text: &str, span: Span) -> Diagnostic {
    let spelling = &text[span.range()];
    if spelling.starts_with("\\u") {
        return error(span, format!("{} names no character", quoted(spelling)))
            .help("give a Unicode code point in hexadecimal and in braces, as in `\\u{20ac}`");
    }
    let diagnostic = error(span, format!("there is no escape {}", quoted(spelling)))
        .note("the escapes are `\\n`, `\\t`, `\\\\`, `\\\"`, `\\{`, `\\}` and `\\u{…}`");
    match spelling {
        "\\'" => diagnostic
            .help("an apostrophe needs no backslash")
            .fix(Fix::safe(span, "'")),
        _ => diagnostic
            .help("write `\\\\` for a backslash")
            .fix(Fix::likely(span, format!("\\{spelling}"))),
    }
}

/// The format at `span`, which starts with its colon.
pub fn format(text: &str, span: Span, diagnostics: &mut Vec<Diagnostic>) -> Option<Format> {
    let spelling = &text[span.start + 1..span.end];
    let diagnostic = match parse_format(spelling) {
        Some(format)
            if format.width <= Format::MAX_WIDTH
                && format.places.unwrap_or(0) <= Format::MAX_PLACES =>
        {
            return Some(format);
        }
        Some(_) => Diagnostic::new(Code::Limit, span, "this format is too wide").help(format!(
            "the most is a width of {} and {} places",
            Format::MAX_WIDTH,
            Format::MAX_PLACES
        )),
        None => unknown_format(spelling, span),
    };
    diagnostics.push(diagnostic);
    None
}

fn parse_format(spelling: &str) -> Option<Format> {
    let number = |digits: &str| {
        let valid = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        valid.then(|| digits.parse().unwrap_or(u32::MAX))
    };
    let (width, places) = match spelling.split_once('.') {
        Some((width, places)) => (width, Some(number(places)?)),
        None => (spelling, None),
    };
    let (padding, width) = match width.split_at_checked(1) {
        None if width.is_empty() && places.is_some() => (Padding::default(), 0),
        Some((">", digits)) => (Padding::SpacesBefore, number(digits)?),
        Some(("<", digits)) => (Padding::SpacesAfter, number(digits)?),
        Some(("0", digits)) => (Padding::Zeros, number(digits)?),
        _ => return None,
    };
    let width = width as usize;
    Some(Format {
        width,
        padding,
        places,
    })
}

fn unknown_format(spelling: &str, span: Span) -> Diagnostic {
    let diagnostic = error(
        span,
        format!("{} is not a format", quoted(&format!(":{spelling}"))),
    );
    let bare = spelling.trim().trim_end_matches(['f', 'd', 's']);
    let mut candidates = [bare.to_string(), format!(">{bare}")].into_iter();
    match candidates.find(|candidate| parse_format(candidate).is_some()) {
        Some(near) => diagnostic.did_you_mean(&format!(":{near}")),
        None => diagnostic.help("`:.2` gives two places, `:03` pads with zeros, `:>8` and `:<8` align, and `:>8.2` aligns with places"),
    }
}
