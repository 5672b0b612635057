//! The features of a short run as a whole. A clause, or a kind of value, is often tried only
//! where the result does not depend on it; these pair it with the way that the run takes.

use rustc_hash::FxHashSet;

use super::feature::{Features, Tier, bucket};
use super::{sequence, shape};
use crate::ir::Value;
use crate::search::generate::line::{Line, Slot};

/// The most values of a run whose combinations are few enough to try.
const MAX_VALUES: usize = 5;

/// `path` is a hash of the decisions outside all loops.
pub(super) fn note(features: &mut Features, path: u64, lines: &[Line]) {
    let repeats = |at: usize| lines[..at].iter().any(|it| it.site == lines[at].site);
    if lines.len() > MAX_VALUES || (0..lines.len()).any(repeats) {
        return;
    }
    let slots = Slot::scalars(lines);
    if slots.len() > MAX_VALUES || slots.iter().any(|slot| slot.element.is_some()) {
        return;
    }
    let conditions = features.conditions();
    features.add(Tier::Shape, ("conditions", conditions));
    features.add(Tier::Extra, (conditions, features.hits()));
    let mut numbers = Vec::new();
    for (index, slot) in slots.iter().enumerate() {
        let value = slot.get(lines);
        let size = match value {
            Value::Text(text) => bucket(text.len()),
            Value::Int(int) => int.bits().div_ceil(4) as u8,
            Value::Real(real) => real.abs().ceil().bits().min(2) as u8,
            Value::Bool(_) | Value::List(_) => 0,
        };
        let outline = shape::outline(value, slot.domain(lines));
        features.add(Tier::Extra, (path, index, size, outline));
        numbers.extend(matches!(value, Value::Int(_) | Value::Real(_)).then(|| value.clone()));
    }
    if (2..=3).contains(&numbers.len()) {
        features.add(Tier::Shape, (conditions, sequence::ranks(&numbers)));
    }
    if let [first, second] = slots[..]
        && let (Value::Text(a), Value::Text(b)) = (first.get(lines), second.get(lines))
    {
        let has_letters_of =
            |a: &str, b: &str| FxHashSet::from_iter(a.chars()).is_subset(&b.chars().collect());
        let total = |text: &str| text.bytes().map(u64::from).sum::<u64>();
        let likeness = [
            a == b,
            a.chars().eq(b.chars().rev()),
            a.len() == b.len(),
            has_letters_of(a, b),
            has_letters_of(b, a),
            total(a) == total(b),
        ];
        features.add(Tier::Shape, (path, likeness));
    }
}
