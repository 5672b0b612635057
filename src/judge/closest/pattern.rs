//! All the texts of a block as paths through one graph.

use crate::ir::{Format, Options, Wildcard};
use crate::judge::token::tokens;
use crate::semantics::{Block, Output, Piece};

/// A path leads from node 0 to the one node that has no edges. Taking the first edge
/// everywhere gives the first alternatives without optional output.
pub struct Pattern {
    pub nodes: Vec<Node>,
    /// For each write, the tokens of what its `without` forbids.
    pub forbidden: Vec<Vec<Vec<String>>>,
}

#[derive(Default)]
pub struct Node {
    pub edges: Vec<(Step, usize)>,
    /// The wildcard that may take any number of tokens here.
    pub wildcard: Option<Wildcard>,
    /// The index of the write that it belongs to.
    pub write: usize,
}

pub enum Step {
    Nothing,
    Token(String),
    /// A numeral to show, and the write that accepts just the numerals for the same value.
    Real(String, Box<Output>),
    /// Any token that can be seen.
    Visible,
}

impl Pattern {
    pub fn of(block: &Block, options: &Options) -> Self {
        let mut pattern = Self {
            nodes: vec![Node::default()],
            forbidden: Vec::new(),
        };
        for output in &block.0 {
            pattern.add(output, options);
        }
        pattern
    }

    fn add(&mut self, output: &Output, options: &Options) {
        let start = self.nodes.len() - 1;
        let forbidden = output.without.iter().map(|piece| {
            let text = text_of(piece, output, options);
            let tokens = tokens(text.trim());
            tokens.iter().map(|token| token.text.to_string()).collect()
        });
        self.forbidden.push(forbidden.collect());
        let mut ends = Vec::new();
        if output.optional {
            ends.push(self.extend(start, Step::Nothing));
        }
        for pieces in &output.alternatives {
            let mut at = self.extend(start, Step::Nothing);
            for piece in pieces {
                at = self.piece(at, piece, output, options);
            }
            if !output.is_prompt {
                at = self.extend(at, Step::Token("\n".into()));
            }
            ends.push(at);
        }
        let end = self.nodes.len();
        self.nodes.push(Node::default());
        for at in ends {
            self.nodes[at].edges.push((Step::Nothing, end));
        }
    }

    fn piece(&mut self, mut at: usize, piece: &Piece, output: &Output, options: &Options) -> usize {
        let Piece::Wildcard(wildcard) = *piece else {
            for token in tokens(&text_of(piece, output, options)) {
                let step = match piece {
                    Piece::Real(real, format) if !token.is_blank() => {
                        let format = Format {
                            width: 0,
                            ..*format
                        };
                        let alone = alone(Piece::Real(real.clone(), format), output);
                        Step::Real(token.text.into(), Box::new(alone))
                    }
                    _ => Step::Token(token.text.into()),
                };
                at = self.extend(at, step);
            }
            return at;
        };
        let mut free = self.wildcard(at, Step::Nothing, wildcard);
        if wildcard == Wildcard::Visible {
            free = self.wildcard(free, Step::Visible, wildcard);
        }
        let after = self.extend(free, Step::Nothing);
        if wildcard == Wildcard::Line {
            self.nodes[free]
                .edges
                .push((Step::Token("\n".into()), after));
        }
        after
    }

    fn wildcard(&mut self, from: usize, step: Step, wildcard: Wildcard) -> usize {
        let node = self.extend(from, step);
        self.nodes[node].wildcard = Some(wildcard);
        node
    }

    /// Adds a node one step from another.
    fn extend(&mut self, from: usize, step: Step) -> usize {
        let new = self.nodes.len();
        self.nodes[from].edges.push((step, new));
        self.nodes.push(Node {
            write: self.forbidden.len() - 1,
            ..Node::default()
        });
        new
    }
}

fn text_of(piece: &Piece, output: &Output, options: &Options) -> String {
    match piece {
        Piece::Text(text) => text.clone(),
        _ => alone(piece.clone(), output).sample(options),
    }
}

/// A write of just this piece, with no line break after it.
fn alone(piece: Piece, within: &Output) -> Output {
    Output {
        alternatives: vec![vec![piece]],
        optional: false,
        is_prompt: true,
        without: Vec::new(),
        span: within.span,
    }
}
