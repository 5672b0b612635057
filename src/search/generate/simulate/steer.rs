//! Chooses lines that keep a loop going for a while, and then lines that end it.

use super::branch_distance::Distance;
use super::distance_probe::Aim;
use super::outcome::Ending;
use super::turn::{Choice, Turn, is_valid};
use super::{LINE_WORK, Simulator};
use crate::ir::{Input, Recovery, Site, StatementKind};
use crate::search::generate::draw::Mood;
use crate::search::generate::line::Line;
use crate::search::generate::static_facts::leaves;
use crate::semantics::{Reading, line_surplus};

/// A loop is given up after so many lines in a row that bring its end no nearer.
const PATIENCE: usize = 30;

/// The most invalid lines in a row.
const INVALID_IN_A_ROW: usize = 8;

/// The loops that a run is in, outermost first.
#[derive(Default)]
pub(super) struct Steering(Vec<Course>);

/// The way of a run through one loop.
struct Course {
    site: Site,
    /// The lines for which the loop is still to go on.
    lines: usize,
    /// The least distance to its end so far.
    nearest: f64,
    /// The lines in a row that came no nearer: now, and at the most.
    fruitless: usize,
    longest_wait: usize,
}

/// How the loops of earlier runs came to their ends.
#[derive(Default)]
pub(super) struct Ends {
    count: usize,
    /// The most fruitless lines in a row on the way to one.
    longest_wait: usize,
}

impl Ends {
    /// Where ends have always come quickly or never, as once a product is too large, a run
    /// that makes no headway is not worth following. Now and then it is followed anyway.
    fn patience(&self) -> usize {
        if self.count < 3 || self.count.is_multiple_of(32) {
            PATIENCE
        } else {
            PATIENCE.min(2 + 3 * self.longest_wait)
        }
    }
}

impl<'s> Simulator<'s> {
    pub(super) fn improvised(
        &mut self,
        turn: &mut Turn<'_, 's>,
        steering: &mut Steering,
    ) -> Result<Choice, Ending> {
        let is_ending = self.update(steering, turn).is_some_and(|course| {
            course.lines = course.lines.saturating_sub(1);
            course.lines == 0
        });
        let read = turn.read;
        if let Some(invalid) = &read.invalid {
            let in_a_row = turn.before.iter().rev().take_while(|it| !it.valid).count();
            let wants_invalid = match invalid.recovery {
                Recovery::Retry => {
                    in_a_row < INVALID_IN_A_ROW && self.drawer.chance(self.drawer.style.invalid, 8)
                }
                Recovery::Abort => {
                    is_ending && only_aborts(turn)
                        || self.drawer.chance(self.drawer.style.invalid, 12)
                }
            };
            if wants_invalid && let Some(choice) = self.invalid_line(turn) {
                return Ok(choice);
            }
        }
        let steers = self.facts.steers(Some(turn.statement.site));
        let is_in_for = matches!(turn.machine.loops().last(), Some((_, Some(_))));
        if (read.exit_on_eof || read.exit_on_blank)
            && is_ending
            && (!steers && !is_in_for || self.drawer.chance(1, 3))
        {
            let is_end = read.exit_on_eof && (!read.exit_on_blank || self.drawer.chance(1, 2));
            return Ok(if is_end {
                (Line::raw(Input::End), Ok(Reading::End))
            } else {
                (Line::raw(Input::Line(String::new())), Ok(Reading::Blank))
            });
        }
        match steering.0.last_mut() {
            Some(course) if steers && is_ending && !(is_in_for && self.drawer.chance(1, 2)) => {
                self.ending_line(turn, course)
            }
            Some(_) if steers => self.lasting_line(turn),
            _ => self.valid_line(turn),
        }
    }

