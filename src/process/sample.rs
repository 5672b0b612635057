//! Tries a toolchain on a program that does nothing, before a failure is put down to a student.

use std::sync::Arc;

use super::error::BuildError;
use super::lack;
use super::language::Language;
use super::observed::{Ending, Observed};
use super::prepare::Submission;
use super::program::Program;
use super::settings::Settings;

impl Program {
    /// Fails if a run that went wrong shows a library to be missing, or the toolchain to be broken.
    pub fn demand_fair(&self, failed: &Observed) -> Result<(), BuildError> {
        let runtimes = self.possible_runtimes();
        let lack =
            |row: &&Arc<Language>| lack::of_message(&failed.stderr, row, &self.prepared.inventory);
        if let Some(cause) = runtimes.iter().find_map(lack) {
            return Err(BuildError::Lacking(cause));
        }
        let broke_down = !matches!(
            failed.ending,
            Ending::Exited(0) | Ending::WaitsForInput | Ending::Stopped
        );
        match &self.prepared.language {
            Some(language)
                if broke_down && failed.blocks.len() == 1 && !self.prepared.is_command =>
            {
                demand_working(language, &self.settings)
            }
            _ => Ok(()),
        }
    }
}

/// Fails if not even the language's sample builds and runs under these settings.
pub fn demand_working(language: &Language, settings: &Settings) -> Result<(), BuildError> {
    if language.sample.is_empty() {
        return Ok(());
    }
    let key = format!("{} {}", language.name, settings.fingerprint());
    match settings.toolchains.fault(key, || fault(language, settings)) {
        None => Ok(()),
        Some(fault) => Err(BuildError::Environment(format!(
            "not even an empty {} program works on this machine with these limits: {fault}",
            language.name
        ))),
    }
}

fn fault(language: &Language, settings: &Settings) -> Option<String> {
    let settings = Settings {
        main: None,
        provided: Arc::default(),
        ..settings.clone()
    };
    let sample = Submission::of_texts(&language.sample, &settings);
    // Another row may have taken over the extension, and then there is nothing to learn.
    let main = sample.mains().into_iter().next()?;
    let program = match sample.prepare(main, None) {
        Ok(prepared) => Program::new(prepared, &settings),
        Err(error) => return Some(last_words(error.to_string().as_bytes())),
    };
    let observed = program.run_to_first_read();
    match observed.ending {
        Ending::Exited(0) => None,
        Ending::Timeout(_) => Some("it runs out of time".into()),
        Ending::Limit(limit) => Some(format!("it goes over the limit on {limit}")),
        Ending::Signalled(signal) => Some(format!("it dies of {signal}")),
        Ending::Exception(text) | Ending::Internal(text) => Some(text),
        _ => Some(last_words(
            &[observed.blocks.concat(), observed.stderr].concat(),
        )),
    }
}

fn last_words(output: &[u8]) -> String {
    let text = String::from_utf8_lossy(output);
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    words[words.ceil_char_boundary(words.len().saturating_sub(400))..].to_string()
}
