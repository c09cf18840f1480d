//! The browser's side of the solver's worker: its entry point, and its messages as JavaScript values.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use js_sys::{Array, Float64Array};
use pgd_core::engine::solution::{Mode, Solution};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageChannel, MessageEvent};

use crate::liveness::LivenessLock;
use crate::message::{News, Reply, Request, Vectors};
use crate::runner::{Next, Runner};

/// The name of the export that a worker must run to become the solver.
pub const ENTRY: &str = "run_solver";

/// A request, ready to post.
pub fn write_request(request: &Request) -> JsValue {
    serde_wasm_bindgen::to_value(request).unwrap()
}

/// A message from the worker.
pub enum Message {
    /// The means to learn of its death. It comes once, at most.
    LivenessLock(LivenessLock),
    /// News of a run.
    Reply(Envelope),
}

impl Message {
    /// Reads the data of a message event.
    pub fn read(data: JsValue) -> Message {
        if let Some(name) = data.as_string() {
            return Message::LivenessLock(LivenessLock(name));
        }
        let parts: Array = data.unchecked_into();
        Message::Reply(Envelope {
            reply: serde_wasm_bindgen::from_value(parts.get(0)).unwrap(),
            packed: parts.get(1),
        })
    }
}

/// A reply as it arrived. The vectors stay in JavaScript's memory until they are wanted.
pub struct Envelope {
    /// The reply, without its vectors.
    pub reply: Reply,
    packed: JsValue,
}

impl Envelope {
    /// The news, with its vectors.
    pub fn open(self) -> News {
        let mut news = self.reply.news;
        if let News::Progress(progress) = &mut news {
            progress.vectors = unpack(self.packed.unchecked_ref());
        }
        news
    }
}

/// The vectors as one array, which can be transferred.
fn pack(vectors: &Vectors) -> Float64Array {
    let packed = Float64Array::new_with_length(vectors.packed_length() as u32);
    let mut end = 0;
    vectors.pack(|values| {
        let start = end;
        end += values.len() as u32;
        packed.subarray(start, end).copy_from(values);
    });
    packed
}

/// The inverse of [`pack`].
fn unpack(packed: &Float64Array) -> Vectors {
    let mut end = 0;
    Vectors::unpack(&mut |length| {
        end += length as u32;
        packed.subarray(end - length as u32, end).to_vec()
    })
}

/// A solution for another worker. The buffers of its modes are added to `transfer`.
pub(crate) fn write_solution(solution: &Solution, transfer: &Array) -> JsValue {
    let copy = |values: &[f64]| {
        let array = Float64Array::from(values);
        transfer.push(&array.buffer());
        array
    };
    let write =
        |mode: &Mode| Array::of3(&mode.weight.into(), &copy(&mode.space), &copy(&mode.time));
    let list = |modes: &[Mode]| modes.iter().map(write).collect::<Array>();
    let mesh = serde_wasm_bindgen::to_value(&solution.mesh).unwrap();
    Array::of3(&mesh, &list(&solution.lifting), &list(&solution.modes)).into()
}

/// The inverse of [`write_solution`].
pub(crate) fn read_solution(data: JsValue) -> Solution {
    let values = |array: JsValue| array.unchecked_into::<Float64Array>().to_vec();
    let read = |mode: JsValue| {
        let parts: Array = mode.unchecked_into();
        Mode {
            weight: parts.get(0).as_f64().unwrap(),
            space: values(parts.get(1)),
            time: values(parts.get(2)),
        }
    };
    let list = |modes: JsValue| modes.unchecked_into::<Array>().iter().map(read).collect();
    let parts: Array = data.unchecked_into();
    Solution {
        mesh: serde_wasm_bindgen::from_value(parts.get(0)).unwrap(),
        lifting: list(parts.get(1)),
        modes: list(parts.get(2)),
    }
}

fn post(scope: &DedicatedWorkerGlobalScope, reply: Reply) {
    let parts = Array::of1(&serde_wasm_bindgen::to_value(&reply).unwrap());
    let transfer = Array::new();
    if let News::Progress(progress) = &reply.news {
        let packed = pack(&progress.vectors);
        parts.push(&packed);
        transfer.push(&packed.buffer());
    }
    (scope.post_message_with_transfer(&parts, &transfer)).unwrap();
}

/// Makes this worker the solver.
///
/// Turns are chained through a message channel, which lets requests in between them without the
/// 4 ms that browsers add to nested timers. Each request starts a new chain and ends the old one.
#[wasm_bindgen]
pub fn run_solver() {
    crate::panic::throw_text();
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let performance = scope.performance().unwrap();
    let channel = MessageChannel::new().unwrap();
    let runner = Rc::new(RefCell::new(Runner::default()));
    let chain = Rc::new(Cell::new(0_u32));

    let port = channel.port2();
    let wake = Closure::<dyn Fn(JsValue)>::new(move |chain: JsValue| {
        port.post_message(&chain).unwrap();
    });
    let wake: js_sys::Function = wake.into_js_value().unchecked_into();

    let on_request = Closure::<dyn Fn(MessageEvent)>::new({
        let (runner, chain, port) = (runner.clone(), chain.clone(), channel.port2());
        move |event: MessageEvent| {
            let request = serde_wasm_bindgen::from_value(event.data()).unwrap();
            runner.borrow_mut().receive(request);
            chain.set(chain.get().wrapping_add(1));
            port.post_message(&chain.get().into()).unwrap();
        }
    });
    scope.set_onmessage(Some(on_request.into_js_value().unchecked_ref()));
    let page = scope.clone();
    LivenessLock::hold(move |LivenessLock(name)| page.post_message(&name.into()).unwrap());

    let inbox = channel.port1();
    let on_turn = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
        if event.data().as_f64() != Some(chain.get().into()) {
            return;
        }
        let clock = || performance.now() / 1e3;
        let next = (runner.borrow_mut()).turn(&clock, &mut |reply| post(&scope, reply));
        match next {
            Next::Now => channel.port2().post_message(&event.data()).unwrap(),
            Next::After(seconds) => {
                let wake = wake.bind1(&JsValue::NULL, &event.data());
                let delay = (seconds * 1e3) as i32;
                let timer = scope.set_timeout_with_callback_and_timeout_and_arguments_0(
                    wake.unchecked_ref(),
                    delay,
                );
                timer.unwrap();
            }
            Next::Idle => {}
        }
    });
    inbox.set_onmessage(Some(on_turn.into_js_value().unchecked_ref()));
}
