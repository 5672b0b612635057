//! The table of languages: how each is built and run, and how its runtime behaves.

mod command;
mod pattern;

use std::collections::BTreeMap;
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

    /// The language of a lower-case extension.
    pub fn of_extension(&self, extension: &str) -> Option<&Arc<Language>> {
        self.iter()
            .find(|language| language.has_extension(extension))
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
            fn changed(self, row: Row) -> Self {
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
    /// Another language whose messages hold too.
    messages_of: Option<String>,
}

impl Language {
    fn named(name: String) -> Self {
        Self {
            name,
            ..Self::default()
        }
    }

    pub fn has_extension(&self, extension: &str) -> bool {
        self.extensions
            .iter()
            .any(|own| own.trim_start_matches('.').eq_ignore_ascii_case(extension))
    }

    pub fn can_start(&self, source: &[u8]) -> bool {
        let code = self
            .comments
            .as_ref()
            .map_or(source.into(), |comments| comments.blank_out(source));
        self.main.as_ref().is_none_or(|main| main.is_match(&code))
    }

    pub fn startup(&self) -> Duration {
        Duration::from_secs_f64(self.startup_seconds)
    }

    pub fn commands(&self) -> impl Iterator<Item = &Vec<String>> {
        self.build.0.iter().chain([&self.run])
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
