//! Random specs as source text. They are built so that they nearly always pass `check`,
//! have a value for every term, and have runs that end.

mod reads;
mod statements;
mod terms;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// What `check --core` admits.
    Core,
    Whole,
}

/// The same seed and dialect always give the same text.
pub fn random_spec(seed: u64, dialect: Dialect) -> String {
    let mut author = Author {
        rng: ChaCha8Rng::seed_from_u64(seed),
        whole: dialect == Dialect::Whole,
        text: String::new(),
        indent: 0,
        values: Vec::new(),
        histories: Vec::new(),
        helpers: Vec::new(),
        fresh: 0,
    };
    author.options();
    author.declarations();
    author.body();
    author.text
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Ty {
    Int,
    Real,
    Bool,
    Text,
    Ints,
    Reals,
    Texts,
}

impl Ty {
    fn list(self) -> Option<Self> {
        match self {
            Self::Int => Some(Self::Ints),
            Self::Real => Some(Self::Reals),
            Self::Text => Some(Self::Texts),
            _ => None,
        }
    }

    fn spelling(self) -> &'static str {
        match self {
            Self::Int => "int",
            Self::Real => "real",
            Self::Bool => "bool",
            Self::Text => "text",
            Self::Ints => "[int]",
            Self::Reals => "[real]",
            Self::Texts => "[text]",
        }
    }
}

#[derive(Clone)]
struct Helper {
    name: String,
    parameters: Vec<Ty>,
    result: Ty,
}

struct Author {
    rng: ChaCha8Rng,
    whole: bool,
    text: String,
    indent: usize,
    /// The names that have a value on every path to here.
    values: Vec<(String, Ty)>,
    /// The variables that some `read` names.
    histories: Vec<(&'static str, Ty)>,
    helpers: Vec<Helper>,
    fresh: usize,
}

impl Author {
    fn options(&mut self) {
        const OPTIONS: [(&str, &[&str]); 7] = [
            ("prompts", &["line", "any"]),
            ("spaces", &["collapse", "exact"]),
            ("case", &["ignore"]),
            ("tolerance", &["0.001"]),
            ("ints", &["64", "big"]),
            ("junk", &["true"]),
            ("interactive", &["false"]),
        ];
        for (name, values) in OPTIONS {
            if self.whole && self.chance(15) {
                let value = self.pick(values);
                self.line(&format!("option {name} = {value}"));
            }
        }
    }

    fn declarations(&mut self) {
        for _ in 0..self.between(0, 2) {
            if self.chance(50) {
                self.binding();
                continue;
            }
            let name = self.name(&["helper", "scoreOf", "match"]);
            let parameters: Vec<_> = (0..self.between(1, 2))
                .map(|_| (self.name(&["p", "Arg"]), self.any_type()))
                .collect();
            let result = self.any_type();
            let body = self.scoped(|author| {
                author.values.extend(parameters.clone());
                author.term(result, 2)
            });
            let declared: Vec<_> = parameters
                .iter()
                .map(|(name, ty)| format!("{name}: {}", ty.spelling()))
                .collect();
            self.line(&format!("fn {name}({}) = {body}", declared.join(", ")));
            self.helpers.push(Helper {
                name,
                parameters: parameters.into_iter().map(|(_, ty)| ty).collect(),
                result,
            });
        }
    }

    fn any_type(&mut self) -> Ty {
        use Ty::{Bool, Int, Ints, Real, Reals, Text, Texts};
        if self.whole {
            self.pick(&[Int, Int, Int, Real, Bool, Text, Text, Ints, Reals, Texts])
        } else {
            self.pick(&[Int, Int, Int, Ints])
        }
    }

    fn scalar_type(&mut self) -> Ty {
        if self.whole {
            self.pick(&[Ty::Int, Ty::Int, Ty::Real, Ty::Bool, Ty::Text, Ty::Text])
        } else {
            Ty::Int
        }
    }

    /// Forgets, afterwards, the names that got a value inside.
    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.values.len();
        let result = inside(self);
        self.values.truncate(outer);
        result
    }

    fn name(&mut self, stems: &[&str]) -> String {
        self.fresh += 1;
        format!("{}{}", self.pick(stems), self.fresh)
    }

    fn line(&mut self, line: &str) {
        self.text += &format!("{}{line}\n", "    ".repeat(self.indent));
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.random_ratio(percent, 100)
    }

    fn between(&mut self, low: i32, high: i32) -> i32 {
        self.rng.random_range(low..=high)
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.between(1, choices.len() as i32) as usize - 1].clone()
    }

    fn pick_some<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        (!choices.is_empty()).then(|| self.pick(choices))
    }
}

#[test]
fn a_seed_fixes_the_spec() {
    for dialect in [Dialect::Core, Dialect::Whole] {
        assert_eq!(random_spec(7, dialect), random_spec(7, dialect));
        assert_ne!(random_spec(7, dialect), random_spec(8, dialect));
    }
}
