//! Reads `iospec.toml` into [`Settings`].

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use serde::Deserialize;

use super::file;
use super::language::Row;
use super::limits::{Limits, MEGABYTE};
use super::settings::{Readable, Settings};

/// What is wrong with an `iospec.toml`. The caller adds the file's name.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct ConfigError(String);

impl Settings {
    /// Applies the text of an `iospec.toml` that lies in `folder`. On an error nothing changes.
    pub fn apply_toml(&mut self, text: &str, folder: &Path) -> Result<(), ConfigError> {
        let file: File = toml::from_str(text).map_err(|error| located(&error, text))?;
        let languages = self
            .languages
            .with_rows(file.language)
            .map_err(ConfigError)?;
        let provided = self
            .read_provided(&file.provide, folder)
            .map_err(ConfigError)?;
        let readable = file.allow_read.into_iter().map(|name| {
            let readable = Readable {
                name,
                base: folder.into(),
            };
            match readable.path().metadata() {
                Ok(_) => Ok(readable),
                Err(error) => Err(ConfigError(format!(
                    "`allow-read`: cannot read {}: {error}",
                    readable.path().display()
                ))),
            }
        });
        let readable = readable.collect::<Result<Vec<_>, _>>()?;
        let is_source = |name: &Path| languages.of_file(name).is_some();
        if let Some(name) = file.main.as_ref().filter(|name| !is_source(name)) {
            return Err(ConfigError(format!(
                "`main` is {}, which is not the name of a source file in a known language",
                name.display()
            )));
        }
        self.main = file.main;
        self.provided = provided.into();
        self.readable.extend(readable);
        self.languages = Arc::new(languages);
        file.limits.apply(&mut self.limits);
        file.build_limits.apply(&mut self.build_limits);
        Ok(())
    }

    fn read_provided(&self, names: &[PathBuf], folder: &Path) -> Result<Vec<file::File>, String> {
        let mut provided: Vec<file::File> = Vec::new();
        for given in names {
            let refuse = |cause: &str| format!("`provide`: {} {cause}", given.display());
            let name: PathBuf = given
                .components()
                .filter(|part| *part != Component::CurDir)
                .collect();
            if name.file_name().is_none()
                || !name
                    .components()
                    .all(|part| matches!(part, Component::Normal(_)))
            {
                return Err(refuse(
                    "is not a file or folder beside the spec; copy or link it there",
                ));
            }
            let path = folder.join(&name);
            let files =
                file::read(&path, &self.hidden).map_err(|error| format!("`provide`: {error}"))?;
            if files.is_empty() {
                return Err(refuse("holds nothing that a program may see"));
            }
            for mut file in files {
                file.name = if path.is_dir() {
                    name.join(&file.name)
                } else {
                    name.clone()
                };
                file.is_provided = true;
                if !provided.iter().any(|known| known.name == file.name) {
                    provided.push(file);
                }
            }
        }
        Ok(provided)
    }
}

fn located(error: &toml::de::Error, text: &str) -> ConfigError {
    let message = error.message().trim_end();
    match error.span().and_then(|span| text.get(..span.start)) {
        Some(before) => ConfigError(format!(
            "line {}: {message}",
            before.matches('\n').count() + 1
        )),
        None => ConfigError(message.to_owned()),
    }
}

#[derive(Default, Deserialize)]
#[serde(
    default,
    deny_unknown_fields,
    rename_all = "kebab-case",
    expecting = "a table"
)]
struct File {
    main: Option<PathBuf>,
    provide: Vec<PathBuf>,
    allow_read: Vec<PathBuf>,
    limits: LimitsTable,
    build_limits: LimitsTable,
    language: BTreeMap<String, Row>,
}

#[derive(Default, Deserialize)]
#[serde(
    deny_unknown_fields,
    rename_all = "kebab-case",
    expecting = "a table of limits"
)]
struct LimitsTable {
    cpu_seconds: Option<Amount>,
    startup_seconds: Option<Amount>,
    wall_seconds: Option<Amount>,
    output_mb: Option<Amount>,
    memory_mb: Option<Amount>,
    processes: Option<Count>,
    file_mb: Option<Amount>,
}

