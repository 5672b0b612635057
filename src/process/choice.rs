//! Decides which of a submission's files is the program, by trying them where there is a choice.

use super::error::BuildError;
use super::language::Fill;
use super::observed::Ending;
use super::prepare::{Main, Submission};
use super::program::Program;
use super::sample;
use crate::diagnostic::wording::series;

/// Each costs a build. A folder with more that are no answer is not one exercise.
const MAX_TRIED: usize = 16;
const MAX_NAMED: usize = 8;

/// One way to start a submission.
#[derive(Clone, Copy)]
pub struct Candidate<'s> {
    submission: &'s Submission<'s>,
    main: Main,
}

/// What is taken for the program.
pub struct Choice<'s> {
    pub candidate: Candidate<'s>,
    pub program: Result<Program, BuildError>,
    /// Others that only a convention, such as the name `main`, ranks lower.
    pub rivals: Vec<Candidate<'s>>,
    /// What was guessed or replaced, for the student and the instructor alike.
    pub notes: Vec<String>,
}

type Built<'s> = (Candidate<'s>, Result<Program, BuildError>);

/// What trying a candidate says about its being the answer.
enum Evidence<'s> {
    Fit(Box<Built<'s>>),
    Unfit,
    /// It did not read, but it broke down first, or has a call that reads.
    Doubtful,
}

impl Submission<'_> {
    /// `must_read` says that a correct program reads input.
    pub fn choose(&self, must_read: bool) -> Result<Choice<'_>, BuildError> {
        let candidate = |main| Candidate {
            submission: self,
            main,
        };
        let mut rest = self.mains();
        let mut notes = self.notes();
        let all = rest.clone();
        let mut unfit = Vec::new();
        // Those of a higher rank that may well be the student's answer, though they did not read.
        let mut doubtful = Vec::new();
        let (chosen, program) = loop {
            if let [only] = all[..] {
                rest.clear();
                break candidate(only).built();
            }
            if rest.is_empty() {
                unfit.clear();
                break match self.least_unlikely(&all)[..] {
                    [] => return Err(self.without_source()),
                    [only] => candidate(only).built(),
                    ref several => return Err(self.ambiguous(several)),
                };
            }
            let tier = self.preferred(&rest);
            rest.retain(|main| !tier.contains(main));
            let mut fit = Vec::new();
            for &main in &tier {
                if unfit.len() == MAX_TRIED {
                    return Err(self.ambiguous(&all));
                }
                match candidate(main).tried(must_read) {
                    Evidence::Fit(built) if fit.is_empty() => fit.push(*built),
                    Evidence::Fit(_) => {
                        let left: Vec<_> = tier
                            .into_iter()
                            .filter(|main| !unfit.contains(main))
                            .collect();
                        return Err(self.ambiguous(&left));
                    }
                    Evidence::Unfit => unfit.push(main),
                    Evidence::Doubtful => {
                        unfit.push(main);
                        doubtful.push(main);
                    }
                }
            }
            if let Some(built) = fit.pop() {
                let chosen = built.0.main;
                doubtful.retain(|&main| {
                    !tier.contains(&main)
                        && self.stands_alone(main)
                        && self.depth(main) <= self.depth(chosen)
                });
                if !doubtful.is_empty() {
                    return Err(self.ambiguous(&[doubtful, vec![chosen]].concat()));
                }
                break built;
            }
        };
        self.demand_one_version(chosen.main)?;
        rest.retain(|&main| self.stands_alone(main));
        notes.extend(self.explanation(chosen.main, &unfit, &rest, must_read));
        Ok(Choice {
            candidate: chosen,
            program,
            rivals: rest.into_iter().take(MAX_TRIED).map(candidate).collect(),
            notes,
        })
    }

    fn listed(&self, mains: &[Main]) -> Vec<String> {
        let names = mains.iter().filter_map(|&main| self.name(main));
        let more = (mains.len() > MAX_NAMED).then(|| "others".to_string());
        names.take(MAX_NAMED).chain(more).collect()
    }

    fn ambiguous(&self, mains: &[Main]) -> BuildError {
        BuildError::Unusable(format!(
            "{} holds several programs ({}); hand in one, or name it with `main` in iospec.toml",
            self.shown(),
            self.listed(mains).join(", ")
        ))
    }

    fn explanation(
        &self,
        chosen: Main,
        unfit: &[Main],
        rivals: &[Main],
        must_read: bool,
    ) -> Option<String> {
        let unfit: Vec<_> = (unfit.iter().copied())
            .filter(|&main| self.stands_alone(main))
            .collect();
        let fault = match (must_read, unfit.len()) {
            (true, 1) => "reads no input",
            (true, _) => "read no input",
            (false, 1) => "is empty",
            (false, _) => "are empty",
        };
        let reasons = [
            (!unfit.is_empty())
                .then(|| format!("since {} {fault}", series(self.listed(&unfit), "and"))),
            (!rivals.is_empty()).then(|| {
                format!(
                    "and not {}, going by names and folders",
                    series(self.listed(rivals), "or")
                )
            }),
        ];
        let reasons: Vec<_> = reasons.into_iter().flatten().collect();
        let name = self.name(chosen).filter(|_| !reasons.is_empty())?;
        Some(format!(
            "{name} was taken for the program, {}",
            reasons.join(", ")
        ))
    }
}

impl<'s> Candidate<'s> {
    /// The path of its main file within the submission. A command has none.
    pub fn name(self) -> Option<String> {
        self.submission.name(self.main)
    }

    /// Fails with [`BuildError::Rejected`] only if the toolchain has shown that it works.
    pub fn build(self) -> Result<Program, BuildError> {
        let built = self.build_with(None);
        if let (Err(BuildError::Rejected(_)), Some(language)) =
            (&built, self.submission.language(self.main))
        {
            sample::demand_working(&language, self.submission.settings)?;
        }
        built
    }

    /// The program once for each value that its language can give to memory that is not set.
    pub fn with_memory_filled(self) -> impl Iterator<Item = Program> {
        let language = self.submission.language(self.main);
        let takes_fill =
            language.filter(|row| row.commands().flatten().any(|word| word == "{fill}"));
        let fills = takes_fill.map_or_else(Vec::new, |row| row.fills.clone());
        // An older compiler does not know the flags.
        fills
            .into_iter()
            .filter_map(move |fill| self.build_with(Some(&fill)).ok())
    }

    fn build_with(self, fill: Option<&Fill>) -> Result<Program, BuildError> {
        let prepared = self.submission.prepare(self.main, fill)?;
        Ok(Program::new(prepared, self.submission.settings))
    }

    fn built(self) -> Built<'s> {
        (self, self.build())
    }

    fn tried(self, must_read: bool) -> Evidence<'s> {
        if self.submission.is_blank(self.main) {
            return Evidence::Unfit;
        }
        let built = Box::new(self.built());
        if !must_read {
            return Evidence::Fit(built);
        }
        let ending = built
            .1
            .as_ref()
            .map(|program| program.run_to_first_read().ending);
        match (ending, self.submission.mentions_reading(self.main)) {
            (Ok(Ending::WaitsForInput), _) => Evidence::Fit(built),
            (Ok(Ending::Exited(0)) | Err(BuildError::Environment(_)), false) => Evidence::Unfit,
            (Ok(Ending::Exited(0)), true) | (_, false) => Evidence::Doubtful,
            (_, true) => Evidence::Fit(built),
        }
    }
}
