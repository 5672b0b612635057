//! The table of languages: how each is built and run, and how its runtime behaves.

mod command;
mod pattern;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use serde::Deserialize;

pub use command::{Piece, pieces};

use self::command::{Attempts, validate_word};
use self::pattern::Pattern;

/// All languages. Rows from an `iospec.toml` come first, so they win an extension.
#[derive(Debug, Default)]
pub struct Languages(Vec<Arc<Language>>);

impl Languages {
    pub fn built_in() -> Arc<Self> {
        static BUILT_IN: LazyLock<Arc<Languages>> = LazyLock::new(|| {
            let rows: BTreeMap<String, Row> =
                toml::from_str(include_str!("built_in.toml")).expect("the built-in table is valid");
            let languages = rows
                .into_iter()
                .map(|(name, row)| Arc::new(Language::named(name).changed(row)));
            Arc::new(Languages(languages.collect()))
        });
        Arc::clone(&BUILT_IN)
    }

    /// This table with rows changed or added.
    pub fn with_rows(&self, rows: BTreeMap<String, Row>) -> Result<Self, String> {
        let mut table = self.0.clone();
        for (name, row) in rows {
            let base = match table.iter().position(|language| language.name == name) {
                Some(index) => Language::clone(&table.remove(index)),
                None => Language::named(name),
            };
            table.insert(0, Arc::new(base.changed(row)));
        }
        let table = Self(table);
        for language in table
            .iter()
            .filter(|row| !self.iter().any(|old| Arc::ptr_eq(old, row)))
        {
            language
                .validate(&table)
                .map_err(|fault| format!("language `{}`: {fault}", language.name))?;
        }
        Ok(table)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Arc<Language>> {
        self.0.iter()
    }

    pub fn named(&self, name: &str) -> Option<&Arc<Language>> {
        self.iter().find(|language| language.name == name)
    }

    /// The rows whose patterns apply to the messages about a program in this language.
    pub fn speaking_for<'l>(&'l self, own: &'l Arc<Language>) -> Vec<&'l Arc<Language>> {
        let other = own.messages_of.as_ref().and_then(|name| self.named(name));
        [own].into_iter().chain(other).collect()
    }

    /// The language of a file, going by its extension.
    pub fn of_file(&self, name: &Path) -> Option<&Arc<Language>> {
        self.iter().find(|language| language.owns(name))
    }

    /// The language whose runtime is an executable of this name.
    pub fn of_runtime(&self, executable: &[u8]) -> Option<&Arc<Language>> {
        self.iter().find(|language| {
            language
                .runtime
                .as_ref()
                .is_some_and(|name| name.is_match(executable))
        })
    }
}

/// Declares each key once, for a language and for a row that changes one.
macro_rules! keys {
    ($($(#[$doc:meta])* $key:ident: $type:ty,)*) => {
        /// One row of the table.
        #[derive(Clone, Debug, Default)]
        pub struct Language {
            pub name: String,
            $($(#[$doc])* pub $key: $type,)*
        }

        /// A row as written: the keys that it leaves out keep their values.
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "a table")]
        pub struct Row {
            $($key: Option<$type>,)*
        }

        impl Language {
            fn changed(mut self, row: Row) -> Self {
                // What goes with one way of building may not suit another.
                if row.build.is_some() {
                    (self.sample, self.warn_unset, self.recodes) = Default::default();
                }
                Self { name: self.name, $($key: row.$key.unwrap_or(self.$key),)* }
            }
        }
    };
}

keys! {
    extensions: Vec<String>,
    /// Extensions of another language that may be mixed in.
    also_compiles: Vec<String>,
    /// A file whose presence makes a folder a project of this kind.
    project_file: Option<String>,
    build: Attempts,
    run: Vec<String>,
    /// The files of a program that does nothing, which works wherever the toolchain does.
    sample: BTreeMap<String, String>,
    /// A command that warns of variables which are used before they are set.
    warn_unset: Vec<String>,
    fills: Vec<Fill>,
    /// Sources that are not UTF-8 are taken for Windows-1252.
    recodes: bool,
    /// Tools that the commands call in turn.
    needs: Vec<String>,
    install: Option<String>,
    env: BTreeMap<String, String>,
    /// Matches the text of a file that can start a program.
    main: Option<Pattern>,
    /// Matches what `main` must not be looked for in.
    comments: Option<Pattern>,
    main_names: Vec<String>,
    /// Captures `{module}` from the main file.
    module: Option<Pattern>,
    /// Files are named after their public class, and `{module}` is the class with `main`.
    java_classes: bool,
    /// A main file that belongs to a package is started as a module of it.
    python_packages: bool,
    /// Matches a main file that leaves its exit status to chance.
    no_status: Option<Pattern>,
    /// Matches the name of the interpreter's executable.
    runtime: Option<Pattern>,
    startup_seconds: f64,
    /// The runtime tests whether these descriptors are terminals, in this order, just before it
    /// writes a prompt to standard error.
    prompt_after: Vec<u8>,
    /// If not empty, the fallback observation makes standard output a pipe and sets these.
    fallback_env: BTreeMap<String, String>,
    /// Starts of the names of threads that never run the program's own code.
    helper_threads: Vec<String>,
    uncaught: Vec<Pattern>,
    /// Messages that count even with status 0, since only one thread died.
    uncaught_in_thread: Vec<Pattern>,
    out_of_memory: Vec<Pattern>,
    /// Capture the name of a library that was not found.
    lacks: Vec<Pattern>,
    /// Capture the name of something that failed only because it is confined.
    refused: Vec<Pattern>,
    /// Names that nobody installs. A missing name like one of these is a slip.
    not_libraries: Vec<String>,
    /// Match a message, or a source that does not build, where the toolchain is too old for it.
    too_new: Vec<Pattern>,
    /// Another language whose messages hold too.
    messages_of: Option<String>,
}

/// A way to give a fixed value to memory that a program has not set.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Fill {
    /// What `{fill}` stands for.
    pub flags: Vec<String>,
    #[serde(default)]
    pub env: BTreeMap<String, String>,
}

impl Language {
    fn named(name: String) -> Self {
        Self {
            name,
            ..Self::default()
        }
    }

    /// Whether a file of this name is in the language.
    pub fn owns(&self, name: &Path) -> bool {
        let extension = name.extension().unwrap_or_default().to_string_lossy();
        self.extensions
            .iter()
            .any(|own| own.trim_start_matches('.').eq_ignore_ascii_case(&extension))
    }

    pub fn without_comments<'s>(&self, source: &'s [u8]) -> Cow<'s, [u8]> {
        (self.comments.as_ref()).map_or(source.into(), |comments| comments.blank_out(source))
    }