impl LimitsTable {
    fn apply(self, limits: &mut Limits) {
        limits.cpu = self.cpu_seconds.map_or(limits.cpu, Amount::seconds);
        limits.startup = self.startup_seconds.map(Amount::seconds).or(limits.startup);
        limits.wall = self.wall_seconds.map(Amount::seconds).or(limits.wall);
        limits.output_bytes = self
            .output_mb
            .map_or(limits.output_bytes, Amount::megabytes);
        limits.memory_bytes = self
            .memory_mb
            .map_or(limits.memory_bytes, Amount::megabytes);
        limits.processes = self.processes.map_or(limits.processes, |count| count.0);
        limits.file_bytes = self.file_mb.map_or(limits.file_bytes, Amount::megabytes);
    }
}

/// A number above zero, small enough for any unit.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "toml::Value")]
struct Amount(f64);

impl Amount {
    fn seconds(self) -> Duration {
        Duration::from_secs_f64(self.0)
    }

    fn megabytes(self) -> u64 {
        (self.0 * MEGABYTE as f64).ceil() as u64
    }
}

impl TryFrom<toml::Value> for Amount {
    type Error = String;

    fn try_from(value: toml::Value) -> Result<Self, String> {
        match value
            .as_float()
            .or(value.as_integer().map(|whole| whole as f64))
        {
            Some(number) if number > 0.0 && number <= 1e6 => Ok(Self(number)),
            _ => Err(format!(
                "a limit is a number above 0 and at most 1000000, not {value}"
            )),
        }
    }
}

#[derive(Deserialize)]
#[serde(try_from = "Amount")]
struct Count(usize);

impl TryFrom<Amount> for Count {
    type Error = String;

    fn try_from(Amount(number): Amount) -> Result<Self, String> {
        if number.fract() == 0.0 {
            Ok(Self(number as usize))
        } else {
            Err(format!("this limit is a whole number, not {number}"))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_limits_and_keeps_the_others() {
        let mut settings = Settings::default();
        let text =
            "[limits]\r\ncpu-seconds = 0.5\r\nmemory-mb = 64\r\n[build-limits]\r\nprocesses = 9";
        settings.apply_toml(text, Path::new("")).unwrap();
        assert_eq!(settings.limits.cpu, Duration::from_millis(500));
        assert_eq!(settings.limits.memory_bytes, 64 << 20);
        assert_eq!(settings.limits.output_bytes, 1 << 20);
        assert_eq!(settings.build_limits.processes, 9);
    }

    #[test]
    fn names_the_cause_of_an_error() {
        for (text, cause) in [
            (
                "[limits]\ncpu = 1",
                "line 2: unknown field `cpu`, expected one of `cpu-seconds`",
            ),
            ("[limit]", "unknown field `limit`"),
            ("[limits]\ncpu-seconds = -1", "above 0"),
            ("[limits]\ncpu-seconds = nan", "above 0"),
            ("[limits]\nmemory-mb = '1G'", "not \"1G\""),
            ("[limits]\nprocesses = 1.5", "whole number"),
            ("[limits", "line 1"),
            ("[language.c]\nflags = []", "unknown field `flags`"),
            ("[language.c]\nrun = []", "`run` is empty"),
            ("[language.c]\nbuild = [[]]", "`build` has an empty command"),
            (
                "[language.c]\nrun = ['{exe}']",
                "unknown placeholder `{exe}`",
            ),
            ("[language.c]\nmain = '('", "regular expression"),
            ("[language.c]\nstartup-seconds = -1", "`startup-seconds`"),
            (
                "[language.lua]\nrun = ['lua', '{main}']",
                "language `lua`: it needs `extensions`",
            ),
            ("main = 'jars'", "not the name of a source file"),
            (
                "provide = ['../a.h']",
                "not a file or folder beside the spec",
            ),
            ("provide = ['.']", "not a file or folder beside the spec"),
            ("provide = ['absent.h']", "cannot read absent.h"),
            ("allow-read = ['absent']", "cannot read absent"),
        ] {
            let error = Settings::default()
                .apply_toml(text, Path::new(""))
                .unwrap_err()
                .to_string();
            assert!(error.contains(cause), "{text}: {error}");
        }
    }
}
