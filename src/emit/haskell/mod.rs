//! Prints a program as a Haskell module that needs only `base`. A loop becomes a recursive
//! function, and what it changes becomes that function's parameters and result.

mod expr;
mod loops;
mod read;
mod regex;
mod scope;
mod statement;
mod term;
mod text;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use self::scope::{Exits, Scope};
use super::Refusal;
use super::common::literal::{camel_case, is_among, with_total};
use super::common::{
    Library, Lines, commas, element_of, file, in_two_passes, indented, numbered_until,
};
use super::form::Program;
use super::names::{Named, Names, Style};
use super::needs::Needs;
use crate::ir::query::mentions;
use crate::ir::{IntWidth, Target, Type};

/// Keywords, and all that the Prelude has in small letters, which `-Wall` does not let us hide.
const RESERVED: &str = "case class data default deriving do else foreign forall if import in infix infixl infixr \
    instance let module newtype of then type where main abs acos acosh all and any appendFile asTypeOf asin asinh atan \
    atan2 atanh break ceiling compare concat concatMap const cos cosh curry cycle decodeFloat div divMod drop dropWhile \
    either elem encodeFloat enumFrom enumFromThen enumFromThenTo enumFromTo error errorWithoutStackTrace even exp \
    exponent fail filter flip floatDigits floatRadix floatRange floor fmap foldMap foldl foldl1 foldr foldr1 fromEnum \
    fromInteger fromIntegral fromRational fst gcd getChar getContents getLine head id init interact ioError \
    isDenormalized isIEEE isInfinite isNaN isNegativeZero iterate last lcm length lex liftA2 lines log logBase lookup \
    map mapM mappend max maxBound maximum maybe mconcat mempty min minBound minimum mod negate not notElem null odd or \
    otherwise pi pred print product properFraction pure putChar putStr putStrLn quot quotRem read readFile readIO \
    readList readLn readParen reads readsPrec realToFrac recip rem repeat replicate return reverse round scaleFloat \
    scanl scanl1 scanr scanr1 seq sequence sequenceA show showChar showList showParen showString shows showsPrec \
    significand signum sin sinh snd span splitAt sqrt subtract succ sum tail take takeWhile tan tanh toEnum toInteger \
    toRational traverse truncate uncurry undefined unlines until unwords unzip unzip3 userError words writeFile zip \
    zip3 zipWith zipWith3";

const INDENT: &str = "  ";

pub fn print(program: &Program, needs: &Needs) -> Result<String, Refusal> {
    if let Some(span) = needs.special_case {
        return Err(Refusal::new(
            span,
            "Haskell's `base` changes case only letter by letter, which is wrong here",
        ));
    }
    let whole = if needs.width == IntWidth::Big {
        "Integer"
    } else {
        "Int"
    };
    let source =
        Library::source(Target::Haskell, include_str!("support.txt")).replace("WHOLE", whole);
    in_two_passes(|taken| {
        let printer = Printer {
            program,
            needs,
            whole,
            names: names(program, taken),
            taken,
            library: Library::new(Target::Haskell, &source, &[]),
            functions: RefCell::default(),
        };
        let (text, mut taken) = printer.library.finish(printer.module())?;
        // A name in a support function must not hide one at the top level; those get a mark.
        let hidden = printer.library.words();
        taken.extend(hidden.iter().map(|word| format!(" {word}")));
        Ok((text, taken))
    })
}

fn names(program: &Program, taken: &BTreeSet<String>) -> Names {
    let style = Style {
        keeps_candidates: false,
        is_reserved: &|_| false,
        spell: &|words, named| {
            let name = camel_case(&with_total(words));
            let is_hidden = !matches!(named, Named::Local) && taken.contains(&format!(" {name}"));
            if is_among(&name, RESERVED) || taken.contains(&name) || is_hidden {
                camel_case(&[&["the".to_string()], words].concat())
            } else {
                name
            }
        },
    };
    Names::new(program, &style)
}

struct Printer<'p> {
    program: &'p Program,
    needs: &'p Needs,
    /// The type of integers.
    whole: &'static str,
    names: Names,
    taken: &'p BTreeSet<String>,
    library: Library,
    /// The name and the text of each function that a loop or a read has become.
    functions: RefCell<Vec<(String, String)>>,
}

