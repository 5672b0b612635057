//! Looks for a text that one block accepts and another does not, so that two ways of writing the
//! same thing never count as a difference.

use crate::ir::{Format, Int, Options, Real, Wildcard};
use crate::semantics::{Block, Output, Piece};

/// In a long block, only so many outputs at each end are varied.
const VARIED: usize = 12;
const MAX_ALTERNATIVES: usize = 50;

/// The side that accepts it, and the text.
pub fn find(blocks: [&Block; 2], options: [&Options; 2]) -> Option<(usize, String)> {
    let [a, b] = options;
    let is_same = |(a, b): (&Output, &Output)| {
        let span = b.span;
        Output { span, ..a.clone() } == *b
    };
    let [Block(first), Block(second)] = blocks;
    let are_alike = first.len() == second.len() && first.iter().zip(second).all(is_same);
    if are_alike && (a.spaces, a.case, &a.tolerance) == (b.spaces, b.case, &b.tolerance) {
        return None;
    }
    // What either forbids is worth trying in the other's wildcards.
    let banned = first.iter().chain(second).flat_map(|output| {
        let text = |piece| output.text_of(std::slice::from_ref(piece), "", a);
        (output.without.iter()).map(move |piece| text(piece).trim().to_string())
    });
    let mut fillers = vec!["text".into(), "two\nlines".into()];
    fillers.extend(banned.take(MAX_ALTERNATIVES));
    let texts = [0, 1].map(|side| texts(blocks[side], options[side], &fillers));
    // The plainest texts of both come first.
    let turns = (0..texts[0].len().max(texts[1].len()))
        .flat_map(|index| [0, 1].map(|side| texts[side].get(index)));
    turns.flatten().find_map(|text| {
        let accepts = [0, 1].map(|side| blocks[side].matches(text, options[side]));
        (accepts[0] != accepts[1]).then(|| (usize::from(accepts[1]), text.clone()))
    })
}

/// The plain text of a block, and then each way to vary it in one respect.
fn texts(block: &Block, options: &Options, fillers: &[String]) -> Vec<String> {
    let plain = |output: &Output| {
        if output.optional {
            String::new()
        } else {
            output.sample(options)
        }
    };
    let parts: Vec<_> = block.0.iter().map(plain).collect();
    let whole = parts.concat();
    let mut texts = vec![whole.clone()];
    for (index, output) in block.0.iter().enumerate() {
        if index < VARIED || index + VARIED >= parts.len() {
            let (before, after) = (parts[..index].concat(), parts[index + 1..].concat());
            let variants = variants(output, options, fillers).into_iter();
            texts.extend(variants.map(|text| format!("{before}{text}{after}")));
        }
    }
    texts.extend([
        block.0.iter().map(|it| it.sample(options)).collect(),
        whole.to_uppercase(),
        whole.to_lowercase(),
        format!(" {whole}"),
        whole.replace(' ', "  "),
        format!("{whole}\n"),
    ]);
    texts
}

fn variants(output: &Output, options: &Options, fillers: &[String]) -> Vec<String> {
    let mut texts = Vec::new();
    for pieces in output.alternatives.iter().take(MAX_ALTERNATIVES) {
        texts.push(output.text_of(pieces, "text", options));
        for (index, piece) in pieces.iter().enumerate() {
            let with = |other: Piece, filler: &str| {
                let pieces = [&pieces[..index], &[other], &pieces[index + 1..]].concat();
                output.text_of(&pieces, filler, options)
            };
            match piece {
                Piece::Wildcard(_) => {
                    let visible = Piece::Wildcard(Wildcard::Visible);
                    texts.extend(fillers.iter().map(|filler| with(visible.clone(), filler)));
                }
                Piece::Real(real, format) => {
                    let numerals = numerals(real, *format, &options.tolerance).into_iter();
                    texts.extend(numerals.map(|numeral| with(Piece::Text(numeral), "text")));
                }
                Piece::Text(_) => {}
            }
        }
    }
    texts
}

/// With other numbers of places, and just within the tolerance on either side.
fn numerals(real: &Real, format: Format, tolerance: &Real) -> Vec<String> {
    let scale = real.abs().max(Int::ONE.into());
    let slack = &(tolerance * &scale) * &Real::decimal(&9.into(), 1);
    let places = format.places.unwrap_or(12);
    let near = [real + &slack, real - &slack].map(|near| near.to_places(places));
    let rounded = [0, 1, 7].map(|places| real.to_places(places));
    rounded.into_iter().chain(near).collect()
}
