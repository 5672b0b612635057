//! The flags that say what a student is told and given, for `test` and for an autograder.

use std::ffi::OsString;
use std::time::Duration;

use clap::{Args, ValueEnum};

use crate::judge::Feedback;

#[derive(Args)]
pub struct Marking {
    /// How much of the spec a failure may give away
    #[arg(long, value_enum, value_name = "LEVEL", default_value_t)]
    pub feedback: Feedback,
    /// On a platform, give all points or none, and stop at the first failure
    #[arg(long)]
    pub pass_fail: bool,
    /// On Gradescope, the score for a pass [default: 100]
    #[arg(long, value_name = "N", value_parser = points)]
    points: Option<f64>,
    /// Report within this time, whatever the program does
    #[arg(long, value_name = "SECONDS", value_parser = super::running::amount)]
    time_budget: Option<f64>,
}

fn points(text: &str) -> Result<f64, &'static str> {
    let points = text
        .parse()
        .ok()
        .filter(|points| (0.0..=1e6).contains(points));
    points.ok_or("points are a number from 0 to 1000000")
}

impl Marking {
    pub fn points(&self) -> f64 {
        self.points.unwrap_or(100.0)
    }

    pub fn time_budget(&self) -> Option<Duration> {
        self.time_budget.map(Duration::from_secs_f64)
    }

    pub fn has_points(&self) -> bool {
        self.points.is_some()
    }

    /// Those that differ from the defaults.
    pub fn flags(&self) -> Vec<OsString> {
        let level = self
            .feedback
            .to_possible_value()
            .filter(|_| self.feedback != Feedback::Full);
        let flags = [
            level.map(|level| format!("--feedback={}", level.get_name())),
            self.pass_fail.then(|| "--pass-fail".to_string()),
            self.points.map(|points| format!("--points={points}")),
            self.time_budget
                .map(|seconds| format!("--time-budget={seconds}")),
        ];
        flags.into_iter().flatten().map(OsString::from).collect()
    }
}
