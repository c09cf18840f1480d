//! One line on a terminal that says how long work is going.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use pgd_core::engine::task::{Activity, Status, Task};

use crate::output::printable;

/// Quicker work shows nothing, and slower work is shown this often.
const INTERVAL: Duration = Duration::from_millis(200);

/// The line, on standard error if that is a terminal. Dropping it wipes it.
pub struct ProgressLine {
    /// When it is next due; `None` if nobody is watching.
    due: Option<Instant>,
    is_shown: bool,
}

impl ProgressLine {
    pub fn new() -> Self {
        Self {
            due: io::stderr()
                .is_terminal()
                .then(|| Instant::now() + INTERVAL),
            is_shown: false,
        }
    }

    /// Shows `text`, if the line is due.
    pub fn update(&mut self, text: impl FnOnce() -> String) {
        if self.due.is_some_and(|due| due <= Instant::now()) {
            write(&text());
            (self.due, self.is_shown) = (Some(Instant::now() + INTERVAL), true);
        }
    }

    /// Makes room for other output.
    pub fn wipe(&mut self) {
        if std::mem::take(&mut self.is_shown) {
            write("");
        }
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.wipe();
    }
}

fn write(line: &str) {
    // The progress is not worth an error.
    let _ = write!(io::stderr(), "\r{:72.72}\r", printable(line));
}

/// Runs a task to its end, showing what it is busy with.
pub fn finish<T>(mut task: Task<T>) -> T {
    let mut line = ProgressLine::new();
    loop {
        if let Some(outcome) = task.step() {
            return outcome;
        }
        line.update(|| describe(task.status()));
    }
}

fn describe(Status { activity, share }: Status) -> String {
    let activity = match activity {
        Activity::Checking => "Checking the formulas",
        Activity::Separating(key) => &format!("Separating {key}"),
        Activity::Growth => "Measuring the growth",
        Activity::Assembling => "Assembling the system",
        Activity::Placing(_) => "Placing the time cells",
        Activity::Stepping => "Measuring the error from the rank and the time cells",
        Activity::Refining => "Measuring the error from the space mesh",
    };
    format!("{:3.0}% {activity}", 100.0 * share)
}
