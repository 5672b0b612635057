//! Built-ins on text.

use super::row::{Outcome, rows};
use crate::ir::{Int, Interval, MAX_INT_BITS, MAX_WEIGHT, Real, Undefined, Value};

rows! {
    LOWER "lower" (s: Text) -> Text;
    "The text in small letters." {
        evaluate: |of| Ok(of[0].text()?.to_lowercase().into()), is_total: true;
        English: "@0 turned into small letters" => Closed;
        Rust: OfCharacter "${0.character}.to_lowercase().to_string()", "@0.to_lowercase()";
        Python: "@0.lower()";
        C: OfCharacter "(char) tolower(${0.character})" => Character, "lower_case($0)";
        Java: OfCharacter "Character.toLowerCase(${0.character})" => Character, "@0.toLowerCase(Locale.ROOT)";
        Haskell: "map toLower @0";
    }
    UPPER "upper" (s: Text) -> Text;
    "The text in capital letters." {
        evaluate: |of| Ok(of[0].text()?.to_uppercase().into()), is_total: true;
        English: "@0 turned into capitals" => Closed;
        Rust: OfCharacter "${0.character}.to_uppercase().to_string()", "@0.to_uppercase()";
        Python: "@0.upper()";
        C: OfCharacter "(char) toupper(${0.character})" => Character, "upper_case($0)";
        Java: OfCharacter "Character.toUpperCase(${0.character})" => Character, "@0.toUpperCase(Locale.ROOT)";
        Haskell: "map toUpper @0";
    }
    TRIM "trim" (s: Text) -> Text;
    "The text without white space at either end." {
        evaluate: |of| Ok(of[0].text()?.trim().into()), is_total: true;
        English: "@0 without spaces at its ends";
        Rust: "@0.trim()" => Borrowed;
        Python: "@0.strip()";
        C: "trimmed($0)";
        Java: "@0.strip()";
        Haskell: "trim @0";
    }
    SPLIT "split" (s: Text) -> List(&Text), (s: Text, sep: Text) -> List(&Text);
    "The words of the text, or the parts between separators, empty ones included." {
        evaluate: split;
        English: OneArgument "words of ${0.grouped}", "parts of ${0.grouped} when it is cut at ${1.grouped}";
        Rust: OneArgument "@0.split_whitespace()" => Borrowed, "@0.split(${1.pattern})" => Borrowed;
        Python: OneArgument "@0.split()", "@0.split($1)";
        C: OneArgument "words($0)", "split_at($0, $1)";
        Java: OneArgument "words($0)", "List.of(@0.split(Pattern.quote($1), -1))";
        Haskell: OneArgument "words @0", "splitOn @1 @0";
    }
    JOIN "join" (xs: List(&Text), sep: Text) -> Text, (xs: List(&Int), sep: Text) -> Text;
    "The elements in one text, with the separator between them." {
        evaluate: join;
        English: LastEmpty "${0.the}, joined with nothing between them", "the ${0.items}, with @1 between them";
        Python: OfTexts "@1.join(${0.items})", "@1.join(map(str, $0))";
        C: "list_join($0, $1)";
        Java: OfTexts "String.join($1, $0)", "joined($0, $1)";
        Haskell: OfTexts "intercalate @1 @0", "intercalate @1 (map show @{0.typed})";
    }
    REPLACE "replace" (s: Text, old: Text, new: Text) -> Text;
    "The text with every `old` replaced, from left to right." {
        evaluate: replace;
        English: LastEmpty "@0 with every ${1.noun} removed", "@0 with every ${1.noun} replaced by @2";
        Rust: "@0.replace(${1.pattern}, ${2.borrowed})";
        Python: "@0.replace($1, $2)";
        C: "replaced($0, $1, $2)";
        Java: Astral "replaced($0, $1, $2)", "@0.replace($1, $2)";
        Haskell: "intercalate @2 (splitOn @1 @0)";
    }
    STARTS_WITH "starts_with" (s: Text, part: Text) -> Bool;
    "Whether the text begins with the part." {
        evaluate: |of| Ok(of[0].text()?.starts_with(of[1].text()?).into()), is_total: true;
        English: "start with ${1.grouped}";
        Rust: "@0.starts_with(${1.pattern})";
        Python: "@0.startswith($1)";
        C: "starts_with($0, $1)";
        Java: "@0.startsWith($1)";
        Haskell: "isPrefixOf @1 @0";
    }
    ENDS_WITH "ends_with" (s: Text, part: Text) -> Bool;
    "Whether the text ends with the part." {
        evaluate: |of| Ok(of[0].text()?.ends_with(of[1].text()?).into()), is_total: true;
        English: "end with ${1.grouped}";
        Rust: "@0.ends_with(${1.pattern})";
        Python: "@0.endswith($1)";
        C: "ends_with($0, $1)";
        Java: "@0.endsWith($1)";
        Haskell: "isSuffixOf @1 @0";
    }
    // A call becomes `TermKind::Matches`.
    MATCHES "matches" (s: Text, pattern: Regex) -> Bool;
    "Whether the whole text matches a regular expression." {
        evaluate: |_| Err(Undefined::IllTyped);
    }
    CHARS "chars" (s: Text) -> List(&Text);
    "The characters, each as a text." {
        evaluate: |of| of[0].items().map(Value::List);
        English: "${0.items}";
        Rust: "@0.chars()" => Character;
        Python: "list($0)";
        C: "characters($0)";
        Java: "characters($0)";
        Haskell: "map (: []) @0";
    }
    ORD "ord" (c: Text) -> Int;
    "The Unicode code point of a text of one character." {
        evaluate: ord, bounds: |_, _| Interval::NATURAL, is_size: true;
        English: "the character code of @0" => Closed;
        Rust: OfCharacter "${0.character} as WHOLE", "${0.items}.next().unwrap() as WHOLE";
        Python: "ord($0)";
        C: "code_of($0)";
        Java: "@0.codePointAt(0)";
        Haskell: "ord (last @0)";
    }
    CHR "chr" (code: Int) -> Text;
    "The character with this Unicode code point." {
        evaluate: chr;
        English: "the character with the code @0";
        Rust: "char::from_u32(${0.narrow}).unwrap()" => Character;
        Python: "chr($0)";
        C: "char_of(${0.narrow})";
        Java: "Character.toString(${0.narrow})";
        Haskell: "[chr @{0.narrow}]";
    }
    INT "int" (s: Text) -> Int;
    "The integer that the text spells, ignoring white space around it." {
        evaluate: int;
        English: "@0 as a number" => Closed;
        Rust: "parse::<WHOLE>(${0.borrowed})";
        Python: "int($0)";
        C: Long "atoll($0)", "atoi($0)";
        Java: "PARSE(@0.strip())";
        Haskell: "parseInt @0";
    }
    REAL "real" (s: Text) -> Real;
    "The decimal number that the text spells, ignoring white space around it." {
        evaluate: real;
        English: "@0 as a number" => Closed;
        Rust: "parse::<f64>(${0.borrowed})";
        Python: "float($0)";
        C: "atof($0)";
        Java: "Double.parseDouble($0)";
        Haskell: "parseReal @0";
    }
}

