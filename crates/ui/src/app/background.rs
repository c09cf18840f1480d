//! Work that nobody waits for. Its worker takes a short turn each time it is told to, and it is
//! told to only while the solver rests, so that it never slows the solve on screen.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use pgd_worker::message::Pace;
use pgd_worker::panic;
use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent, Worker};

use super::measuring::REST;
use super::{Change, State, Status, read, watch};
use crate::timer::Timer;
use crate::{dom, host};

thread_local! {
    /// Whether the solver has been idle for [`REST`].
    static RESTED: Cell<bool> = const { Cell::new(false) };
    static WAITING: RefCell<Vec<Weak<Background>>> = RefCell::default();
    static WAIT: Timer = Timer::new(resume);
}

/// Takes the worker's answer to a turn, or the cause of its death. It drops a job that has ended.
type OnAnswer = fn(Result<JsValue, String>);

/// A job in the background. Dropping it ends it.
pub(crate) struct Background {
    entry: &'static str,
    request: JsValue,
    is_wanted: fn() -> bool,
    on_answer: OnAnswer,
    /// It starts with the first turn, so a job that is replaced at once costs nothing.
    worker: RefCell<Option<Worker>>,
    listener: Closure<dyn Fn(Event)>,
}

pub(super) fn mount() {
    watch(Change::STATUS, |state| {
        if !in_slow_motion(state) {
            RESTED.set(false);
            WAIT.with(|wait| wait.start(REST));
        }
    });
}

fn in_slow_motion(state: &State) -> bool {
    state.view.pace == Some(Pace::Slow)
}

fn resume() {
    RESTED.set(read(|state| {
        state.status != Status::Solving || in_slow_motion(state)
    }));
    for job in WAITING.take().iter().filter_map(Weak::upgrade) {
        job.take_turn();
    }
}

impl Background {
    /// Gives `request` to the worker that runs `entry`. The job also waits while `is_wanted` says
    /// no. `on_answer` is never called before this returns.
    pub fn start(
        entry: &'static str,
        request: JsValue,
        is_wanted: fn() -> bool,
        on_answer: OnAnswer,
    ) -> Rc<Self> {
        let job = Rc::new_cyclic(|job: &Weak<Self>| {
            let job = job.clone();
            Self {
                entry,
                request,
                is_wanted,
                on_answer,
                worker: RefCell::default(),
                listener: Closure::new(move |event| hear(&job, event)),
            }
        });
        job.wait();
        job
    }

    fn wait(self: &Rc<Self>) {
        WAITING.with_borrow_mut(|waiting| {
            waiting.retain(|job| job.strong_count() > 0);
            waiting.push(Rc::downgrade(self));
        });
        WAIT.with(|wait| wait.start(REST));
    }

    fn take_turn(self: &Rc<Self>) {
        // Jobs on request come first too: some of them measure times.
        let is_free = RESTED.get() && dom::all("[data-job=running]").is_empty();
        if !(is_free && (self.is_wanted)()) {
            self.wait();
        } else if self.post().is_err() {
            (self.on_answer)(Err("the browser would not start a worker".to_owned()));
        }
    }

    fn post(&self) -> Result<(), JsValue> {
        if let Some(worker) = &*self.worker.borrow() {
            return worker.post_message(&JsValue::NULL);
        }
        let worker = host::spawn_worker(self.entry)?;
        let listener = self.listener.as_ref().unchecked_ref();
        worker.set_onmessage(Some(listener));
        worker.set_onerror(Some(listener));
        self.worker.replace(Some(worker.clone()));
        worker.post_message(&self.request)
    }
}

fn hear(job: &Weak<Background>, event: Event) {
    let answer = match event.dyn_ref::<MessageEvent>() {
        Some(message) => Ok(message.data()),
        None => {
            event.prevent_default();
            let cause = host::bracketed(panic::cause(&event));
            Err(format!("the computation stopped unexpectedly{cause}"))
        }
    };
    if let Some(on_answer) = job.upgrade().map(|job| job.on_answer) {
        on_answer(answer);
    }
    if let Some(job) = job.upgrade() {
        job.take_turn();
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        self.worker.take().inspect(host::end_worker);
    }
}
