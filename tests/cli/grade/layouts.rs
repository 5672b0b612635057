//! Who is a student in the download of each platform.

use serde_json::json;

use super::downloads::{BAD, OK, expect};
use super::{entries, grade, marks};
use crate::support::{Folder, doubling, has_tool, zip_of};

/// A program in two files.
const MAIN: &[u8] = b"source hall.sh";

#[track_caller]
fn expect_said(folder: &Folder, flags: &[&str], words: &str) {
    let run = grade(folder, "class", flags);
    assert!(run.stderr.contains(words), "{run:?}");
}

#[test]
fn canvas() {
    let folder = expect(
        &[
            ("doejane_101_9001_double.sh", OK),
            ("doejane_102_9002_my_1_2_double.sh", BAD),
            ("lizoë_LATE_103_9003_main-1.sh", b"source helper.sh"),
            ("lizoë_LATE_103_9004_helper-2.sh", OK),
            ("o'neil-rayal_104_9005_hw.sh", BAD),
            ("o'neil-rayal_104_9010_hw-1.sh", OK),
            ("poe_105_9006_hw-1.zip", &zip_of(&[("hw/a.sh", OK)])),
            ("quinn_106_text.html", b"<p>read x"),
        ],
        &[
            "doejane (101): 1",
            "doejane (102): 0.4",
            "lizoë: 1",
            "o'neil-rayal: 1 [hw.sh was left out, since hw-1.sh was uploaded after it]",
            "poe: 1",
            "quinn: the submission holds no program, only text.html",
        ],
    );
    let entries = entries(&folder);
    assert_eq!(
        [&entries[2]["id"], &entries[2]["late"]],
        [&json!("103"), &json!(true)]
    );
    assert_eq!(entries[0]["late"], false);
}

#[test]
fn moodle() {
    let folder = expect(
        &[
            ("Ana María Ruiz_11_assignsubmission_file_/double.sh", OK),
            (
                "Ana María Ruiz_11_assignsubmission_onlinetext_/onlinetext.html",
                b"<p>",
            ),
            (
                "Ben O_12_assignsubmission_file/hw.zip",
                &zip_of(&[("a.sh", BAD)]),
            ),
            ("Cy_13_assignsubmission_file_main.sh", b"source lib-1.sh"),
            ("Cy_13_assignsubmission_file_lib-1.sh", OK),
            (". Singh_14_assignsubmission_file_/a.sh", OK),
        ],
        &[". Singh: 1", "Ana María Ruiz: 1", "Ben O: 0.4", "Cy: 1"],
    );
    assert_eq!(entries(&folder)[1]["id"], "11");
}

#[test]
fn gradescope() {
    let metadata = "---
submission_1:
  :submitters:
  - :name: Zoë Li
    :sid: '007'
    :email: zoe@example.edu
  - :name: Al Poe
    :sid: 8
  :created_at: &1 2026-04-26 17:34:00.861687000 Z
  :results:
    output: |-
      submission_2:
        :submitters: []
  :history:
  - :created_at: *1
submission_2:
  :submitters:
  - :name: Bo
    :sid:
submission_4:
  :submitters:
  - :name: Cy
";
    let folder = expect(
        &[
            ("submission_metadata.yml", metadata.as_bytes()),
            ("submission_1/a.sh", OK),
            ("submission_2/a.sh", BAD),
            ("submission_3/a.sh", OK),
        ],
        &[
            "Al Poe: 1",
            "Bo: 0.4",
            "Cy: the submission is empty [the download has no folder submission_4]",
            "submission_3: 1",
            "Zoë Li: 1",
        ],
    );
    assert!(
        folder
            .read("out/grades.csv")
            .contains("\r\nZoë Li,007,zoe@example.edu,1,5,5,pass,,,,a.sh\r\n")
    );
    let folder = folder.with("class/submission_metadata.yml", "a: [");
    grade(&folder, "class", &[]).expect_refusal("cannot read submission_metadata.yml");
}

#[test]
fn moodle_gives_its_default_group_no_number() {
    let files = [
        ("Default group_assignsubmission_file_/a.sh", OK),
        (
            "Default group_assignsubmission_onlinetext_/onlinetext.html",
            b"<p>",
        ),
        ("Team 1_7_assignsubmission_file/a.sh", BAD),
    ];
    let folder = expect(&files, &["Default group: 1", "Team 1: 0.4"]);
    expect_said(&folder, &[], "Found 2 students in the Moodle layout.");
}