/// `HEAD do` and a body, or a body of one action on a line of its own.
fn nested(head: &str, body: Lines) -> Lines {
    let is_action =
        matches!(&body[..], [only] if !only.starts_with("let ") && !only.contains(" <- "));
    let head = if is_action {
        head.to_string()
    } else {
        format!("{head} do")
    };
    [head].into_iter().chain(indented(body, INDENT)).collect()
}

impl Printer<'_> {
    fn module(&self) -> String {
        let top = self.top_scope();
        let constants = self.program.constants.iter().map(|(local, value)| {
            let name = self.names.local(*local);
            format!(
                "{name} :: {}\n{name} = {}",
                self.type_name(&value.ty),
                self.term(value, &top).code
            )
        });
        let constants: Lines = constants.collect();
        let helpers = self.program.helpers.iter().map(|(id, helper)| {
            let (name, mut scope) = (self.names.helper(*id), top.clone());
            let types = helper
                .parameters
                .iter()
                .map(|local| self.program.type_of(*local));
            let parameters = helper
                .parameters
                .iter()
                .map(|local| self.pattern(*local, mentions(&helper.body, *local), &mut scope));
            let head: Lines = [name.to_string()].into_iter().chain(parameters).collect();
            let signature = self.signature(name, types, self.type_name(&helper.body.ty));
            format!(
                "{signature}\n{} = {}",
                head.join(" "),
                self.term(&helper.body, &scope).code
            )
        });
        let helpers: Lines = helpers.collect();
        let body = self.block(&self.program.body, top, &Exits::returning(Vec::new()));
        let main = format!("main :: IO ()\n{}", nested("main =", body).join("\n"));
        let functions = self.functions.take().into_iter().map(|(_, text)| text);
        let support = self.library.functions().into_iter().map(String::from);
        let head = ["module Main (main) where".into(), self.imports()].into_iter();
        file(
            head.chain(constants)
                .chain([main])
                .chain(functions)
                .chain(helpers)
                .chain(support),
            "\n\n",
        )
    }

    fn imports(&self) -> String {
        let mut modules: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (module, name) in self
            .library
            .imports()
            .into_iter()
            .filter_map(|line| line.split_once(" ("))
        {
            modules
                .entry(module)
                .or_default()
                .push(name.trim_end_matches(')'));
        }
        let lines = modules
            .into_iter()
            .map(|(module, names)| format!("{module} ({})", commas(names)));
        lines.collect::<Lines>().join("\n")
    }

    fn type_name(&self, ty: &Type) -> String {
        match ty {
            Type::Int | Type::Nothing => self.whole.into(),
            Type::Real => "Double".into(),
            Type::Bool => "Bool".into(),
            Type::Text => "String".into(),
            Type::List(_) => format!("[{}]", self.type_name(&element_of(ty))),
        }
    }

    fn signature<'t>(
        &self,
        name: &str,
        parameters: impl IntoIterator<Item = &'t Type>,
        result: String,
    ) -> String {
        let types: Lines = parameters
            .into_iter()
            .map(|ty| self.type_name(ty))
            .chain([result])
            .collect();
        format!("{name} :: {}", types.join(" -> "))
    }

    /// Reserves a name at the top level, and a place among the functions.
    fn new_function(&self, wish: &str) -> (usize, String) {
        let mut functions = self.functions.borrow_mut();
        let name = numbered_until(wish, |name| {
            let is_taken = self.taken.contains(name) || self.names.has(name);
            !is_among(name, RESERVED) && !is_taken && functions.iter().all(|(it, _)| it != name)
        });
        functions.push((name.clone(), String::new()));
        (functions.len() - 1, name)
    }

    fn top_scope(&self) -> Scope {
        let mut scope = Scope::default();
        for (local, _) in &self.program.constants {
            scope.name(*local, self.names.local(*local));
        }
        self.program
            .helpers
            .keys()
            .for_each(|id| drop(scope.fresh(self.names.helper(*id))));
        scope
    }
}
