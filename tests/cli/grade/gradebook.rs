//! `--points` and `--gradebook`.

use serde_json::json;

use super::{entries, grade};
use crate::support::doubling::{self, RIGHT, SQUARES};
use crate::support::{Folder, Run};

const FILLED: &str = "out/gradebook-filled.csv";

/// `@` stands for each mark that is due.
const CANVAS: &str = "\
Student,ID,SIS User ID,SIS Login ID,Section,Lab 1 (71),Lab 2 (72),Current Score (2025)
,,,,,,Manual Posting,
    Points Possible,,,,,5.00,10.00,(read only)
\"Alder, Zoë\",301,007,zalder,A,5.00,@,100.00
\"Birch, Bo\",302,008,bbirch,A,4.00,@,80.00
\"Cedar, Cy\",303,009,ccedar,A,,,
\"Dogwood, Di\",304,010,ddogwood,A,,,
";

fn with_marks(table: &str, marks: &[&str]) -> String {
    let filled = (marks.iter()).fold(table.to_string(), |table, mark| {
        table.replacen('@', mark, 1)
    });
    filled.replace('@', "")
}

fn canvas_class() -> Folder {
    (doubling::folder().with("class/alderzoë_301_5501_a.sh", RIGHT))
        .with("class/birchbo_302_5502_a.sh", SQUARES)
        .with("class/cedarcy_303_5503_a.pdf", "%PDF")
        .with("class/elmed_305_5504_a.sh", RIGHT)
        .with("export.csv", with_marks(CANVAS, &[]))
}

fn fill(folder: &Folder, flags: &[&str]) -> Run {
    grade(
        folder,
        "class",
        &[&["--gradebook=export.csv"], flags].concat(),
    )
}

#[track_caller]
fn expect_filled(folder: &Folder, table: &str, marks: &[&str]) {
    assert_eq!(
        folder.read(FILLED),
        format!("\u{feff}{}", with_marks(table, marks))
    );
}

#[test]
fn points_come_after_the_other_columns() {
    let folder = canvas_class();
    grade(&folder, "class", &[]);
    let without = folder.read("out/grades.csv");
    grade(&folder, "class", &["--points=7.5"]);
    let lines = without.lines().zip(["points", "7.5", "3", "", "7.5"]);
    let expected: Vec<_> = lines
        .map(|(line, end)| format!("{line},{end}\r\n"))
        .collect();
    assert_eq!(folder.read("out/grades.csv"), expected.concat());
    let points: Vec<_> = entries(&folder)
        .iter()
        .map(|one| one["points"].clone())
        .collect();
    assert_eq!(json!(points), json!([7.5, 3.0, null, 7.5]));
    assert_eq!(folder.json("out/results.json")["points"], 7.5);
    grade(&folder, "class", &["--points=NaN"]).expect_refusal("points are a number");
}

#[test]
fn a_canvas_export_gets_the_marks() {
    let folder = canvas_class();
    let run = fill(&folder, &["--column=lab 2"]).expect_status(1);
    expect_filled(&folder, CANVAS, &["10", "4"]);
    let said = "it has 2 marks out of 10 under `Lab 2 (72)`.\n\n\
        Submissions with no row in the gradebook:\n  elmed\n\n\
        Rows with no submission:\n  Dogwood, Di\n\n\
        No mark, since not judged:\n  Cedar, Cy\n";
    assert!(run.stdout.ends_with(said), "{run:?}");
    assert_eq!(folder.read("export.csv"), with_marks(CANVAS, &[]));

    let run = fill(&folder, &["--column=72", "--points=5"]);
    assert!(
        run.stderr.contains("the maximum for `Lab 2 (72)` is 10"),
        "{run:?}"
    );
    expect_filled(&folder, CANVAS, &["5", "2"]);
    assert!(
        grade(&folder, "class", &[])
            .stderr
            .contains("the marks of an earlier grading")
    );
}