#[test]
fn canvas_has_names_for_anonymous_grading_quizzes_and_groups() {
    let folder = expect(
        &[
            ("anon_p4WxN_5501_main.sh", MAIN),
            ("anon_p4WxN_5502_hall.sh", OK),
            ("LATE_anon_12345_5503_a.sh", BAD),
            ("doe_jane301_question_77_5504_main-1.sh", MAIN),
            ("doe_jane301_question_77_5505_hall.sh", OK),
            ("team_1_302_5506_a.sh", OK),
            ("team_2_LATE_303_5507_a.sh", BAD),
        ],
        &[
            "anon_12345: 0.4",
            "anon_p4WxN: 1",
            "doe_jane: 1",
            "team_1: 1",
            "team_2: 0.4",
        ],
    );
    let details = entries(&folder)
        .into_iter()
        .map(|one| json!([one["id"], one["late"]]));
    let expected = json!([
        ["12345", true],
        ["p4WxN", false],
        ["301", false],
        ["302", false],
        ["303", true]
    ]);
    assert_eq!(json!(details.collect::<Vec<_>>()), expected);
}

#[test]
fn the_answer_to_one_question_does_not_replace_another() {
    let folder = (doubling::folder().with("class/doe301_question_7_5501_main.sh", OK))
        .with("class/doe301_question_8_5502_main-1.sh", BAD);
    expect_said(&folder, &[], "several questions (7, 8)");
    assert!(marks(&folder)[0].contains("question_7/main.sh, question_8/main.sh"));
}

#[test]
fn only_the_suffixes_of_canvas_are_removed() {
    let uuid = "6c0d94e2-17ab-4c35-8e70-b2f1a9d34c58";
    expect(
        &[
            ("a_301_5501_main.sh", b"source ./calc-2.sh"),
            ("a_301_5502_calc-2.sh", OK),
            ("b_302_5503_main-1.sh", b"source ./calc-2.sh"),
            ("b_302_5504_calc-2-1.sh", OK),
            (&format!("c_303_5505_main-{uuid}.sh"), MAIN),
            (&format!("c_303_5506_hall-{uuid}.sh"), OK),
            ("d_304_5507_main.sh", MAIN),
            ("d_304_5508_hall-1.sh", BAD),
            ("d_304_5509_hall-2.sh", OK),
        ],
        &[
            "a: 1",
            "b: 1",
            "c: 1",
            "d: 1 [hall-1.sh was left out, since hall-2.sh was uploaded after it]",
        ],
    );
}

#[test]
fn numbered_tasks_are_all_kept() {
    let folder = (doubling::folder().with("class/a_301_5501_task-1.sh", OK))
        .with("class/a_301_5502_task-2.sh", BAD)
        .with("class/b_302_5503_task.sh", OK)
        .with(
            "class/b_302_5504_task-2.sh",
            "read a\nread b\necho $((a + b))",
        );
    grade(&folder, "class", &[]);
    let marks = marks(&folder);
    assert!(
        marks[0].contains("several programs (task-1.sh, task-2.sh)"),
        "{marks:?}"
    );
    assert!(
        marks[1].contains("several programs (task-2.sh, task.sh)"),
        "{marks:?}"
    );
}

#[test]
fn no_name_is_restored_that_would_hide_a_library() {
    if has_tool("python3") {
        let program = b"import random\nrandom.seed(1)\nprint(2 * int(input()))";
        expect(&[("a_301_5501_random-2.py", program)], &["a: 1"]);
    }
}

#[test]
fn a_course_may_have_names_like_those_of_canvas() {
    let folder = expect(
        &[
            ("lab_1_7041021_main.sh", MAIN),
            ("lab_1_7041021_hall.sh", OK),
            ("lab_1_7041035_main.sh", BAD),
        ],
        &["lab_1_7041021: 1", "lab_1_7041035: 0.4"],
    );
    expect_said(&folder, &[], "Found 2 students in the numbered layout.");
    expect_said(
        &folder,
        &["--layout=canvas"],
        "Found 1 student in the Canvas layout.",
    );
    let files = [("hw_2_1001_ada.sh", OK), ("hw_2_1002_main.sh", BAD)];
    expect(&files, &["hw_2_1001_ada: 1", "hw_2_1002_main: 0.4"]);
}

#[test]
fn one_odd_name_does_not_change_the_layout() {
    let files = [
        ("doe_301_5501_a.sh", OK),
        ("doe_301_5502_run_log_2025-03-04-09-15-27.txt", b"4"),
    ];
    expect(&files, &["doe: 1"]);
}

#[test]
fn canvas_may_have_one_student_and_small_numbers() {
    let folder = expect(
        &[("doe_5_12_main.sh", MAIN), ("doe_5_13_hall.sh", OK)],
        &["doe: 1"],
    );
    assert!(!grade(&folder, "class", &[]).stderr.contains("--layout"));
    let folder = (doubling::folder().with("class/lab_101_5501_main.sh", OK))
        .with("class/lab_101_5502_b.sh", BAD);
    expect_said(
        &folder,
        &[],
        "several programs were taken for those of one student, lab",
    );
}