    pub fn can_start(&self, source: &[u8]) -> bool {
        (self.main.as_ref()).is_none_or(|main| main.is_match(&self.without_comments(source)))
    }

    pub fn startup(&self) -> Duration {
        Duration::from_secs_f64(self.startup_seconds)
    }

    pub fn commands(&self) -> impl Iterator<Item = &Vec<String>> {
        let warns = Some(&self.warn_unset).filter(|command| !command.is_empty());
        self.build.0.iter().chain([&self.run]).chain(warns)
    }

    fn validate(&self, table: &Languages) -> Result<(), String> {
        if self.extensions.is_empty() && self.project_file.is_none() {
            return Err("it needs `extensions` or a `project-file`".into());
        }
        if self.run.is_empty() {
            return Err("`run` is empty or missing".into());
        }
        if self.build.0.iter().any(Vec::is_empty) {
            return Err("`build` has an empty command".into());
        }
        if !(0.0..=3600.0).contains(&self.startup_seconds) {
            return Err("`startup-seconds` must lie between 0 and 3600".into());
        }
        if let Some(other) = self
            .messages_of
            .as_ref()
            .filter(|other| table.named(other).is_none())
        {
            return Err(format!(
                "`messages-of` names `{other}`, which is not a language"
            ));
        }
        let is_plain = |name: &String| name.split('/').all(|part| !["", ".", ".."].contains(&part));
        if !self.sample.keys().all(is_plain) {
            return Err("the names in `sample` must be plain relative paths".into());
        }
        for word in self.commands().flatten() {
            validate_word(word)?;
        }
        let patterns = [
            &self.main,
            &self.comments,
            &self.module,
            &self.no_status,
            &self.runtime,
        ]
        .into_iter()
        .flatten();
        for pattern in patterns
            .chain(&self.uncaught)
            .chain(&self.uncaught_in_thread)
            .chain(&self.out_of_memory)
            .chain(&self.lacks)
            .chain(&self.refused)
            .chain(&self.too_new)
        {
            pattern.validate()?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn built_in_rows_are_valid() {
        let table = Languages::built_in();
        for language in table.iter() {
            assert_eq!(language.validate(&table), Ok(()), "{}", language.name);
        }
    }
}
