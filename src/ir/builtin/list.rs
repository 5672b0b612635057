//! Built-ins on lists, and those that treat a text as one.

use std::collections::HashSet;

use super::row::{Outcome, rows};
use crate::ir::operator::length;
use crate::ir::{Arithmetic, Interval, Undefined, Value};

rows! {
    // Rust, C and Java take a length as they do for loops and indices.
    LEN "len" (xs: List(&Any)) -> Int, (s: Text) -> Int;
    "The number of elements or characters." {
        evaluate: |of| length(&of[0]).map(Value::from_count),
        bounds: |_, _| Interval::NATURAL, is_size: true, is_total: true;
        English: OfText "the length of @0" => Closed, "the number of ${0.items}" => Closed;
        Python: "len($0)";
        Haskell: "length @{0.typed}";
    }
    REVERSED "reversed" (xs: List(&Any)) -> List(&Any), (s: Text) -> Text;
    "The same, last first." {
        evaluate: reversed, bounds: |items, _| items;
        English: OfText "@0 backwards", "${0.items}, in reverse order";
        Rust: OfText "${0.items}.rev().collect::<String>()";
        Python: "@0[::-1]";
        C: OfText "text_reversed($0)", "list_reversed($0)";
        Java: OfText "new StringBuilder($0).reverse().toString()", "reversed($0)";
        Haskell: "reverse @0" => Generic;
    }
    COUNT "count" (xs: List(&Any), v: Any) -> Int, (s: Text, part: Text) -> Int;
    "How often a value or a part occurs. Parts are counted without overlap." {
        evaluate: count, bounds: |_, _| Interval::NATURAL, is_size: true;
        English: "the number of times that @1 occurs in $0";
        Python: "@0.count($1)";
        C: OfText "text_count($0, $1)", "list_count($0, $1)";
        Java: OfText "occurrences($0, $1)", "Collections.frequency($0, $1)";
        Haskell: OfText "length (drop 1 (splitOn @1 @0))", "length (filter (== @1) @{0.typed})";
    }
    FIND "find" (xs: List(&Any), v: Any) -> Int, (s: Text, part: Text) -> Int;
    "The index of the first occurrence, or -1." {
        evaluate: find, bounds: |_, _| Interval::at_least(-1), is_size: true;
        English: "the position of the first @1 in $0 (−1 if there is none)";
        Remark: "Positions count from 0.";
        Rust: OfText "find(${0.borrowed}, ${1.borrowed})";
        Python: OfText "@0.find($1)", "find($0, $1)";
        C: OfText "text_find($0, $1)", "list_find($0, $1)";
        Java: OfText Astral "indexOf($0, $1)", "@0.indexOf($1)";
        Haskell: OfText "indexOfText @1 @0", "indexOf @1 @{0.typed}";
    }
    SUM "sum" (xs: List(&Number)) -> Number;
    "The sum; 0 for an empty list." {
        evaluate: |of| fold(&of[0], Arithmetic::Add, 0),
        bounds: |items, _| items.times(Interval::NATURAL);
        English: "the sum of ${0.the}" => Closed;
        Rust: OfReals "${0.items}.sum::<f64>()", "${0.items}.sum::<WHOLE>()";
        Python: "sum(${0.items})";
        C: "list_sum($0)";
        Java: OfReals "sumOfReals($0)", "sumOf($0)";
        Haskell: "sum @0" => Generic;
    }
    PRODUCT "product" (xs: List(&Number)) -> Number;
    "The product; 1 for an empty list." {
        evaluate: |of| fold(&of[0], Arithmetic::Multiply, 1),
        bounds: |items, _| if items.is_natural() { Interval::at_least(items.low.min(1)) } else { Interval::ALL };
        English: "the product of ${0.the}" => Closed;
        Rust: OfReals "${0.items}.product::<f64>()", "${0.items}.product::<WHOLE>()";
        Python: "math.prod(${0.items})";
        C: "list_product($0)";
        Java: OfReals "productOfReals($0)", "productOf($0)";
        Haskell: "product @0" => Generic;
    }
    MIN "min" (xs: List(&Ordered)) -> Ordered;
    "The smallest element of a list that is not empty, or the smallest of two or more arguments." {
        evaluate: |of| of[0].items()?.iter().min().cloned().ok_or(Undefined::Empty("smallest")),
        bounds: |items, _| items;
        English: OfTexts "the first in dictionary order of ${0.the}" => Closed, "the smallest of ${0.the}" => Closed;
        Python: "min(${0.items})";
        C: "list_min($0)";
        Java: "Collections.min($0)" => Generic;
        Haskell: "minimum @0" => Generic;
    }
    MAX "max" (xs: List(&Ordered)) -> Ordered;
    "The largest element of a list that is not empty, or the largest of two or more arguments." {
        evaluate: |of| of[0].items()?.iter().max().cloned().ok_or(Undefined::Empty("largest")),
        bounds: |items, _| items;
        English: OfTexts "the last in dictionary order of ${0.the}" => Closed, "the largest of ${0.the}" => Closed;
        Python: "max(${0.items})";
        C: "list_max($0)";
        Java: "Collections.max($0)" => Generic;
        Haskell: "maximum @0" => Generic;
    }
    SORTED "sorted" (xs: List(&Ordered)) -> List(&Ordered);
    "The elements, smallest first." {
        evaluate: sorted, bounds: |items, _| items;
        English: OfTexts "${0.items}, in dictionary order", "${0.items}, from smallest to largest";
        Remark: OfTexts "Texts are ordered by their character codes, so capitals come before small letters.";
        Rust: "sorted(${0.borrowed})";
        Python: "sorted(${0.items})";
        C: "list_sorted($0)";
        Java: "sorted($0)";
        Haskell: "sort @0" => Generic;
    }
    DISTINCT "distinct" (xs: List(&Any)) -> List(&Any);
    "The elements without repeats, each where it first occurs." {
        evaluate: distinct, bounds: |items, _| items;
        English: "different ${0.items}";
        Rust: "distinct(${0.borrowed})";
        Python: OfCollections "distinct($0)", "list(dict.fromkeys($0))";
        C: "list_distinct($0)";
        Java: "distinct($0)";
        Haskell: "nub @0" => Generic;
    }
    // English and Rust look inside the comprehension that these two are usually given.
    ALL "all" (xs: List(&Bool)) -> Bool;
    "Whether no element is false." {
        evaluate: |of| Ok((!of[0].items()?.contains(&false.into())).into());
        Python: "all(${0.items})";
        C: "list_find($0, false) == -1";
        Java: "!@0.contains(false)";
        Haskell: "and @0";
    }
    ANY "any" (xs: List(&Bool)) -> Bool;
    "Whether some element is true." {
        evaluate: |of| Ok(of[0].items()?.contains(&true.into()).into());
        Python: "any(${0.items})";
        C: "list_find($0, true) >= 0";
        Java: "@0.contains(true)";
        Haskell: "or @0";
    }
    // A call becomes `TermKind::Merged`.
    MERGED "merged" (names: Variables) -> List(&Any);
    "The values read into any of the named variables, in the order in which they were read." {
        evaluate: |_| Err(Undefined::IllTyped);
    }
}

