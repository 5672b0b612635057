//! `iospec grade`

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::Args;

use super::load::{Loaded, load};
use super::progress::ProgressBar;
use super::running::Running;
use super::suite::SuiteChoice;
use super::{Failure, Outcome, Status};
use crate::course::class::{
    Conditions, Grader, Grading, Layout, Points, Roster, Shard, Store, Student, SuiteOrigin,
    VERSION,
};
use crate::course::report::{self, Gradebook};
use crate::diagnostic::wording::counted;
use crate::judge::{Feedback, Judge, Scoring, visible};
use crate::report::suite_file;
use crate::semantics::Trace;
use crate::support::digest::Digest;

/// Test a whole class, and write marks, feedback and a report
#[derive(Args)]
#[command(
    after_help = "Examples:\n  iospec grade task.ios submissions.zip --out results\n  iospec grade task.ios submissions.zip --out results --gradebook export.csv\n  iospec grade task.ios submissions --out part-2 --shard 2/3"
)]
pub struct Arguments {
    /// The spec, or - for standard input
    spec: PathBuf,
    /// A folder, a zip or a tar file, with a file or a folder for each student, or as a platform made it
    submissions: PathBuf,
    /// The folder for the results. What is already graded there is not graded again
    #[arg(long, short, value_name = "DIR")]
    out: PathBuf,
    /// Score 1 or 0, and stop at a submission's first failure
    #[arg(long)]
    pass_fail: bool,
    /// How much of the spec the students' feedback may give away
    #[arg(long, value_enum, value_name = "LEVEL", default_value_t)]
    feedback: Feedback,
    /// Grade only the Kth of N shares of the class; `merge` joins them
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// How to tell whose each file is
    #[arg(long, value_enum, default_value_t)]
    layout: Layout,
    #[command(flatten)]
    marks: Marks,
    #[command(flatten)]
    choice: SuiteChoice,
    #[command(flatten)]
    running: Running,
}

/// How scores become marks, for `grade` and `merge` alike.
#[derive(Args)]
pub struct Marks {
    /// Also give each score as points, N for a pass
    #[arg(long, value_name = "N")]
    pub points: Option<Points>,
    /// Fill in a copy of this export of a Canvas gradebook or a Moodle grading worksheet
    #[arg(long, value_name = "FILE")]
    gradebook: Option<PathBuf>,
    /// The column of the gradebook that takes the marks, if several could
    #[arg(long, value_name = "TITLE", requires = "gradebook")]
    column: Option<String>,
}

pub fn run(arguments: Arguments) -> Outcome {
    let loaded = load(&arguments.spec)?;
    let mut settings = arguments
        .running
        .settings(&arguments.spec, arguments.choice.suite.as_deref())?;
    settings.hidden.push(arguments.out.clone());
    settings.hidden.extend(arguments.marks.gradebook.clone());
    let shard = arguments.shard.unwrap_or(Shard::WHOLE);
    if shard != Shard::WHOLE && arguments.marks.gradebook.is_some() {
        return Err(Failure::new(
            "a shard has only some of the marks; give `--gradebook` to `merge`",
        ));
    }
    let roster = Roster::read(
        &arguments.submissions,
        arguments.layout,
        &settings.hidden,
        &settings,
    )
    .map_err(|cause| Failure::new(visible(&cause)))?;
    settings.hidden.push(arguments.submissions.clone());
    if crate::support::whole_file::is_same(&arguments.out, &arguments.submissions) {
        return Err(Failure::new(
            "the results would lie among the submissions; choose another folder for `--out`",
        ));
    }
    super::eprint(&roster.reading.to_string());
    (roster.reading.warnings.iter()).for_each(|warning| super::warn(&visible(warning)));
    let students = roster.submissions.iter().map(|one| &one.student);
    let points = arguments.marks.points;
    let gradebook = (arguments.marks).gradebook(points, students.collect(), &arguments.out)?;
    settings.demand_sandbox().map_err(Failure::new)?;

    let before = Store::open(&arguments.out)
        .ok()
        .map(|store| Ok::<_, Failure>((store.grading()?, store)));
    let before = before
        .transpose()?
        .and_then(|(grading, store)| Some((grading?, store)));
    if let Some((grading, _)) = before
        .as_ref()
        .filter(|(grading, _)| grading.shard != shard)
    {
        return Err(Failure::new(format!(
            "{} holds the results of shard {}, not of {shard}; choose another folder",
            arguments.out.display(),
            grading.shard
        )));
    }
    let stored = before
        .as_ref()
        .and_then(|(grading, store)| arguments.stored_suite(grading, store, &loaded));
    let suite = match stored {
        Some(suite) => suite,
        None => arguments.choice.runs(&loaded, Feedback::Full)?.0,
    };
    let suite_text = suite_file::text(&suite);
    let conditions = Conditions {
        version: VERSION.into(),
        spec: Digest::of([loaded.source.text()]),
        suite: Digest::of([&suite_text]),
        settings: Digest::of([settings.fingerprint()]),
        scoring: Scoring::from_flag(arguments.pass_fail),
    };
    let store = arguments.marks.store(&arguments.out)?;
    store.begin(&conditions, &suite_text)?;

    super::running::guard(&settings);
    let grader = Grader {
        judge: Judge {
            spec: &loaded.spec,
            source: &loaded.source,
            suite: &suite,
            settings: &settings,
            jobs: arguments.running.jobs(),
            extent: conditions.scoring.extent(),
        },
        roster: &roster,
        shard,
        conditions: &conditions,
        store: &store,
    };
    let bar = ProgressBar::counting("Grading", grader.submissions().len());
    let graded = grader.grade(&|| bar.advance());
    drop(bar);
    let graded = graded?;
    if graded.reused > 0 {
        let reused = counted(graded.reused, "submission");
        super::eprint(&format!("Had the result already for {reused}.\n"));
    }

    let spec_name = Path::new(loaded.source.name())
        .file_name()
        .unwrap_or_default();
    let grading = Grading {
        spec: spec_name.to_string_lossy().into_owned(),
        conditions,
        tests: suite.len(),
        origin: arguments.origin(),
        feedback: arguments.feedback,
        points,
        shard,
        class: Digest::of(roster.submissions.iter().map(|one| &one.student.name)),
        entries: graded.entries,
    };
    let gone = before.map_or(0, |(before, _)| before.missing_from(&grading));
    if gone > 0 {
        super::warn(&format!(
            "left out of the reports, for not being among these submissions: {} graded here before",
            counted(gone, "student")
        ));
    }
    conclude(&store, &grading, gradebook)
}

