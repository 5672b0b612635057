//! Gradescope: numbered folders, and a file that says whose each one is.

use std::collections::HashMap;

use yaml_rust2::{Yaml, YamlLoader};

use super::{Reader, Share};
use crate::course::class::intake::download::Download;
use crate::course::class::intake::entry::Entry;
use crate::course::class::intake::item::Item;
use crate::course::class::intake::{Student, Submission};
use crate::support::text_file;

const METADATA: &str = "submission_metadata.yml";

/// It quotes all that an autograder said about every attempt.
const MAX_MEGABYTES: u64 = 256;

pub fn is_submission(item: &Item) -> bool {
    let number = item.name.strip_prefix("submission_");
    number.is_some_and(|number| number.parse::<u64>().is_ok())
}

/// Each member of a group gets a submission, and so a row among the marks.
pub fn read(reader: &Reader, items: &[Item]) -> Result<Share, String> {
    let by_name: HashMap<_, _> = items.iter().map(|item| (&*item.name, item)).collect();
    let metadata = by_name.get(METADATA);
    let Some(metadata) = metadata.filter(|_| items.iter().any(is_submission)) else {
        return Ok(Share::default());
    };
    let mut all = Vec::new();
    for (folder, people) in submitters(reader.download, &metadata.entries[0])? {
        for student in people {
            let mut submission = Submission::of(student);
            match by_name.get(&*folder) {
                Some(item) => submission.add(item, None),
                None => (submission.notes).push(format!("the download has no folder {folder}")),
            }
            all.push(submission);
        }
    }
    Ok(Share::of(all).setting_aside(items, |name| name == METADATA))
}

/// Each folder that is named, with its submitters.
fn submitters(
    download: &Download,
    metadata: &Entry,
) -> Result<Vec<(String, Vec<Student>)>, String> {
    let refuse = |cause: String| {
        format!("cannot read {METADATA}: {cause}; with `--layout plain` it is not needed")
    };
    let bytes = download.read(metadata, MAX_MEGABYTES << 20);
    let bytes = (bytes.map_err(refuse)?)
        .ok_or_else(|| refuse(format!("it is larger than {MAX_MEGABYTES} MB")))?;
    let text = text_file::decode(&bytes).unwrap_or_else(|damaged| damaged.text);
    let documents = YamlLoader::load_from_str(&text).map_err(|error| refuse(error.to_string()))?;
    let folders = (documents.first().and_then(Yaml::as_hash))
        .ok_or_else(|| refuse("it does not list submissions".into()))?;
    let listed = folders.iter().filter_map(|(folder, about)| {
        let people = field(about, "submitters").as_vec().into_iter().flatten();
        Some((scalar(folder)?, people.filter_map(student).collect()))
    });
    Ok(listed.collect())
}

fn student(person: &Yaml) -> Option<Student> {
    let [name, id, email] = ["name", "sid", "email"].map(|key| scalar(field(person, key)));
    Some(Student {
        name: name.or_else(|| email.clone()).or_else(|| id.clone())?,
        id,
        email,
        ..Student::default()
    })
}

/// Keys are written as Ruby's symbols.
fn field<'y>(map: &'y Yaml, key: &'static str) -> &'y Yaml {
    match &map[format!(":{key}").as_str()] {
        Yaml::BadValue => &map[key],
        found => found,
    }
}

fn scalar(value: &Yaml) -> Option<String> {
    match value {
        Yaml::String(text) | Yaml::Real(text) => Some(text.clone()),
        Yaml::Integer(number) => Some(number.to_string()),
        _ => None,
    }
    .filter(|text| !text.trim().is_empty())
}
