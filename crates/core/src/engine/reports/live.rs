//! Results that fill while their computation advances, a step at a time.

use std::cell::{OnceCell, RefCell, RefMut};
use std::rc::Rc;

use crate::Error;
use crate::engine::analysis::{Difference, Monitor};
use crate::engine::results::{Progress, Results};
use crate::engine::task::Task;

/// The side of a [`LiveReport`] that its computation writes to.
#[derive(Default)]
pub(super) struct ReportWriter {
    pub monitor: Monitor,
    pub difference: OnceCell<Difference>,
    results: RefCell<Results>,
    /// How many stages have started, and the description of the last.
    stage: RefCell<(usize, String)>,
}

impl ReportWriter {
    pub fn results(&self) -> RefMut<'_, Results> {
        self.results.borrow_mut()
    }

    /// Adds a remark, unless it has been made.
    pub fn note(&self, note: impl Into<String>) {
        let note = note.into();
        let notes = &mut self.results().notes;
        if !notes.contains(&note) {
            notes.push(note);
        }
    }

    /// Starts the next stage.
    pub fn stage(&self, text: impl Into<String>) {
        (self.stage).replace_with(|(started, _)| (*started + 1, text.into()));
        self.monitor.share.take();
        self.monitor.rank.take();
    }
}

/// A study or an analysis in progress, with its results so far. To cancel it, drop it.
pub struct LiveReport {
    /// The work left, or how it ended.
    work: Result<Task<Result<(), Error>>, Result<(), Error>>,
    writer: Rc<ReportWriter>,
    /// The writer has these only during a step.
    results: Results,
    stages: usize,
    /// The largest share of the work that has been reported as done.
    fraction: f64,
    conclusion: Option<Box<Conclusion>>,
}

/// Reads off finished results what they show.
type Conclusion = dyn Fn(&Results) -> String;

impl LiveReport {
    /// `outline` has the empty figures and tables, which `work` fills in so many `stages`.
    pub(super) fn new(
        outline: Results,
        stages: usize,
        work: impl AsyncFnOnce(&ReportWriter) -> Result<(), Error> + 'static,
    ) -> Self {
        let writer = Rc::new(ReportWriter::default());
        LiveReport {
            writer: writer.clone(),
            work: Ok(Task::new(async move |_| work(&writer).await)),
            results: outline,
            stages,
            fraction: 0.0,
            conclusion: None,
        }
    }

    /// Makes `conclusion` the last of the notes, if the work ends well.
    pub(super) fn concluding(mut self, conclusion: impl Fn(&Results) -> String + 'static) -> Self {
        self.conclusion = Some(Box::new(conclusion));
        self
    }

    /// Does a little work, and returns whether there is more. `clock` gives seconds.
    pub fn step(&mut self, clock: &dyn Fn() -> f64) -> Result<bool, Error> {
        let task = match &mut self.work {
            Ok(task) => task,
            Err(outcome) => return outcome.clone().map(|()| false),
        };
        let ReportWriter { monitor, stage, .. } = &*self.writer;
        std::mem::swap(&mut self.results, &mut self.writer.results());
        let start = clock();
        let outcome = task.step();
        (monitor.elapsed).update(|elapsed| elapsed + (clock() - start));
        std::mem::swap(&mut self.results, &mut self.writer.results());
        let done = stage.borrow().0 as f64 - 1.0 + monitor.share.get();
        self.fraction = self.fraction.max(done / self.stages as f64);
        let Some(outcome) = outcome else {
            return Ok(true);
        };
        if let (Ok(()), Some(conclusion)) = (&outcome, &self.conclusion) {
            let sentence = conclusion(&self.results);
            self.results.notes.push(sentence);
        }
        self.work = Err(outcome.clone());
        outcome.map(|()| false)
    }

    /// How far the work has come.
    pub fn progress(&self) -> Progress {
        let stage = &self.writer.stage.borrow().1;
        let (fraction, text) = match (&self.work, self.writer.monitor.rank.get()) {
            (Err(Ok(())), _) => (1.0, "Done".to_owned()),
            (_, Some(rank)) => (self.fraction, format!("{stage}: rank {rank}")),
            (_, None) => (self.fraction, stage.clone()),
        };
        Progress { fraction, text }
    }

    /// What has been found so far.
    pub fn results(&self) -> &Results {
        &self.results
    }

    /// The difference of the two solutions, once a [`comparison`](super::comparison()) is done.
    pub fn difference(&self) -> Option<&Difference> {
        self.writer.difference.get()
    }
}
