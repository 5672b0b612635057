//! A progress bar on standard error, which shows only on a terminal and only when a test is slow.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressDrawTarget, ProgressStyle};

use crate::judge::Progress;

const DELAY: Duration = Duration::from_millis(600);
const TICK: Duration = Duration::from_millis(100);

/// It is wiped off the screen when it is dropped.
pub struct ProgressBar {
    bar: indicatif::ProgressBar,
    /// The thread that draws, which ends when the sender is dropped.
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl ProgressBar {
    pub fn new(runs: usize) -> Self {
        let length = Some(runs as u64);
        let bar = indicatif::ProgressBar::with_draw_target(length, ProgressDrawTarget::hidden());
        let painter = io::stderr()
            .is_terminal()
            .then(|| start_painter(bar.clone()));
        Self {
            bar,
            painter: painter.flatten(),
        }
    }

    /// For so many pieces of work.
    pub fn counting(activity: &str, size: usize) -> Self {
        let bar = Self::new(size);
        bar.set_template(&format!(
            "{{spinner}} {activity} {{bar:30}} {{pos}}/{{len}}, about {{eta}} left"
        ));
        bar
    }

    pub fn advance(&self) {
        self.bar.inc(1);
    }

    pub fn show(&self, progress: Progress) {
        let template = match progress {
            Progress::Building => "{spinner} Building",
            Progress::Testing { done: 0 } => "{spinner} Testing {bar:30} {pos}/{len}",
            Progress::Testing { done } => return self.bar.set_position(done as u64),
            Progress::Investigating => "{spinner} A test failed; looking for the cause",
        };
        self.set_template(template);
    }

    fn set_template(&self, template: &str) {
        if let Ok(style) = ProgressStyle::with_template(template) {
            self.bar.set_style(style);
        }
    }
}

fn start_painter(bar: indicatif::ProgressBar) -> Option<(Sender<()>, JoinHandle<()>)> {
    let (sender, receiver) = mpsc::channel();
    let paint = move || {
        let goes_on = |time| receiver.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
        if goes_on(DELAY) {
            bar.set_draw_target(ProgressDrawTarget::stderr());
            while goes_on(TICK) {
                bar.tick();
            }
            bar.finish_and_clear();
        }
    };
    Some((sender, thread::Builder::new().spawn(paint).ok()?))
}

impl Drop for ProgressBar {
    fn drop(&mut self) {
        if let Some((sender, painter)) = self.painter.take() {
            drop(sender);
            let _ = painter.join();
        }
    }
}
