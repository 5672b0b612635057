//! Guesses what a statement that does not parse was for, so that it causes no further errors.

use super::ast::{Block, Broken, Intent, Name};
use super::builder::name;
use super::mistakes;
use super::token::{Kind, Token};

pub fn broken(text: &str, tokens: &[Token], mut blocks: Vec<Block>) -> Broken {
    let names = |tokens: &[Token]| -> Vec<Name> {
        let named = tokens.iter().filter(|token| token.kind.is_name());
        named.map(|token| name(text, *token).0).collect()
    };
    let (intent, names) = match tokens[0].kind {
        Kind::Write | Kind::Option | Kind::Example => (Intent::Harmless, vec![]),
        Kind::Allow => (Intent::Allow, vec![]),
        Kind::Exit | Kind::Stop => (Intent::Leave, vec![]),
        Kind::Let | Kind::Fn => {
            blocks.clear();
            let defined = tokens.split(|token| token.kind == Kind::Assign).next();
            (Intent::Harmless, names(defined.unwrap_or_default()))
        }
        Kind::Read => (Intent::Other, names(&read_names(tokens))),
        _ => match mistakes::foreign_intent(&text[tokens[0].span.range()]) {
            Intent::Other => (Intent::Other, names(tokens)),
            intent => (intent, vec![]),
        },
    };
    Broken {
        intent,
        names,
        blocks,
    }
}

/// All before the first colon, and whatever follows a comma or comes before a colon.
fn read_names(tokens: &[Token]) -> Vec<Token> {
    let first = tokens.iter().take_while(|token| token.kind != Kind::Colon);
    let later = tokens
        .windows(2)
        .filter_map(|pair| match (pair[0].kind, pair[1].kind) {
            (Kind::Comma, _) => Some(&pair[1]),
            (_, Kind::Colon) => Some(&pair[0]),
            _ => None,
        });
    first.chain(later).copied().collect()
}
