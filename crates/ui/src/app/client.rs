//! Owns the solver's worker, and replaces it when it dies or is too busy to listen.

use std::cell::{Cell, RefCell};

use js_sys::Function;
use pgd_worker::message::{News, Request};
use pgd_worker::panic;
use pgd_worker::wire::{self, Envelope, Message};
use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent, Worker};

use crate::host;
use crate::timer::Timer;

/// Milliseconds that a new problem waits for the worker to finish a step of the old one.
const PATIENCE: i32 = 250;

#[derive(Default)]
struct Client {
    worker: Option<Worker>,
    /// Whether the worker has begun any problem. One that has not is starting, not stuck.
    has_begun: bool,
    /// The latest problem and the requests since, until the worker has begun it.
    unanswered: Vec<Request>,
}

/// Takes a reply of the worker.
type OnReply = fn(Envelope);
/// Takes the cause of the worker's death, if that is known.
type OnDeath = fn(Option<String>);

thread_local! {
    static ON_REPLY: Cell<OnReply> = const { Cell::new(drop) };
    static ON_DEATH: Cell<OnDeath> = const { Cell::new(drop) };
    static CLIENT: RefCell<Client> = RefCell::default();
    static WATCHDOG: Timer = Timer::new(replace_stuck_worker);
    static ON_MESSAGE: Function = listener(|event| on_message(event.unchecked_into()));
    static ON_ERROR: Function = listener(|event| {
        event.prevent_default();
        on_death(panic::cause(&event));
    });
}

/// A plain function, as a listener to events. It is never freed: make it once.
pub(super) fn listener(function: fn(Event)) -> Function {
    let closure = Closure::<dyn Fn(Event)>::new(function);
    closure.into_js_value().unchecked_into()
}

/// Says who hears from the worker.
pub(super) fn connect(on_reply: OnReply, on_death: OnDeath) {
    ON_REPLY.set(on_reply);
    ON_DEATH.set(on_death);
}

pub(super) fn send(request: Request) {
    let sent = CLIENT.with_borrow_mut(|client| client.send(request));
    if sent.is_err() {
        ON_DEATH.get()(None);
    }
}

impl Client {
    fn send(&mut self, request: Request) -> Result<(), JsValue> {
        let (begins, waiting) = (request.problem.is_some(), !self.unanswered.is_empty());
        if begins && self.worker.is_none() {
            let worker = host::spawn_worker(wire::ENTRY)?;
            ON_MESSAGE.with(|listener| worker.set_onmessage(Some(listener)));
            ON_ERROR.with(|listener| worker.set_onerror(Some(listener)));
            self.worker = Some(worker);
        }
        if let Some(worker) = &self.worker {
            worker.post_message(&wire::write_request(&request))?;
        }
        if begins {
            self.unanswered.clear();
        }
        if begins || waiting {
            self.unanswered.push(request);
        }
        if begins && !waiting && self.has_begun {
            WATCHDOG.with(|watchdog| watchdog.start(PATIENCE));
        }
        Ok(())
    }

    fn began(&mut self, revision: u32) {
        self.has_begun = true;
        if self
            .unanswered
            .first()
            .is_some_and(|latest| latest.revision != revision)
        {
            WATCHDOG.with(|watchdog| watchdog.start(PATIENCE));
        } else {
            self.unanswered.clear();
            WATCHDOG.with(Timer::cancel);
        }
    }

    /// Ends the worker, and returns the requests that it has not answered.
    fn dismiss(&mut self) -> Vec<Request> {
        WATCHDOG.with(Timer::cancel);
        let old = std::mem::take(self);
        if let Some(worker) = old.worker {
            host::end_worker(&worker);
        }
        old.unanswered
    }
}

fn replace_stuck_worker() {
    (CLIENT.with_borrow_mut(Client::dismiss).into_iter()).for_each(send);
}

fn on_message(event: MessageEvent) {
    match Message::read(event.data()) {
        Message::Reply(envelope) => {
            if matches!(envelope.reply.news, News::Started) {
                CLIENT.with_borrow_mut(|client| client.began(envelope.reply.revision));
            }
            ON_REPLY.get()(envelope);
        }
        Message::LivenessLock(lock) => {
            let worker = CLIENT.with_borrow(|client| client.worker.clone());
            lock.on_death(move || {
                if CLIENT.with_borrow(|client| client.worker == worker) {
                    on_death(None);
                }
            });
        }
    }
}

fn on_death(cause: Option<String>) {
    CLIENT.with_borrow_mut(Client::dismiss);
    ON_DEATH.get()(cause);
}
