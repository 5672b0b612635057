//! A sentence of the statement with those that it leads to, and their layout as a list.

use super::words::capitalised;

pub struct Instruction {
    /// Starts in small letters, and has no full stop at its end.
    pub text: String,
    pub inner: Vec<Instruction>,
}

impl Instruction {
    pub fn new(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            inner: Vec::new(),
        }
    }

    /// `LEAD, STEP` if the steps are short, and else `LEAD:` with a list.
    pub fn led(lead: &str, inner: Vec<Self>) -> Self {
        let is_plain = |step: &Self| {
            step.inner.is_empty() && !step.text.contains(". ") && !step.text.starts_with("if ")
        };
        match &inner[..] {
            [] => Self::new(format!("{lead}, do nothing")),
            [only] if is_plain(only) => Self::new(format!("{lead}, {}", only.text)),
            [first, second] if is_plain(first) && is_plain(second) && second.text.len() < 30 => {
                Self::new(format!("{lead}, {}, and {}", first.text, second.text))
            }
            _ => Self::headed(lead, inner),
        }
    }

    pub fn headed(lead: &str, inner: Vec<Self>) -> Self {
        Self {
            text: lead.into(),
            inner,
        }
    }

    fn lines(&self, marker: &str) -> Vec<String> {
        let end = if self.inner.is_empty() { '.' } else { ':' };
        let inner = self.inner.iter().flat_map(|step| step.lines("-"));
        let inner = inner.map(|line| format!("{} {line}", " ".repeat(marker.len())));
        [format!("{marker} {}{end}", capitalised(&self.text))]
            .into_iter()
            .chain(inner)
            .collect()
    }
}

pub fn numbered(steps: &[Instruction]) -> String {
    let lines = steps
        .iter()
        .zip(1..)
        .flat_map(|(step, number)| step.lines(&format!("{number}.")));
    lines.map(|line| line + "\n").collect()
}