#[test]
fn blackboard() {
    let receipt = "Name: Ada Alder (a_alder)\r\nAssignment: HW_1\r\n\r\nFiles:\r\n\
        \tOriginal filename: my hall.sh\r\n\tFilename: HW_1_a_alder_attempt_2025-03-04-09-15-27_my20hall.sh\r\n";
    let lacking = "Name: Ed (ed)\nOriginal filename: hall.sh\nFilename: HW_1_ed_attempt_2025-03-04-09-15-27_hall.sh";
    let folder = expect(
        &[
            (
                "HW_1_a_alder_attempt_2025-03-04-09-15-27.txt",
                receipt.as_bytes(),
            ),
            (
                "HW_1_a_alder_attempt_2025-03-04-09-15-27_main.sh",
                b"source 'my hall.sh'",
            ),
            ("HW_1_a_alder_attempt_2025-03-04-09-15-27_my20hall.sh", OK),
            ("HW_1_704_attempt_2025-03-04-09-15-27_main.sh", OK),
            ("HW_1_704_attempt_2025-03-10-08-00-00_other.sh", BAD),
            (
                "HW_1_704_attempt_2025-03-10-08-00-00.txt",
                b"Naam: Bo Birch (704)",
            ),
            ("HW_1_cy_c_attempt_2025-03-04-09-15-27_a.sh", OK),
            (
                "HW_1_di_attempt_2025-03-04-09-15-27.txt",
                b"Name: Di (di)\nSubmission Field:\nread x",
            ),
            (
                "HW_1_ed_attempt_2025-03-04-09-15-27.txt",
                lacking.as_bytes(),
            ),
            ("HW_1_ed_attempt_2025-03-04-09-15-27_main.txt", MAIN),
        ],
        &[
            "Ada Alder: 1",
            "Bo Birch: 0.4 [the attempt of 2025-03-04-09-15-27 was left out, since that of 2025-03-10-08-00-00 is later]",
            "cy_c: 1",
            "Di: the submission holds no program, only HW_1_di_attempt_2025-03-04-09-15-27.txt",
            "Ed: cannot read hall.sh: the receipt lists it, but the download lacks it",
        ],
    );
    assert_eq!(entries(&folder)[0]["id"], "a_alder");
    let dutch = [
        (
            "Week 1_s1_poging_2025-03-04-09-15-27.txt",
            &b"Naam: Jan Smit (s1)"[..],
        ),
        ("Week 1_s1_poging_2025-03-04-09-15-27_a.sh", OK),
    ];
    expect(&dutch, &["Jan Smit: 1"]);
}

#[test]
fn brightspace() {
    let folder = expect(
        &[
            ("index.html", b"<html>"),
            ("1-930 - Ada - Mar 9, 2025 1130 AM/main.sh", BAD),
            ("1-930 - Ada - Mar 10, 2025 905 AM/new.sh", OK),
            ("2-930 - Bo - Mar 9, 2025 247 PM - main.sh", MAIN),
            ("2-930 - Bo - Mar 9, 2025 247 PM - hall.sh", OK),
            ("3-930 - Cy - Mar 9, 2025 100 PM - my - a.sh", OK),
            ("3-930 - Cy - Mar 9, 2025 200 PM - report.pdf", b"%PDF"),
            ("4-930 - Di - 03-04-2025 1400/a.sh", OK),
            ("4-930 - Di - 04-03-2025 1400/a.sh", BAD),
            ("5-930 - Group 1 - Ed - 9 mei 2025 1400/a.sh", BAD),
            ("5-930 - Group 1 - Fay - 1 juni 2025 900/a.sh", OK),
        ],
        &[
            "Ada: 1 [the attempt of Mar 9, 2025 1130 AM was left out, since that of Mar 10, 2025 905 AM is later]",
            "Bo: 1",
            "Cy: 1 [the later attempt of Mar 9, 2025 200 PM was left out, since it has no program among its files]",
            "Di: cannot tell which of the uploads of `03-04-2025 1400` and `04-03-2025 1400` is the latest; remove the others",
            "Group 1: 1 [the attempt of 9 mei 2025 1400 was left out, since that of 1 juni 2025 900 is later]",
        ],
    );
    expect_said(&folder, &[], "Left out as the platform's own: index.html.");
}

