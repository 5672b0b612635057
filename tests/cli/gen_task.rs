//! `iospec gen-task`

use crate::solutions::Batch;
use crate::support::{Folder, has_tool};

#[test]
fn a_task_of_each_difficulty_is_clean_formatted_and_solved() {
    let (folder, mut batch) = (Folder::new(), Batch::new("c"));
    for level in ["1", "2", "3", "4", "5"] {
        let run = folder
            .run(&["gen-task", "--seed", level, "--difficulty", level])
            .expect_status(0);
        assert!(
            run.stderr.contains(&format!("difficulty {level},")),
            "{run:?}"
        );
        folder
            .run_with_input(&["check", "--deny-warnings", "-"], &*run.stdout)
            .expect_status(0);
        folder
            .run_with_input(&["fmt", "--check", "-"], &*run.stdout)
            .expect_status(0);
        batch.add(&run.stdout).unwrap();
    }
    assert!(batch.test(30).is_none_or(|tested| tested == 5));
}

#[test]
fn a_neighbours_solution_fails() {
    let folder = Folder::new();
    let flags = [
        "gen-task",
        "--difficulty=2",
        "--allow=sum",
        "--count=3",
        "--lang=c",
        "--out=all",
    ];
    folder.run(&flags).expect_status(0);
    folder
        .run(&["check", "--allow=sum", "all"])
        .expect_status(0);
    assert_eq!(
        folder.run(&flags[..3]).stdout,
        folder.read("all/task-1/task.ios")
    );
    assert!(folder.read("all/task-3/task.md").contains("## Examples"));
    for (task, solver) in (1..=3)
        .flat_map(|task| [(task, task), (task, task % 3 + 1)])
        .filter(|_| has_tool("cc"))
    {
        let (spec, program) = (
            format!("all/task-{task}/task.ios"),
            format!("all/task-{solver}/main.c"),
        );
        folder
            .run(&["test", &spec, &program])
            .expect_status(i32::from(task != solver));
    }
    folder
        .run(&[&flags[..], &["--seed=1"]].concat())
        .expect_refusal("is there already");
    folder.run(&flags[..4]).expect_refusal("need a folder");
}
