//! Compares the matcher with a naive one that tries every text a block can yield.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::naive::naive_matches;
use crate::diagnostic::Span;
use crate::ir::{Case, Format, Options, Padding, Real, Spaces, Wildcard};
use crate::semantics::{Block, Output, Piece};

fn text(text: &str) -> Piece {
    Piece::Text(text.to_string())
}

fn real(value: &str, width: usize, padding: Padding, places: Option<u32>) -> Piece {
    Piece::Real(
        Real::parse(value).unwrap(),
        Format {
            width,
            padding,
            places,
        },
    )
}

fn write(pieces: Vec<Piece>) -> Output {
    Output {
        alternatives: vec![pieces],
        optional: false,
        is_prompt: false,
        without: vec![],
        span: Span::default(),
    }
}

#[track_caller]
fn assert_matches(pieces: Vec<Piece>, yes: &[&str], no: &[&str]) {
    let block = Block(vec![write(pieces)]);
    for (texts, expected) in [(yes, true), (no, false)] {
        for text in texts {
            assert_eq!(
                block.matches(text, &Options::default()),
                expected,
                "{text:?}"
            );
        }
    }
}

const ANY: Piece = Piece::Wildcard(Wildcard::Any);

#[test]
fn a_term_is_never_part_of_a_longer_number() {
    let no = ["18", "80", "-8", "0.8", "8.5", "1\x1b[0m8"];
    assert_matches(
        vec![ANY, text("8"), ANY],
        &["Sum: 8.", "8kg", "18 or 8", "\x1b[1m8"],
        &no,
    );
    assert_matches(
        vec![text("1"), ANY, text("2")],
        &["1 2", "1\n2"],
        &["12", "1.2", "1-2"],
    );
}

#[test]
fn terms_are_found_near_and_far_in_a_long_text() {
    let pieces = vec![
        ANY,
        text("8"),
        ANY,
        real("2.5", 0, Padding::Zeros, None),
        ANY,
        text("end"),
        ANY,
    ];
    for gap in [0, 10, 11, 170, 171, 3000] {
        let (filler, tail) = ("18 ".repeat(gap), "x ".repeat(20_000));
        let no = [
            format!("{filler}2.5 8 {filler}end {tail}"),
            format!("{filler}8 {filler}2.55 end {tail}"),
        ];
        assert_matches(
            pieces.clone(),
            &[&format!("{filler}8 {filler}2.50 {tail}end")],
            &[&no[0], &no[1]],
        );
    }
}

#[test]
fn escape_sequences_vanish_only_when_complete() {
    let yes = [
        "\x1b[38;5;1m8\x1b(B\x1b[m",
        "\x1b]0;title\x078",
        "\x1b]0;é\x1b\\8",
        "\x1bc8",
    ];
    assert_matches(
        vec![text("8")],
        &yes,
        &["8\x1b]9", "8\x1b[9", "8\x1b", "8\x1bé", "8\0"],
    );
}

#[test]
fn reals_match_by_value() {
    let plain = |value| vec![real(value, 0, Padding::SpacesBefore, None)];
    assert_matches(
        plain("3"),
        &["3", "3.0", "3.00003", "2.99997", "0.3e+1", "30E-1"],
        &["3.000031", "3.", ".3e1", "+3", "3e", "inf"],
    );
    assert_matches(
        plain("0"),
        &["-0.0", "1e-17", "0.00001"],
        &["", "-", "0.000011", "1e999999999999999999999"],
    );
    let huge = format!("1{}", "0".repeat(500));
    assert_matches(plain(&huge), &[&huge, "1e500"], &["1e499", "1e501"]);
}

