//! `iospec explain`

use clap::Args;

use super::{Failure, Outcome, Status};
use crate::diagnostic::Code;
use crate::diagnostic::wording::{closest, quoted};

/// Say why a diagnostic's rule exists, with a wrong and a right example
#[derive(Args)]
#[command(after_help = "Example:\n  iospec explain unread-variable")]
pub struct Arguments {
    /// The code in a diagnostic's brackets; without it, all are listed
    code: Option<String>,
}

pub fn run(arguments: Arguments) -> Outcome {
    let text = match arguments.code {
        Some(name) => {
            let code = named(&name)?;
            format!(
                "# {}[{code}]\n\n{}\n\n{}",
                code.severity(),
                code.doc(),
                code.explanation()
            )
        }
        None => (Code::ALL.iter())
            .map(|code| format!("{:22} {}\n", code.name(), code.doc()))
            .collect(),
    };
    super::print(&text)?;
    Ok(Status::Success)
}

/// It may be copied from a diagnostic whole, as in `error[syntax]`.
fn named(text: &str) -> Result<Code, Failure> {
    let name = text
        .split(['[', ']'])
        .nth(1)
        .unwrap_or(text)
        .to_lowercase()
        .replace('_', "-");
    let codes = || Code::ALL.iter().copied();
    codes().find(|code| code.name() == name).ok_or_else(|| {
        let advice = match closest(&name, codes().map(Code::name)) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "`iospec explain` lists them all".into(),
        };
        Failure::new(format!("there is no code {}; {advice}", quoted(text)))
    })
}
