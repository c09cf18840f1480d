//! Long computations that advance a step at a time.
//!
//! Each is written as an `async` function, only so that it can read as the plain loops that it is.
//! It awaits [`Desk::pause`] wherever a step may end. Nothing waits, and there is no executor.

use std::cell::{Cell, RefCell, RefMut};
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use crate::Error;
use crate::engine::results::{Progress, Results};

/// Where a computation leaves its results.
#[derive(Default)]
pub(crate) struct Desk {
    results: RefCell<Results>,
    /// The stage in hand, the number of stages, and its description.
    stage: RefCell<(usize, usize, String)>,
    progress: RefCell<Progress>,
    /// The seconds spent within finished steps.
    elapsed: Cell<f64>,
}

impl Desk {
    /// Ends the present step.
    pub async fn pause(&self) {
        let mut paused = false;
        let poll = |_: &mut Context| match std::mem::replace(&mut paused, true) {
            true => Poll::Ready(()),
            false => Poll::Pending,
        };
        std::future::poll_fn(poll).await;
    }

    /// Ends the present step, and returns the seconds spent in all steps so far.
    pub async fn seconds(&self) -> f64 {
        self.pause().await;
        self.elapsed.get()
    }

    /// Shows the empty figures and tables of a computation of this many stages.
    pub async fn begin(&self, results: Results, stages: usize) {
        *self.results() = results;
        *self.stage.borrow_mut() = (0, stages, String::new());
        self.pause().await;
    }

    pub fn results(&self) -> RefMut<'_, Results> {
        self.results.borrow_mut()
    }

    /// Adds a remark, unless it has been made.
    pub fn note(&self, note: String) {
        let notes = &mut self.results().notes;
        if !notes.contains(&note) {
            notes.push(note);
        }
    }

    /// Starts the next stage.
    pub async fn stage(&self, text: &str) {
        let (started, stages, _) = self.stage.take();
        *self.stage.borrow_mut() = (started + 1, stages, text.to_owned());
        self.advance(0.0, "");
        self.pause().await;
    }

    /// Reports the share of the stage that is done.
    pub fn advance(&self, share: f64, detail: &str) {
        let ((started, stages, text), mut progress) =
            (&*self.stage.borrow(), self.progress.borrow_mut());
        let fraction = (*started as f64 - 1.0 + share.clamp(0.0, 1.0)) / *stages as f64;
        progress.fraction = progress.fraction.max(fraction).min(1.0);
        progress.text = format!("{text}{detail}");
    }
}

type Work = Pin<Box<dyn Future<Output = Result<(), Error>>>>;

/// A computation in progress.
pub(crate) struct Job {
    /// The work left, or how it ended.
    work: Result<Work, Result<bool, Error>>,
    desk: Rc<Desk>,
    /// The desk has these only during a step.
    results: Results,
}

impl Job {
    /// Runs `work` up to its first pause.
    pub fn new(work: impl FnOnce(Rc<Desk>) -> Work) -> Result<Self, Error> {
        let desk = Rc::new(Desk::default());
        let mut job = Job {
            work: Ok(work(desk.clone())),
            desk,
            results: Results::default(),
        };
        job.step(&|| 0.0)?;
        Ok(job)
    }

    /// Does one step, and returns whether there is more to do.
    pub fn step(&mut self, clock: &dyn Fn() -> f64) -> Result<bool, Error> {
        let work = match &mut self.work {
            Ok(work) => work,
            Err(outcome) => return outcome.clone(),
        };
        std::mem::swap(&mut self.results, &mut self.desk.results());
        let start = clock();
        let state = work.as_mut().poll(&mut Context::from_waker(Waker::noop()));
        self.desk
            .elapsed
            .update(|elapsed| elapsed + (clock() - start));
        std::mem::swap(&mut self.results, &mut self.desk.results());
        let Poll::Ready(outcome) = state else {
            return Ok(true);
        };
        if outcome.is_ok() {
            let (fraction, text) = (1.0, "Done".to_owned());
            self.desk.progress.replace(Progress { fraction, text });
        }
        let outcome = outcome.map(|()| false);
        self.work = Err(outcome.clone());
        outcome
    }

    pub fn progress(&self) -> Progress {
        self.desk.progress.borrow().clone()
    }

    pub fn results(&self) -> &Results {
        &self.results
    }
}