#[test]
fn places_and_widths_are_exact() {
    let shaped = |width, padding, places| {
        vec![
            text("|"),
            real("0.125", width, padding, Some(places)),
            text("|"),
        ]
    };
    assert_matches(
        shaped(0, Padding::Zeros, 2),
        &["|0.12|", "|0.13|"],
        &["|0.125|", "|0.1|", "|0.14|", "|0|", "|0.12e0|"],
    );
    assert_matches(
        shaped(0, Padding::Zeros, 0),
        &["|0|"],
        &["|0.1|", "|0.|", "|1|"],
    );
    assert_matches(
        shaped(6, Padding::SpacesBefore, 2),
        &["|  0.13|"],
        &["| 0.13|", "|   0.13|", "|0.13  |"],
    );
    assert_matches(
        shaped(6, Padding::SpacesAfter, 2),
        &["|0.12  |"],
        &["|0.12 |", "|  0.12|"],
    );
    assert_matches(
        shaped(6, Padding::Zeros, 2),
        &["|000.13|"],
        &["|00.13|", "|  0.13|"],
    );
}

fn random_text(rng: &mut ChaCha8Rng, longest: usize) -> String {
    let alphabet = ['a', 'A', 'é', '1', '1', '8', '.', '-', ' ', ' ', '\t', '\n'];
    (0..rng.random_range(0..=longest))
        .map(|_| *alphabet.choose(rng).unwrap())
        .collect()
}

fn random_pattern(rng: &mut ChaCha8Rng) -> Vec<Piece> {
    let first_is_term = rng.random::<bool>();
    let piece = |index: usize| match (
        index.is_multiple_of(2) == first_is_term,
        rng.random_range(0..4),
    ) {
        (true, _) => Piece::Text(random_text(rng, 2)),
        (false, 0) => Piece::Wildcard(Wildcard::Visible),
        (false, _) => ANY,
    };
    let pieces: Vec<_> = (0..3).map(piece).collect();
    pieces[..rng.random_range(1..=3)].to_vec()
}

fn random_block(rng: &mut ChaCha8Rng) -> Block {
    let mut outputs = Vec::new();
    for _ in 0..rng.random_range(1..=2) {
        outputs.push(Output {
            alternatives: (0..rng.random_range(1..=2))
                .map(|_| random_pattern(rng))
                .collect(),
            optional: rng.random_ratio(1, 4),
            without: ["1", "a", "8.1"]
                .into_iter()
                .filter(|_| rng.random_ratio(1, 5))
                .map(text)
                .collect(),
            ..write(vec![])
        });
    }
    if rng.random_ratio(1, 3) {
        let pieces = if rng.random() {
            random_pattern(rng)
        } else {
            vec![Piece::Wildcard(Wildcard::Line)]
        };
        outputs.push(Output {
            is_prompt: true,
            optional: rng.random(),
            ..write(pieces)
        });
    }
    Block(outputs)
}

#[test]
fn agrees_with_a_naive_matcher() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut matched = 0;
    let cases = 1000;
    for _ in 0..cases {
        let spaces = *[Spaces::Trim, Spaces::Collapse, Spaces::Exact]
            .choose(&mut rng)
            .unwrap();
        let options = Options {
            spaces,
            case: *[Case::Exact, Case::Ignore].choose(&mut rng).unwrap(),
            ..Options::default()
        };
        let block = random_block(&mut rng);
        // Near a text that fits, since a random one hardly ever does.
        let mut output: Vec<char> = block
            .sample(&options)
            .replace("ok", "a")
            .chars()
            .take(7)
            .collect();
        for extra in random_text(&mut rng, 2).chars() {
            output.insert(rng.random_range(0..=output.len()), extra);
        }
        if !output.is_empty() && rng.random() {
            output.remove(rng.random_range(0..output.len()));
        }
        let output: String = output.into_iter().collect();
        let expected = naive_matches(&block, &output, &options);
        assert_eq!(
            block.matches(&output, &options),
            expected,
            "{output:?} against {block:?} with {spaces:?}"
        );
        matched += usize::from(expected);
    }
    assert!(
        matched > cases / 5 && matched < cases * 4 / 5,
        "{matched} of {cases} matched"
    );
}