#[test]
fn what_the_instructor_entered_is_kept_or_listed() {
    let table =
        "Student,ID,Section,Lab (7)\nPoints Possible,,,10\nZ,301,A,EX\nB,302,A,@\nC,303,A,6.00\n";
    let folder = canvas_class().with("export.csv", with_marks(table, &["9.00"]));
    let run = fill(&folder, &[]);
    expect_filled(&folder, table, &["4"]);
    for line in ["Z keeps EX", "B had 9.00, and has 4", "C keeps 6.00"] {
        assert!(run.stdout.contains(line), "{run:?}");
    }
}

#[test]
fn a_spreadsheet_may_have_saved_it_again() {
    let table =
        "Student,ID,Section,Übung (7)\nPoints Possible,,,\"7,50\"\n\"Alder, Zoë\",301,A,@\n";
    let saved =
        "Student;ID;Section;Übung (7)\r\nPoints Possible;;;7,50\r\nAlder, Zoë;301;A\r\n;;;\r\n";
    let utf16 = format!("\u{feff}{}", saved.replace(';', "\t"));
    let files: [Vec<u8>; 3] = [
        saved.chars().map(|letter| letter as u8).collect(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        format!("sep=;\nMy class;;;\n\n{saved}").into(),
    ];
    for file in files {
        let folder = canvas_class().with("export.csv", file);
        fill(&folder, &[]).expect_status(1);
        expect_filled(&folder, table, &["7.5"]);
    }
}

#[test]
fn what_is_unclear_is_refused_before_grading() {
    let head = "Student,ID,Section,Lab (7)\nPoints Possible,,,";
    let cases = [
        (
            CANVAS.to_string(),
            "give `--column` with `Lab 1 (71)` or `Lab 2 (72)`",
        ),
        (
            format!("{head}\nZ,301,A,"),
            "no maximum for `Lab (7)`; give `--points`",
        ),
        (
            format!("{head}1.000\nZ,301,A,"),
            "what a pass earns from `1.000`",
        ),
        (format!("{head}10\nZ,999,A,"), "none of the submissions"),
        (
            format!("{head}10\nZ, Y,301,A,5"),
            "the row of `Z` has more cells",
        ),
        (
            format!("{head}10\n\"Z,301,A,\nB,302,A,"),
            "a quote is not closed",
        ),
        (
            "name,grade\nada,1".into(),
            "neither the export of a Canvas gradebook",
        ),
        ("PK\x03\x04".into(), "save it as CSV"),
        (String::new(), "neither"),
    ];
    for (table, words) in cases {
        let folder = canvas_class().with("export.csv", table);
        fill(&folder, &[]).expect_refusal(words);
        assert!(!folder.path().join("out").exists());
    }
    fill(&canvas_class(), &["--column=Lab"]).expect_refusal("it has no column `Lab`");
}

#[test]
fn the_export_is_never_overwritten() {
    let folder = canvas_class();
    fill(&folder, &["--column=72"]);
    for name in [FILLED, "out/grades.csv"] {
        let export = with_marks(CANVAS, &[]);
        std::fs::write(folder.path().join(name), &export).unwrap();
        grade(&folder, "class", &["--gradebook", name, "--column=72"])
            .expect_refusal("would replace");
        assert_eq!(folder.read(name), export);
    }
}

#[test]
fn another_download_is_matched_by_login_number_or_name() {
    let table = "Student,ID,SIS User ID,SIS Login ID,Section,Lab (7)\nPoints Possible,,,,,10\n\
        A,1,70,al,A,@\nB,2,71,bo,A,@\n\"Cedar, Cý\",3,72,cc,A,@\nJo Doe,4,73,j1,A,\nJo Doe,5,74,j2,A,\nEd,6,75,ed,A,\n";
    let names = ["AL", "0071", "cy_cedar", "Jo Doe", "ed", "75", "4"];
    let folder = (names.iter()).fold(doubling::folder(), |folder, name| {
        folder.with(&format!("class/{name}.sh"), RIGHT)
    });
    let folder = folder.with("export.csv", with_marks(table, &[]));
    let run = fill(&folder, &[]).expect_status(0);
    expect_filled(&folder, table, &["10"; 3]);
    assert!(
        run.stdout.contains("or share one:\n  75\n  ed\n  Jo Doe\n"),
        "{run:?}"
    );
    assert!(
        run.stdout
            .contains("by name alone:\n  cy_cedar is Cedar, Cý\n"),
        "{run:?}"
    );
}

#[test]
fn a_moodle_worksheet_gets_the_marks_in_any_language() {
    let english = "Identifier,Full name,Status,Grade,Maximum Grade,Last modified (grade)\n\
        Participant 11,Zoë O'Neil,Submitted,@,20.00,-\nParticipant 12,Bo B,Submitted,@,20.00,-\n\
        Participant 13,Someone Else,No submission,,20.00,-\n";
    let german = "ID,Vollständiger Name,Matrikelnummer,Status,Bewertung,Bestwertung,Zuletzt geändert\n\
        Teilnehmer/in11,Zoë O'Neil,,Abgegeben,@,\"20,00\",-\nTeilnehmer/in12,Bo B,7,Abgegeben,@,\"20,00\",-\n";
    for table in [english, german] {
        let folder = (doubling::folder()
            .with("class/Zoë ONeil_11_assignsubmission_file/a.sh", RIGHT))
        .with("class/Bo B_12_assignsubmission_file/a.sh", SQUARES)
        .with("class/Cy_13_assignsubmission_file/a.sh", RIGHT)
        .with("export.csv", with_marks(table, &[]));
        fill(&folder, &[]).expect_status(1);
        expect_filled(&folder, table, &["20", "8"]);
        fill(&folder, &["--points=21"]).expect_refusal("Moodle takes no more");
    }
}

#[test]
fn moodle_has_groups_and_anonymous_participants() {
    let groups = "Identifier,Full name,Status,Group,Grade,Maximum Grade\n\
        Participant 1,Ada,Submitted,Team_A,@,10\nParticipant 2,Bo,Submitted,Team_A,@,10\n\
        Participant 3,Cy,Submitted,Default group,@,10\n";
    let folder = (doubling::folder().with("class/Team A_3_assignsubmission_file/a.sh", RIGHT))
        .with("class/Default group_assignsubmission_file/a.sh", SQUARES)
        .with("export.csv", with_marks(groups, &[]));
    fill(&folder, &[]);
    expect_filled(&folder, groups, &["10", "10", "4"]);

    let anonymous = "Identifier,Status,Grade,Maximum Grade\nParticipant 1,Submitted,@,10\nParticipant 2,Submitted,@,10\n";
    let folder = (doubling::folder().with("class/Participant_1_assignsubmission_file/a.sh", RIGHT))
        .with("class/Participant_2_assignsubmission_file/a.sh", SQUARES)
        .with("export.csv", with_marks(anonymous, &[]));
    fill(&folder, &[]);
    expect_filled(&folder, anonymous, &["10", "4"]);
    let folder = folder.with("export.csv", anonymous.replace("Maximum Grade", "Scale"));
    fill(&folder, &[]).expect_refusal("marked on a scale");
}

#[test]
fn shards_leave_the_gradebook_to_merge() {
    let folder = canvas_class();
    fill(&folder, &["--shard=1/2"]).expect_refusal("give `--gradebook` to `merge`");
    grade(&folder, "class", &["--shard=1/2", "--out=1", "--points=5"]);
    grade(&folder, "class", &["--shard=2/2", "--out=2"]);
    let merge = [
        "merge",
        "1",
        "2",
        "--out=out",
        "--gradebook=export.csv",
        "--column=72",
    ];
    folder.run(&merge).expect_refusal("differ in `--points`");
    folder
        .run(&[&merge[..], &["--points=10"]].concat())
        .expect_status(1);
    expect_filled(&folder, CANVAS, &["10", "4"]);
    assert_eq!(entries(&folder)[1]["points"], 4.0);
}