    /// Gives each loop that has just begun its length, and returns the innermost.
    fn update<'c>(
        &mut self,
        steering: &'c mut Steering,
        turn: &Turn<'_, 's>,
    ) -> Option<&'c mut Course> {
        let courses = &mut steering.0;
        let mut depth = 0;
        for (statement, _) in turn.machine.loops() {
            if courses.get(depth).map(|course| course.site) != Some(statement.site) {
                let rounds = self.drawer.style.rounds;
                let is_first = depth == 0 && courses.is_empty();
                let lines = if is_first || self.drawer.chance(1, 8) {
                    rounds
                } else {
                    self.drawer.below(rounds.min(4) + 1)
                };
                courses.truncate(depth);
                courses.push(Course {
                    site: statement.site,
                    lines: lines + 1,
                    nearest: f64::MAX,
                    fruitless: 0,
                    longest_wait: 0,
                });
            }
            depth += 1;
        }
        courses.truncate(depth);
        courses.last_mut()
    }

    /// A line after which the loop goes on, if a few draws give one.
    fn lasting_line(&mut self, turn: &mut Turn<'_, 's>) -> Result<Choice, Ending> {
        let mut choice = self.valid_line(turn)?;
        let mood = self.drawer.style.mood;
        for _ in 0..3 {
            let distance = self.look_ahead(turn, &choice.0);
            if !distance.is_some_and(|distance| distance.is_met()) {
                break;
            }
            self.drawer.style.mood = Mood::Mixed;
            choice = self.valid_line(turn)?;
        }
        self.drawer.style.mood = mood;
        Ok(choice)
    }

    /// A line that ends the loop, or brings its end as near as a short local search can.
    fn ending_line(
        &mut self,
        turn: &mut Turn<'_, 's>,
        course: &mut Course,
    ) -> Result<Choice, Ending> {
        // Some loops end on a pattern of several lines, which no one line comes nearer to.
        if course.fruitless % 6 == 2 {
            self.drawer.style.mood = self.drawer.pick([
                Mood::RisingOrAnagram,
                Mood::FallingOrPalindrome,
                Mood::Equal,
                Mood::Edges,
                Mood::Mixed,
            ]);
        }
        let start = self.valid_line(turn)?;
        let tries = match course.fruitless {
            0 | 1 => 14,
            fruitless if fruitless.is_multiple_of(3) => 5,
            _ => 0,
        };
        let (lines, mut first) = (vec![start.0.clone()], None);
        let (mut lines, distance) =
            self.local_search(lines, tries, &|_, _| true, &mut |this, lines| {
                let distance = this.look_ahead(turn, &lines[0]);
                first = first.or(distance.as_ref().map(|distance| distance.value));
                distance
            });
        let least = distance.map_or(f64::MAX, |distance| distance.value);
        if least == 0.0 {
            self.ends.count += 1;
            self.ends.longest_wait = self.ends.longest_wait.max(course.longest_wait);
        }
        let is_nearer = least < course.nearest || least == 0.0;
        course.fruitless = if is_nearer { 0 } else { course.fruitless + 1 };
        course.nearest = course.nearest.min(least);
        course.longest_wait = course.longest_wait.max(course.fruitless);
        if course.fruitless > self.ends.patience() {
            return Err(turn.given_up());
        }
        let improved = lines.pop().filter(|_| first.is_some_and(|it| least < it));
        let improved = improved.and_then(|line| self.judged(turn, line));
        Ok(improved.filter(is_valid).unwrap_or(start))
    }

    /// How near the loop comes to its end before the next read, after this line.
    fn look_ahead(&mut self, turn: &Turn<'_, 's>, line: &Line) -> Option<Distance> {
        let mut machine = turn.machine.clone();
        self.probe.aim_at(Aim::Exit);
        let reading = machine.evaluator(&mut ()).reading(turn.read, &line.input);
        let valid = reading.ok().filter(|it| matches!(it, Reading::Valid(_)));
        let is_defined = valid.is_some_and(|reading| {
            machine.take(reading, &mut self.probe);
            machine.advance_to_read(&mut self.probe, drop).is_ok()
        });
        let steps = machine.memory.steps - turn.machine.memory.steps;
        let flat = LINE_WORK + turn.before.len() as u64 + 2 * steps;
        self.pay((flat, line_surplus(&line.input)));
        self.probe.distance().filter(|_| is_defined).cloned()
    }
}

/// Whether an invalid line is the only way out of the innermost loop.
fn only_aborts(turn: &Turn<'_, '_>) -> bool {
    let innermost = turn.machine.loops().last().map(|(it, _)| &it.kind);
    matches!(innermost, Some(StatementKind::Loop(body)) if !leaves(body, true))
}
