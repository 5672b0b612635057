//! A matcher written straight from the definition: it tries every text that a block can yield.

use unicode_normalization::UnicodeNormalization;

use crate::ir::{Case, Format, Options, Padding, Real, Spaces, Wildcard};
use crate::semantics::{Block, Piece};

/// One way to yield a text: the text, the edges of its terms, and the extent of each write.
#[derive(Clone, Default)]
struct Yield<'b> {
    text: String,
    edges: Vec<usize>,
    writes: Vec<(usize, usize, &'b [Piece])>,
}

/// Cleaning drops only white space, so edges and words can be judged in the yielded text.
pub fn naive_matches(block: &Block, output: &str, options: &Options) -> bool {
    let wanted = clean(&fold(output, options), options);
    let mut yields = vec![Yield::default()];
    for write in &block.0 {
        let mut next = if write.optional {
            yields.clone()
        } else {
            Vec::new()
        };
        for before in &yields {
            for mut done in write
                .alternatives
                .iter()
                .flat_map(|pieces| extend(before, pieces, &wanted, options))
            {
                done.writes
                    .push((before.text.len(), done.text.len(), &write.without));
                let is_open = write.is_prompt
                    && !options.interactive
                    && write.alternatives[0].last().is_some_and(Piece::is_wildcard);
                done.edges.extend(is_open.then_some(done.text.len()));
                done.text.push_str(if write.is_prompt { "" } else { "\n" });
                next.push(done);
            }
        }
        yields = next;
    }
    yields.iter().any(
        |Yield {
             text,
             edges,
             writes,
         }| {
            let holds = |start: usize, end: usize, word: &Piece| {
                let mut parts =
                    (start..end).flat_map(|from| (from + 1..=end).map(move |to| from..to));
                parts.any(|part| {
                    let is_word = text.get(part.clone()).is_some_and(|part| match word {
                        Piece::Real(real, format) => is_numeral(part, real, *format, options),
                        Piece::Text(word) => {
                            clean(part, options) == clean(fold(word, options).trim(), options)
                                && part == part.trim()
                        }
                        Piece::Wildcard(_) => false,
                    });
                    is_word && !splits_token(text, part.start) && !splits_token(text, part.end)
                })
            };
            clean(text, options) == wanted
                && !edges.iter().any(|edge| splits_token(text, *edge))
                && !writes
                    .iter()
                    .any(|(start, end, words)| words.iter().any(|word| holds(*start, *end, word)))
        },
    )
}

/// All ways to go on with a pattern that still have a chance.
fn extend<'b>(
    before: &Yield<'b>,
    pieces: &[Piece],
    wanted: &str,
    options: &Options,
) -> Vec<Yield<'b>> {
    let mut yields = vec![before.clone()];
    for (index, piece) in pieces.iter().enumerate() {
        let is_edge = index > 0 && pieces[index - 1].is_wildcard() != piece.is_wildcard();
        let mut longer = Vec::new();
        for start in &yields {
            for choice in choices(piece, &start.text, wanted, options) {
                let mut one = start.clone();
                one.edges.extend(is_edge.then_some(one.text.len()));
                one.text.push_str(&choice);
                longer.extend(
                    visible(wanted)
                        .starts_with(&visible(&one.text))
                        .then_some(one),
                );
            }
        }
        yields = longer;
    }
    yields
}

/// Wildcards and numerals need only yield the parts of the output that come next.
fn choices(piece: &Piece, before: &str, wanted: &str, options: &Options) -> Vec<String> {
    let source = format!("\n{wanted}");
    let done = visible(before).len();
    let starts = (0..=source.len()).filter(|start| {
        source
            .get(..*start)
            .is_some_and(|head| visible(head).len() == done)
    });
    let parts = starts.flat_map(|start| (start..=source.len()).map(move |end| start..end));
    let parts = parts
        .filter_map(|part| source.get(part))
        .map(str::to_string);
    let mut choices: Vec<_> = match piece {
        Piece::Text(text) => vec![fold(text, options)],
        Piece::Wildcard(Wildcard::Any) => parts.collect(),
        Piece::Wildcard(Wildcard::Visible) => {
            parts.filter(|part| !part.trim().is_empty()).collect()
        }
        Piece::Wildcard(Wildcard::Line) => parts
            .filter(|part| !part.strip_suffix('\n').unwrap_or(part).contains('\n'))
            .collect(),
        Piece::Real(real, format) => {
            let numerals = parts.filter(|part| is_numeral(part, real, *format, options));
            let width = format.width;
            numerals
                .filter_map(|numeral| match format.padding {
                    Padding::SpacesBefore => Some(format!("{numeral:>width$}")),
                    Padding::SpacesAfter => Some(format!("{numeral:<width$}")),
                    Padding::Zeros => (numeral.len() >= width).then_some(numeral),
                })
                .collect()
        }
    };
    choices.sort_unstable();
    choices.dedup();
    choices
}

fn is_numeral(text: &str, real: &Real, format: Format, options: &Options) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (mantissa, exponent) = unsigned
        .split_once(['e', 'E'])
        .map_or((unsigned, None), |(mantissa, rest)| (mantissa, Some(rest)));
    let places = mantissa
        .split_once('.')
        .map_or(0, |(_, fraction)| fraction.len());
    let (value, tolerance) = (real.to_f64(), options.tolerance.to_f64());
    let margin = match format.places {
        None => tolerance * value.abs().max(1.0),
        Some(wanted) if exponent.is_none() && places == wanted as usize => {
            0.5 / 10f64.powi(places as i32) + tolerance * value.abs().clamp(1.0, 100.0)
        }
        Some(_) => return false,
    };
    mantissa.splitn(2, '.').all(is_digits)
        && text
            .parse::<f64>()
            .is_ok_and(|number| (number - value).abs() <= margin)
}

fn visible(text: &str) -> String {
    text.split_whitespace().collect()
}

fn fold(text: &str, options: &Options) -> String {
    let text: String = text.nfc().collect();
    if options.case == Case::Ignore {
        text.to_uppercase().to_lowercase()
    } else {
        text
    }
}

fn clean(text: &str, options: &Options) -> String {
    let lines = text.split('\n').filter(|line| !line.trim().is_empty());
    match options.spaces {
        Spaces::Exact => text.to_string(),
        Spaces::Trim => lines.map(|line| format!("{}\n", line.trim_end())).collect(),
        Spaces::Collapse => lines
            .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n")
            .collect(),
    }
}

/// Whether offset `at` is inside a number or word.
fn splits_token(text: &str, at: usize) -> bool {
    let class = |c: char| match c {
        '0'..='9' => '0',
        _ if c.is_alphabetic() => 'a',
        _ => c,
    };
    let before: String = text[..at].chars().map(class).collect();
    let after: String = text[at..].chars().map(class).collect();
    let pairs = [("0", "0"), ("a", "a"), ("-", "0"), ("0.", "0"), ("0", ".0")];
    pairs
        .iter()
        .any(|(left, right)| before.ends_with(left) && after.starts_with(right))
}