#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "`items` refuses what is no list"
)]
fn reversed(arguments: &[Value]) -> Outcome {
    Ok(match &arguments[0] {
        Value::Text(text) => text.chars().rev().collect::<String>().into(),
        list => list.items()?.iter().rev().cloned().collect(),
    })
}

#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "`items` refuses what is no list"
)]
fn count(arguments: &[Value]) -> Outcome {
    let wanted = &arguments[1];
    Ok(Value::from_count(match &arguments[0] {
        Value::Text(text) => text.matches(wanted.text()?).count(),
        list => list.items()?.iter().filter(|item| *item == wanted).count(),
    }))
}

#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "`items` refuses what is no list"
)]
fn find(arguments: &[Value]) -> Outcome {
    let wanted = &arguments[1];
    let index = match &arguments[0] {
        Value::Text(text) => text
            .find(wanted.text()?)
            .map(|byte| text[..byte].chars().count()),
        list => list.items()?.iter().position(|item| item == wanted),
    };
    Ok(index.map_or(Value::from(-1), Value::from_count))
}

fn fold(list: &Value, operator: Arithmetic, if_empty: i64) -> Outcome {
    match list.items()?.split_first() {
        None => Ok(if_empty.into()),
        Some((first, rest)) => rest
            .iter()
            .try_fold(first.clone(), |total, item| operator.apply(&total, item)),
    }
}

fn sorted(arguments: &[Value]) -> Outcome {
    let mut items = arguments[0].items()?.to_vec();
    items.sort();
    Ok(items.into())
}

fn distinct(arguments: &[Value]) -> Outcome {
    let items = arguments[0].items()?;
    let mut seen = HashSet::new();
    Ok(items
        .iter()
        .filter(|item| seen.insert(*item))
        .cloned()
        .collect())
}
