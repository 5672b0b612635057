//! What a task is worth in a gradebook.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// To two places, which is what gradebooks show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Points {
    hundredths: u32,
}

impl Points {
    pub fn new(points: f64) -> Option<Self> {
        let hundredths = (points * 100.0).round() as u32;
        (0.0..=1e6).contains(&points).then_some(Self { hundredths })
    }

    /// What a score from 0 to 1 earns. Only a pass earns all.
    pub fn earned(self, score: f64) -> Self {
        let rounded = (f64::from(self.hundredths) * score).round() as u32;
        let most = self.hundredths.saturating_sub(u32::from(score < 1.0));
        let hundredths = rounded.min(most);
        Self { hundredths }
    }

    pub fn value(self) -> f64 {
        f64::from(self.hundredths) / 100.0
    }
}

impl FromStr for Points {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let points = text.parse().ok().and_then(Self::new);
        (points.filter(|points| points.hundredths > 0))
            .ok_or("points are a number from 0.01 to 1000000")
    }
}

impl fmt::Display for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value().fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::Points;

    #[test]
    fn only_a_pass_earns_all() {
        let full: Points = "2.5".parse().unwrap();
        let earned = [0.0, 2.0 / 3.0, 0.9999, 1.0].map(|score| full.earned(score).to_string());
        assert_eq!(earned, ["0", "1.67", "2.49", "2.5"]);
    }
}
