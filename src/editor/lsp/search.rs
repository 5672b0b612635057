//! The thread that searches for inputs.

use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use super::event::{Event, Job};
use crate::editor::{Examples, Searched};
use crate::support::stack::STACK_SIZE;

/// A search starts only once typing has paused for so long.
const PAUSE: Duration = Duration::from_millis(150);

pub fn start(events: Sender<Event>) -> io::Result<Sender<Job>> {
    let (sender, jobs) = mpsc::channel();
    let worker = thread::Builder::new().stack_size(STACK_SIZE);
    worker.spawn(move || work(&jobs, &events))?;
    Ok(sender)
}

fn work(jobs: &Receiver<Job>, events: &Sender<Event>) -> Option<()> {
    let mut waiting: Vec<Job> = Vec::new();
    loop {
        if waiting.is_empty() {
            waiting.push(jobs.recv().ok()?);
        }
        while let Ok(job) = jobs.recv_timeout(PAUSE) {
            waiting.retain(|older| older.uri != job.uri);
            waiting.push(job);
        }
        let job = waiting.pop()?;
        let search = || Searched::of(&job.spec, &job.text, job.diagnostics.clone());
        let searched = panic::catch_unwind(AssertUnwindSafe(search)).unwrap_or_else(|_| Searched {
            diagnostics: job.diagnostics.clone(),
            examples: Examples::default(),
        });
        events.send(Event::Searched(job, Box::new(searched))).ok()?;
    }
}