fn split(arguments: &[Value]) -> Outcome {
    let text = arguments[0].text()?;
    match arguments.get(1).map(Value::text).transpose()? {
        None => Ok(text.split_whitespace().map(Value::from).collect()),
        Some("") => Err(Undefined::EmptySeparator),
        Some(separator) => Ok(text.split(separator).map(Value::from).collect()),
    }
}

fn join(arguments: &[Value]) -> Outcome {
    let (items, separator) = (arguments[0].items()?, arguments[1].text()?);
    fits(items.len().saturating_sub(1), separator)?;
    Ok(items
        .iter()
        .map(Value::to_string)
        .collect::<Vec<_>>()
        .join(separator)
        .into())
}

fn replace(arguments: &[Value]) -> Outcome {
    let (text, old, new) = (
        arguments[0].text()?,
        arguments[1].text()?,
        arguments[2].text()?,
    );
    fits(text.matches(old).count(), new)?;
    Ok(text.replace(old, new).into())
}

/// Refuses so many copies of a text before they are made.
fn fits(copies: usize, text: &str) -> Result<(), Undefined> {
    if copies.saturating_mul(text.len()) > MAX_WEIGHT {
        Err(Undefined::TooLong)
    } else {
        Ok(())
    }
}

fn ord(arguments: &[Value]) -> Outcome {
    let text = arguments[0].text()?;
    let character: char = text.parse().map_err(|_| unfit(text, "one character"))?;
    Ok(i64::from(u32::from(character)).into())
}

fn chr(arguments: &[Value]) -> Outcome {
    let code = arguments[0].int()?;
    let character = u32::try_from(code.saturated())
        .ok()
        .and_then(char::from_u32);
    character
        .map(Value::from)
        .ok_or_else(|| Undefined::NoCharacter(code.to_string()))
}

fn int(arguments: &[Value]) -> Outcome {
    let text = numeral(&arguments[0])?;
    Int::parse(text.trim())
        .map(Value::from)
        .ok_or_else(|| unfit(text, "an integer"))
}

fn real(arguments: &[Value]) -> Outcome {
    let text = numeral(&arguments[0])?;
    Real::parse(text.trim())
        .map(Value::from)
        .ok_or_else(|| unfit(text, "a number"))
}

/// Parsing takes quadratic time, so a numeral that cannot fit is refused first.
fn numeral(value: &Value) -> Result<&str, Undefined> {
    let text = value.text()?;
    if text.len() as u64 > MAX_INT_BITS {
        Err(Undefined::NumberTooLarge)
    } else {
        Ok(text)
    }
}

fn unfit(text: &str, wanted: &'static str) -> Undefined {
    Undefined::Unfit {
        text: text.chars().take(60).collect(),
        wanted,
    }
}
