//! The built-in functions, each declared once: name, types, description and evaluation.

mod list;
mod number;
mod signature;
mod text;

use signature::Shape::{self, Any, Bool, Int, List, Number, Ordered, Real, Regex, Text, Variables};
pub use signature::Signature;

use super::{Type, Undefined, Value};

type Outcome = Result<Value, Undefined>;

/// Named parameters, and the result.
type Overload = (&'static [(&'static str, Shape)], Shape);

struct Declaration {
    name: &'static str,
    overloads: &'static [Overload],
    doc: &'static str,
    evaluate: fn(&[Value]) -> Outcome,
}

macro_rules! builtins {
    ($($variant:ident $name:literal $(($($parameter:ident: $shape:expr),*) -> $result:expr),+; $doc:literal $evaluate:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Builtin {
            $($variant),*
        }

        impl Builtin {
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        const DECLARATIONS: &[Declaration] = &[$(Declaration {
            name: $name,
            overloads: &[$((&[$((stringify!($parameter), $shape)),*], $result)),+],
            doc: $doc,
            evaluate: $evaluate,
        }),*];
    };
}

builtins! {
    Len "len" (xs: List(&Any)) -> Int, (s: Text) -> Int;
        "The number of elements or characters." list::len;
    Reversed "reversed" (xs: List(&Any)) -> List(&Any), (s: Text) -> Text;
        "The same, last first." list::reversed;
    Count "count" (xs: List(&Any), v: Any) -> Int, (s: Text, part: Text) -> Int;
        "How often a value or a part occurs. Parts are counted without overlap." list::count;
    Find "find" (xs: List(&Any), v: Any) -> Int, (s: Text, part: Text) -> Int;
        "The index of the first occurrence, or -1." list::find;
    Sum "sum" (xs: List(&Number)) -> Number;
        "The sum; 0 for an empty list." list::sum;
    Product "product" (xs: List(&Number)) -> Number;
        "The product; 1 for an empty list." list::product;
    Min "min" (xs: List(&Ordered)) -> Ordered;
        "The smallest element of a list that is not empty, or the smallest of two or more arguments." list::min;
    Max "max" (xs: List(&Ordered)) -> Ordered;
        "The largest element of a list that is not empty, or the largest of two or more arguments." list::max;
    Sorted "sorted" (xs: List(&Ordered)) -> List(&Ordered);
        "The elements, smallest first." list::sorted;
    Distinct "distinct" (xs: List(&Any)) -> List(&Any);
        "The elements without repeats, each where it first occurs." list::distinct;
    All "all" (xs: List(&Bool)) -> Bool;
        "Whether no element is false." list::all;
    Any "any" (xs: List(&Bool)) -> Bool;
        "Whether some element is true." list::any;
    Merged "merged" (names: Variables) -> List(&Any);
        "The values read into any of the named variables, in the order in which they were read." own_term;
    Abs "abs" (x: Number) -> Number;
        "The number without its sign." number::abs;
    Quot "quot" (a: Int, b: Int) -> Int;
        "The quotient rounded toward zero, like `/` on integers in C and Java." number::quot;
    Rem "rem" (a: Int, b: Int) -> Int;
        "The remainder with the sign of `a`, like `%` in C and Java." number::rem;
    Gcd "gcd" (a: Int, b: Int) -> Int;
        "The greatest common divisor, which is never negative." number::gcd;
    Digits "digits" (n: Int) -> List(&Int);
        "The decimal digits from left to right, ignoring the sign." number::digits;
    Floor "floor" (x: Real) -> Int;
        "The largest integer that is not above `x`." number::floor;
    Ceil "ceil" (x: Real) -> Int;
        "The smallest integer that is not below `x`." number::ceil;
    Round "round" (x: Real) -> Int;
        "The nearest integer; a half goes away from zero." number::round;
    Sqrt "sqrt" (x: Real) -> Real;
        "The square root: exact for a square, otherwise to 30 digits." number::sqrt;
    Lower "lower" (s: Text) -> Text;
        "The text in small letters." text::lower;
    Upper "upper" (s: Text) -> Text;
        "The text in capital letters." text::upper;
    Trim "trim" (s: Text) -> Text;
        "The text without white space at either end." text::trim;
    Split "split" (s: Text) -> List(&Text), (s: Text, sep: Text) -> List(&Text);
        "The words of the text, or the parts between separators, empty ones included." text::split;
    Join "join" (xs: List(&Text), sep: Text) -> Text, (xs: List(&Int), sep: Text) -> Text;
        "The elements in one text, with the separator between them." text::join;
    Replace "replace" (s: Text, old: Text, new: Text) -> Text;
        "The text with every `old` replaced, from left to right." text::replace;
    StartsWith "starts_with" (s: Text, part: Text) -> Bool;
        "Whether the text begins with the part." text::starts_with;
    EndsWith "ends_with" (s: Text, part: Text) -> Bool;
        "Whether the text ends with the part." text::ends_with;
    Matches "matches" (s: Text, pattern: Regex) -> Bool;
        "Whether the whole text matches a regular expression." own_term;
    Chars "chars" (s: Text) -> List(&Text);
        "The characters, each as a text." text::chars;
    Ord "ord" (c: Text) -> Int;
        "The Unicode code point of a text of one character." text::ord;
    Chr "chr" (code: Int) -> Text;
        "The character with this Unicode code point." text::chr;
    Int "int" (s: Text) -> Int;
        "The integer that the text spells, ignoring white space around it." text::int;
    Real "real" (s: Text) -> Real;
        "The decimal number that the text spells, ignoring white space around it." text::real;
}

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|builtin| builtin.name() == name)
    }

    pub fn name(self) -> &'static str {
        self.declaration().name
    }

    pub fn doc(self) -> &'static str {
        self.declaration().doc
    }

    /// Each way to call it, such as `len(s: text) -> int`.
    pub fn signatures(self) -> Vec<String> {
        let shown = |(parameters, result): &Overload| {
            let parameters: Vec<_> = parameters
                .iter()
                .map(|(name, shape)| format!("{name}: {shape}"))
                .collect();
            format!("{}({}) -> {result}", self.name(), parameters.join(", "))
        };
        self.declaration().overloads.iter().map(shown).collect()
    }

    /// The numbers of arguments that it takes.
    pub fn arities(self) -> impl Iterator<Item = usize> {
        self.declaration()
            .overloads
            .iter()
            .map(|(parameters, _)| parameters.len())
    }

    /// The types of a call with such arguments, if they fit. Always `None` for `Merged`
    /// and `Matches`, whose arguments are not terms.
    pub fn resolve(self, arguments: &[Type]) -> Option<Signature> {
        self.declaration()
            .overloads
            .iter()
            .find_map(|overload| Signature::of(overload, arguments))
    }

    /// The result for arguments of the resolved types; `result` is the resolved result type.
    pub fn apply(self, arguments: &[Value], result: &Type) -> Outcome {
        if !self.arities().any(|arity| arity == arguments.len()) {
            return Err(Undefined::IllTyped);
        }
        match (self.declaration().evaluate)(arguments)? {
            // An empty list does not show whether its sum is an int or a real.
            value @ Value::Int(_) if *result == Type::Real => Ok(value.widened()),
            value => value.bounded(),
        }
    }

    fn declaration(self) -> &'static Declaration {
        &DECLARATIONS[self as usize]
    }
}

/// For the built-ins that are lowered to a kind of term of their own.
fn own_term(_: &[Value]) -> Outcome {
    Err(Undefined::IllTyped)
}
