//! A built program, and one run of it.

use std::io;
use std::sync::Arc;

use super::bytes::replace;
use super::folder::Folder;
use super::language::Language;
use super::observed::{Ending, Limit, Observed};
use super::prepare::{Prepared, furnish};
use super::script::{Blind, Script};
use super::settings::Settings;
use super::{identity, observe};

const STDERR_SHOWN: usize = 4096;

/// A program that is ready to run, from any number of threads. Its files go when it is dropped.
#[derive(Debug)]
pub struct Program {
    pub(super) prepared: Prepared,
    pub(super) settings: Settings,
}

impl Program {
    pub(super) fn new(prepared: Prepared, settings: &Settings) -> Self {
        Self {
            prepared,
            settings: settings.clone(),
        }
    }

    /// What the compiler says about variables that are used before they are set.
    pub fn unset_warnings(&self) -> &[String] {
        &self.prepared.unset_warnings
    }

    /// What was guessed in order to build it.
    pub fn notes(&self) -> &[String] {
        &self.prepared.notes
    }

    /// What the instructor should know about how this program in particular is confined.
    pub fn warnings(&self) -> Vec<String> {
        let closed = self.prepared.launch.closed.iter().map(|path| {
            format!(
                "on this system a program can read and change any file, since it needs {}, which \
                 only root may read; move that, or open it to all users",
                path.display()
            )
        });
        closed.chain(self.prepared.substitutions.clone()).collect()
    }

    /// The name of the language's row, if it is known.
    pub fn language(&self) -> Option<&str> {
        self.prepared
            .language
            .as_deref()
            .map(|language| language.name.as_str())
    }

    /// Runs the program once in a fresh folder.
    pub fn run(&self, script: Script<'_>) -> Observed {
        let mut observed = self.try_run(script).unwrap_or_else(Observed::failed);
        observed.ending = self.interpret(observed.ending, &observed.stderr);
        keep_last_lines(&mut observed.stderr);
        observed
    }

    pub(super) fn run_to_first_read(&self) -> Observed {
        self.run(Script::typed(&mut Blind::default()))
    }

    fn try_run(&self, script: Script<'_>) -> io::Result<Observed> {
        // The user is given up only after the folder has gone.
        let user = self.settings.lease_user()?;
        let folder = Folder::new()?;
        furnish(&self.prepared.furniture, folder.path())?;
        if let Some(user) = &user {
            identity::hand_over(folder.path(), user)?;
        }
        let Prepared {
            launch,
            language,
            owner,
            ..
        } = &self.prepared;
        let users = user
            .as_ref()
            .map(|user| (user, owner.as_ref().unwrap_or(user)));
        let job = self
            .settings
            .job(launch, folder.path(), language.as_deref(), users);
        let mut observed = observe::observe(&job, script)?;
        // Temporary names in a stack trace mean nothing to its reader, and differ from run to run.
        let built_in = self
            .prepared
            .temporary_paths
            .iter()
            .map(|path| path.as_path());
        for temporary in built_in.chain([folder.path()]) {
            observed.stderr = replace(
                &observed.stderr,
                temporary.join("").as_os_str().as_encoded_bytes(),
                b"",
            );
        }
        Ok(observed)
    }

    /// Tells an uncaught exception from a chosen exit status by the runtime's last words.
    fn interpret(&self, ending: Ending, stderr: &[u8]) -> Ending {
        match ending {
            Ending::Exited(_) if self.prepared.status_is_undefined => return Ending::Exited(0),
            Ending::Exited(_) | Ending::Signalled(_) if !stderr.is_empty() => {}
            _ => return ending,
        }
        let stderr = String::from_utf8_lossy(stderr);
        let stderr = stderr.as_bytes();
        let runtimes = self.possible_runtimes();
        let has_failed = ending != Ending::Exited(0);
        let mut out_of_memory = runtimes.iter().flat_map(|row| &row.out_of_memory);
        if has_failed && out_of_memory.any(|pattern| pattern.is_match(stderr)) {
            return Ending::Limit(Limit::Memory);
        }
        let message = runtimes
            .iter()
            .flat_map(|row| {
                if has_failed {
                    &row.uncaught
                } else {
                    &row.uncaught_in_thread
                }
            })
            .find_map(|pattern| pattern.last_capture(stderr));
        message.map_or(ending, |message| {
            Ending::Exception(message.trim().chars().take(500).collect())
        })
    }

    pub(super) fn possible_runtimes(&self) -> Vec<&Arc<Language>> {
        let table = &self.settings.languages;
        match &self.prepared.language {
            Some(own) if !self.prepared.is_command => table.speaking_for(own),
            _ => table.iter().collect(),
        }
    }
}

fn keep_last_lines(stderr: &mut Vec<u8>) {
    if let Some(excess) = stderr
        .len()
        .checked_sub(STDERR_SHOWN)
        .filter(|&excess| excess > 0)
    {
        let line_start =
            memchr::memchr(b'\n', &stderr[excess..stderr.len() - 1]).map_or(0, |at| at + 1);
        stderr.drain(..excess + line_start);
    }
}
