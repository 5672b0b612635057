//! The file in which Gradescope says whose each folder is.

use yaml_rust2::{Yaml, YamlLoader};

use super::Student;
use super::download::{Download, Entry};
use crate::text_file;

pub const METADATA: &str = "submission_metadata.yml";

/// It quotes all that an autograder said about every attempt.
const MAX_MEGABYTES: u64 = 256;

/// Each folder that is named, with its submitters.
pub fn submitters(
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
