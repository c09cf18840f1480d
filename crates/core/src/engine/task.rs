//! Long computations that advance a step at a time, so that they can report and be dropped.
//!
//! Each is written as an `async` function, only so that it can read as the plain loops that it is.
//! It awaits [`pause`] wherever a step may end. Nothing waits, and there is no executor.

use std::cell::RefCell;
use std::pin::{Pin, pin};
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use serde::{Deserialize, Serialize};

use super::mesh::TimeMesh;

/// Ends the present step.
pub(crate) async fn pause() {
    let mut paused = false;
    let poll = |_: &mut Context| match std::mem::replace(&mut paused, true) {
        true => Poll::Ready(()),
        false => Poll::Pending,
    };
    std::future::poll_fn(poll).await;
}

/// Takes all the steps of `work` at once.
pub(crate) fn finish<T>(work: impl Future<Output = T>) -> T {
    let mut work = pin!(work);
    loop {
        if let Poll::Ready(outcome) = work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return outcome;
        }
    }
}

/// What a task is busy with.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Activity {
    /// Checking that the formulas are finite, and the diffusion positive.
    #[default]
    Checking,
    /// Separating and integrating the formula with this dotted path.
    Separating(String),
    /// Building the discrete system.
    Assembling,
    /// Measuring how much solutions can grow.
    Growth,
    /// Placing the time cells, which are now these.
    Placing(TimeMesh),
    /// Time stepping, to measure the error from the rank and the time cells.
    Stepping,
    /// Time stepping on another mesh, to measure the error from the space mesh.
    Refining,
}

/// How far a task has come.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Status {
    /// What it is busy with.
    pub activity: Activity,
    /// The share of that activity that is done, from 0 to 1.
    pub share: f64,
}

/// Where a task writes its status. The default one is read by nobody.
#[derive(Clone, Default)]
pub(crate) struct Reporter(Rc<RefCell<Status>>);

impl Reporter {
    /// Announces the next activity, and ends the step.
    pub async fn begin(&self, activity: Activity) {
        let share = 0.0;
        self.0.replace(Status { activity, share });
        pause().await;
    }

    /// Reports the share of the activity that is done, and ends the step.
    pub async fn advance(&self, share: f64) {
        let earlier = self.0.borrow().share;
        self.0.borrow_mut().share = share.max(earlier).min(1.0);
        pause().await;
    }
}

/// A computation in progress. Dropping it cancels it.
pub struct Task<T> {
    work: Pin<Box<dyn Future<Output = T>>>,
    reporter: Reporter,
}

impl<T> Task<T> {
    pub(crate) fn new(work: impl AsyncFnOnce(&Reporter) -> T + 'static) -> Self {
        let reporter = Reporter::default();
        let own = reporter.clone();
        Self {
            work: Box::pin(async move { work(&own).await }),
            reporter,
        }
    }

    /// Does a little work, and returns the outcome if that was the last.
    ///
    /// # Panics
    /// If the outcome has been returned already.
    pub fn step(&mut self) -> Option<T> {
        let mut context = Context::from_waker(Waker::noop());
        match self.work.as_mut().poll(&mut context) {
            Poll::Ready(outcome) => Some(outcome),
            Poll::Pending => None,
        }
    }

    /// Takes all the remaining steps, as steps of the computation that awaits this.
    pub(crate) async fn join(self) -> T {
        self.work.await
    }

    /// Takes all the remaining steps.
    pub fn finish(self) -> T {
        finish(self.work)
    }

    /// How far the work has come.
    pub fn status(&self) -> Status {
        self.reporter.0.borrow().clone()
    }
}
