//! Seeded properties of formatting and renaming, and that no place in any text upsets a query.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use regex::Regex;

use super::Analysis;
use super::fix::edited;
use crate::random_spec::{Dialect, random_spec};
use crate::syntax::{self, Kind};

fn formatted(text: &str) -> String {
    let analysis = Analysis::new(text.into());
    analysis
        .formatted()
        .unwrap_or_else(|errors| panic!("{errors:?}\n{text}"))
}

/// The same spec with other spaces, and with comments and line breaks wherever they may stand.
fn scrambled(text: &str, rng: &mut ChaCha8Rng) -> String {
    let (mut result, mut last, mut strings, mut brackets) = (String::new(), Kind::LineBreak, 0, 0);
    for token in syntax::parse(text).tokens {
        let is_in_text = matches!(
            last,
            Kind::Quote | Kind::Characters | Kind::Unhole | Kind::Format
        );
        let may_break = brackets > 0
            || last.leaves_line_open()
            || token.kind.continues_statement()
            || matches!(last, Kind::OpenBrace | Kind::LineBreak)
            || matches!(token.kind, Kind::CloseBrace | Kind::LineBreak);
        let gaps: &[&str] = match (is_in_text, may_break && strings == 0) {
            (true, _) => &[""],
            (false, true) => &[" ", " ", " ", "\t", "\n", "\n\n\n ", " # c{ \n", "\n#é\n\n"],
            (false, false) => &[" ", "   "],
        };
        result.extend([gaps.choose(rng).unwrap(), &text[token.span.range()]]);
        strings += i32::from(token.kind == Kind::Quote) - i32::from(token.kind == Kind::Unquote);
        brackets += i32::from(token.kind.closer().is_some()) - i32::from(token.kind.is_closer());
        last = token.kind;
    }
    result
}

#[test]
fn formatting_is_idempotent_and_keeps_the_tree_and_the_comments() {
    let span = Regex::new(r"(?-u)start: \d+, end: \d+").unwrap();
    let essence = |text: &str| {
        let parsed = syntax::parse(text);
        let tree = format!("{:?}", parsed.statements);
        let code = parsed
            .tokens
            .iter()
            .filter(|token| token.kind != Kind::LineBreak);
        let mut spans: Vec<_> = code
            .map(|token| token.span)
            .chain(parsed.comments)
            .collect();
        spans.sort();
        let words: Vec<_> = spans
            .iter()
            .map(|span| text[span.range()].trim_end().to_string())
            .collect();
        (span.replace_all(&tree, "").into_owned(), words)
    };
    for seed in 0..60 {
        let text = scrambled(
            &random_spec(seed, Dialect::Whole),
            &mut ChaCha8Rng::seed_from_u64(seed),
        );
        let once = formatted(&text);
        assert_eq!(formatted(&once), once, "from\n{text}");
        assert!(essence(&once) == essence(&text), "{text}\nbecame\n{once}");
    }
}

#[test]
fn renaming_finds_every_use_that_the_checker_does() {
    for seed in 0..25 {
        let mut analysis = Analysis::new(random_spec(seed, Dialect::Whole).into());
        let count = analysis.diagnostics.len();
        for index in 0..analysis.names.symbols.len().min(12) {
            let offset = analysis.names.symbols[index].span.start;
            let edits = analysis.rename(offset, &format!("größe{index}")).unwrap();
            analysis = Analysis::new(edited(&analysis.text, &edits).into());
            assert_eq!(analysis.diagnostics.len(), count, "{}", analysis.text);
        }
    }
}

#[test]
fn any_place_in_any_text_is_survived() {
    let scraps = [
        "\"", "{", "}", "(", "[", ",", "😀", "\n", "#", " fn ", " for ", " of ", "_A", ":",
        " option ",
    ];
    for seed in 0..25 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut text = random_spec(seed, Dialect::Whole);
        text.truncate(text.floor_char_boundary(400));
        for _ in 0..seed % 6 {
            let at = text.floor_char_boundary(rng.random_range(0..=text.len()));
            text.insert_str(at, scraps.choose(&mut rng).unwrap());
        }
        let analysis = Analysis::new(text.as_str().into());
        for offset in (0..=text.len()).filter(|offset| text.is_char_boundary(*offset)) {
            let hovered = analysis.hover(offset).map(|hover| hover.span);
            let spans = analysis.references(offset, true).into_iter().chain(hovered);
            assert!(
                spans
                    .into_iter()
                    .all(|span| text.get(span.range()).is_some())
            );
            assert!(
                analysis
                    .call(offset)
                    .is_none_or(|call| !call.signatures.is_empty())
            );
            assert!(
                analysis
                    .completions(offset)
                    .iter()
                    .all(|one| !one.word.is_empty())
            );
        }
        let highlights = analysis.highlights();
        assert!(
            highlights
                .windows(2)
                .all(|pair| pair[0].span.end <= pair[1].span.start),
            "{text}"
        );
    }
}