#[test]
fn a_program_may_be_handed_in_file_by_file() {
    let note = |file| {
        format!(
            "1 [the attempt of May 1, 2025 100 PM was left out, since that of May 1, 2025 105 PM is later, \
             but for {file}, which that one lacks]"
        )
    };
    expect(
        &[
            ("1-9 - Ada - May 1, 2025 100 PM/main.sh", MAIN),
            ("1-9 - Ada - May 1, 2025 100 PM/hall.sh", BAD),
            ("1-9 - Ada - May 1, 2025 105 PM/hall.sh", OK),
            (
                "2-9 - Bo - May 1, 2025 100 PM/main.sh",
                b"source hall.sh; echo more",
            ),
            ("2-9 - Bo - May 1, 2025 100 PM/hall.sh", OK),
            ("2-9 - Bo - May 1, 2025 105 PM/new.sh", MAIN),
        ],
        &[
            &format!("Ada: {}", note("main.sh")),
            &format!("Bo: {}", note("hall.sh")),
        ],
    );
}

#[test]
fn ilias() {
    let folder = expect(
        &[
            ("Blatt 3/Blatt 3.xlsx", b"PK"),
            ("Blatt 3/Abgaben/Alder_Ada_aalder_611/main.sh", MAIN),
            (
                "Blatt 3/Abgaben/Alder_Ada_aalder_611/Verspaetete Abgabe - hall.sh",
                OK,
            ),
            ("Blatt 3/Abgaben/Birch_Bo_bb1_612/main.sh", OK),
            ("Blatt 3/Abgaben/Birch_Bo_bb1_612/main (2).sh", BAD),
        ],
        &[
            "Alder_Ada_aalder_611: 1",
            "Birch_Bo_bb1_612: 0.4 [main.sh was left out, since main (2).sh was uploaded after it]",
        ],
    );
    assert_eq!(entries(&folder)[0]["late"], true);
    let team = [
        ("Sheet.xlsx", &b"PK"[..]),
        ("Submissions/Team 12/Alder_Ada_aalder_611/main.sh", MAIN),
        ("Submissions/Team 12/Birch_Bo_bbirch_612/hall.sh", OK),
    ];
    expect(&team, &["Team 12: 1"]);
    let alone = [
        ("Sheet.xlsx", &b"PK"[..]),
        ("Submissions/Alder_Ada_aalder_611/a.sh", OK),
    ];
    expect(&alone, &["Alder_Ada_aalder_611: 1"]);
}

#[test]
fn sakai() {
    let folder = expect(
        &[
            ("Lab 3/grades.csv", b"Display ID"),
            ("Lab 3/Alder, Ada(aalder)/timestamp.txt", b"2025"),
            (
                "Lab 3/Alder, Ada(aalder)/Submission attachment(s)/a.sh",
                BAD,
            ),
            (
                "Lab 3/Alder, Ada(aalder)/Feedback Attachment(s)/main.sh",
                OK,
            ),
            ("Lab 3/Birch, Bo(bbirch)/comments.txt", b""),
            ("Lab 3/Cedar, Cy(cc)/Adjuntos del envio/a.sh", OK),
            ("Lab 3/Dogwood, Di(dd)/Bir/a.sh", OK),
            ("Lab 3/Dogwood, Di(dd)/Iki/main.sh", BAD),
        ],
        &[
            "Alder, Ada(aalder): 0.4 [Feedback Attachment(s) was left out: it is the instructor's feedback]",
            "Birch, Bo(bbirch): the submission is empty",
            "Cedar, Cy(cc): 1",
            "Dogwood, Di(dd): cannot tell which of Bir and Iki is the student's work, and which the feedback; remove that one",
        ],
    );
    assert_eq!(entries(&folder)[0]["id"], "aalder");
    let without_folders = [
        ("Lab 3/grades.xls", &b"x"[..]),
        (
            "Lab 3/Alder, Ada(aalder)_Submission attachment(s)_main.sh",
            MAIN,
        ),
        (
            "Lab 3/Alder, Ada(aalder)_Submission attachment(s)_hall.sh",
            OK,
        ),
        ("Lab 3/Alder, Ada(aalder)_comments.txt", b""),
    ];
    expect(&without_folders, &["Alder, Ada(aalder): 1"]);
}

#[test]
fn what_no_platform_claims_is_still_a_student() {
    let files = [
        ("doe_301_5501_a.sh", OK),
        ("by email.sh", BAD),
        ("index.html", b"<p>"),
    ];
    let expected = [
        "by email: 0.4",
        "doe: 1",
        "index: the submission holds no program, only index.html",
    ];
    let folder = expect(&files, &expected);
    let found = "Found 1 student in the Canvas layout and 2 students in the plain layout.";
    expect_said(&folder, &["--layout=canvas"], found);
    for layout in [
        "blackboard",
        "brightspace",
        "gradescope",
        "ilias",
        "moodle",
        "sakai",
    ] {
        grade(&folder, "class", &["--layout", layout])
            .expect_refusal("nothing in the download is in the");
    }
}
