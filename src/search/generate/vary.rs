//! Makes the plan for a new run out of earlier ones.

use super::draw::{Drawer, Style};
use super::line::{Line, Slot};

/// The style is for the lines that the plan leaves open.
pub fn varied(drawer: &mut Drawer<'_>, lines: &[Line], other: &[Line]) -> (Vec<Line>, Style) {
    let mut plan = lines.to_vec();
    drawer.style = drawer.any_style();
    let slots = Slot::scalars(lines);
    drawer.earlier = slots.iter().map(|slot| slot.get(lines).clone()).collect();
    let mut rounds = 0;
    for _ in 0..drawer.pick([1, 1, 1, 2, 3]) {
        let (here, there) = (drawer.below(plan.len()), drawer.below(plan.len()));
        match drawer.below(if plan.len() > 1 { 14 } else { 7 }) {
            _ if plan.is_empty() => {}
            0..=3 => change_value(drawer, &mut plan),
            4 | 5 => borrow_value(drawer, &mut plan, other),
            6 => {
                let borrowed = other.iter().skip(drawer.below(other.len()));
                plan.splice(here..here, borrowed.take(1 + drawer.below(3)).cloned());
            }
            7 => drop(plan.drain(here..plan.len().min(here + 1 + drawer.below(2)))),
            8 => plan.insert(here, plan[here].clone()),
            9 => plan.insert(here, plan[there].clone()),
            10 if plan[here].site == plan[there].site => plan.swap(here, there),
            11 => {
                plan.truncate(here);
                plan.extend(other.iter().skip(drawer.below(other.len())).cloned());
            }
            12 => {
                plan.truncate(here + 1);
                change_value(drawer, &mut plan);
            }
            _ => {
                plan.truncate(here.max(there));
                rounds = drawer.style.rounds;
            }
        }
    }
    let style = drawer.style;
    (plan, Style { rounds, ..style })
}

/// Takes over what the other run has in one field.
fn borrow_value(drawer: &mut Drawer<'_>, plan: &mut [Line], other: &[Line]) {
    let slots = Slot::scalars(other);
    let lent = drawer.any_of(&slots).map(|slot| slot.whole());
    let Some(lent) = lent.filter(|_| slots.len() > 1) else {
        return change_value(drawer, plan);
    };
    let is_alike =
        |line: &Line| line.site == other[lent.line].site && line.values.len() > lent.field;
    match plan.iter().rposition(is_alike) {
        Some(line) => Slot { line, ..lent }.set(plan, lent.get(other).clone()),
        None => change_value(drawer, plan),
    }
}

fn change_value(drawer: &mut Drawer<'_>, plan: &mut [Line]) {
    let slots = Slot::scalars(plan);
    let Some(&slot) = drawer.any_of(&slots) else {
        return;
    };
    let is_whole = drawer.chance(1, 3);
    let slot = if is_whole { slot.whole() } else { slot };
    let stays_invalid = !plan[slot.line].valid && !drawer.chance(1, 2);
    let outside = stays_invalid
        .then(|| drawer.outside(slot.domain(plan)))
        .flatten();
    if let Some(value) = outside.or_else(|| drawer.changed(slot.get(plan), slot.domain(plan))) {
        slot.set(plan, value);
    }
}
