//! What the evaluation script of Moodle's Virtual Programming Lab prints.

use super::{Verdict, apology};

/// The grades for nothing and for a pass.
#[derive(Clone, Copy)]
pub struct Scale {
    least: f64,
    most: f64,
}

impl Scale {
    /// From the variables that VPL sets, or else from 0 to 10.
    pub fn from_environment() -> Result<Self, String> {
        let read = |name: &str, default: f64| match std::env::var_os(name) {
            Some(text) if !text.is_empty() => (text.to_string_lossy().trim().parse().ok())
                .filter(|number: &f64| number.abs() <= 1e9)
                .ok_or_else(|| format!("{name} must be a number, but it is {text:?}")),
            _ => Ok(default),
        };
        let (least, most) = (read("VPL_GRADEMIN", 0.0)?, read("VPL_GRADEMAX", 10.0)?);
        if least > most {
            return Err(format!(
                "VPL_GRADEMIN ({least}) is above VPL_GRADEMAX ({most})"
            ));
        }
        Ok(Self { least, most })
    }

    /// To a hundredth, rounded down so that only a pass gets the top grade.
    fn grade(self, score: f64) -> f64 {
        if score >= 1.0 {
            return self.most;
        }
        let grade = self.least + score * (self.most - self.least);
        ((grade * 100.0 + 1e-7).floor() / 100.0).max(self.least)
    }
}

impl Default for Scale {
    fn default() -> Self {
        Self {
            least: 0.0,
            most: 10.0,
        }
    }
}

/// Without a verdict there is no grade.
pub fn render(verdict: &Verdict, scale: Scale) -> String {
    match verdict {
        Verdict::Unjudged(cause) => comment(&apology(cause)),
        Verdict::Judged(marked) => {
            let grade = scale.grade(marked.score());
            format!("{}Grade :=>>{grade}\n", comment(&marked.text()))
        }
    }
}

/// A line that starts with `>` is shown as it is, and is neither a heading nor a deduction.
fn comment(text: &str) -> String {
    let text = defused(text);
    let lines: String = text.lines().map(|line| format!(">{line}\n")).collect();
    format!("<|--\n{lines}--|>\n")
}

/// With a space in each of VPL's marks.
pub fn defused(text: &str) -> String {
    (text.replace(":=>>", ":=> >").replace("<|--", "<| --")).replace("--|>", "-- |>")
}