/// Writes the reports, and prints their summary.
pub fn conclude(store: &Store, grading: &Grading, gradebook: Option<Gradebook>) -> Outcome {
    let (summary, filled) = report::publish(store, grading, gradebook)?;
    summary
        .warnings
        .iter()
        .for_each(|warning| super::warn(warning));
    let [page, copy] = [report::PAGE, report::GRADEBOOK]
        .map(|name| visible(&store.folder().join(name).display().to_string()));
    super::print(&format!(
        "{summary}\nThe report is {page}, with the marks and feedback beside it.\n"
    ))?;
    match filled {
        Some(filled) => super::print(&filled.shown(&copy).to_string())?,
        None if store.folder().join(report::GRADEBOOK).exists() => super::warn(&format!(
            "{copy} has the marks of an earlier grading; give `--gradebook` to renew it"
        )),
        None => {}
    }
    if summary.troubled > 0 {
        return Err(Failure::new(format!(
            "the machine is at fault for {} not judged; once that is put right, grade again",
            counted(summary.troubled, "submission")
        )));
    }
    Ok(if summary.failed + summary.not_judged() == 0 {
        Status::Success
    } else {
        Status::Finding
    })
}

impl Marks {
    /// The gradebook, if there is one, checked against the class.
    pub fn gradebook(
        &self,
        points: Option<Points>,
        students: Vec<&Student>,
        out: &Path,
    ) -> Result<Option<Gradebook>, Failure> {
        let Some(path) = &self.gradebook else {
            return Ok(None);
        };
        let refuse = |cause: String| {
            Failure::new(visible(&format!(
                "cannot fill in {}: {cause}",
                path.display()
            )))
        };
        if crate::support::whole_file::is_same(path, &out.join(report::GRADEBOOK)) {
            return Err(refuse(
                "the copy would replace it; give the export itself".into(),
            ));
        }
        let gradebook = Gradebook::read(path, self.column.as_deref(), points).map_err(refuse)?;
        gradebook.check(&students).map_err(refuse)?;
        (gradebook.warnings.iter()).for_each(|warning| super::warn(&visible(warning)));
        Ok(Some(gradebook))
    }

    /// Opens the folder of results for writing.
    pub fn store(&self, out: &Path) -> Result<Store, Failure> {
        let is_gradebook = |name: &&str| {
            (self.gradebook.iter())
                .any(|path| crate::support::whole_file::is_same(path, &out.join(name)))
        };
        if let Some(name) = report::NAMES.into_iter().find(is_gradebook) {
            return Err(Failure::new(format!(
                "the results would replace the gradebook {name}; move it out of their folder"
            )));
        }
        let copy = self.gradebook.as_ref().map(|_| report::GRADEBOOK);
        Ok(Store::create(
            out,
            &[&report::NAMES, copy.as_slice()].concat(),
        )?)
    }
}

impl Arguments {
    fn origin(&self) -> SuiteOrigin {
        SuiteOrigin {
            seed: self.choice.seed,
            count: self.choice.tests.map(NonZeroUsize::get),
            is_from_file: self.choice.suite.is_some(),
        }
    }

    /// The suite that the same command made before, even if that was under another version.
    fn stored_suite(&self, before: &Grading, store: &Store, loaded: &Loaded) -> Option<Vec<Trace>> {
        let is_same = before.origin == self.origin()
            && !before.origin.is_from_file
            && before.conditions.spec == Digest::of([loaded.source.text()]);
        let text = store.suite(&before.conditions).ok().filter(|_| is_same)?;
        suite_file::read(&text, &loaded.spec).ok()
    }
}
