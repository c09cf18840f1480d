//! Writes a solution as a data file, in a worker of its own. One worker serves one request.

use js_sys::{Array, Uint8Array};
use pgd_core::engine::export::{npz, vtk_zip};
use pgd_core::engine::solution::Solution;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent, Worker};

use crate::wire;

/// The name of the export that a worker must run to write a file.
pub const ENTRY: &str = "run_export";

/// The kind of file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    /// The modes, for NumPy.
    Npz,
    /// The solution as a zipped time series, for ParaView.
    Vtk {
        /// The number of times.
        frames: u32,
    },
}

/// Asks `worker` for a file of `solution` that carries `link`.
pub fn post_request(worker: &Worker, format: Format, solution: &Solution, link: &str) {
    let frames = match format {
        Format::Npz => JsValue::NULL,
        Format::Vtk { frames } => frames.into(),
    };
    let transfer = Array::new();
    let solution = wire::write_solution(solution, &transfer);
    let parts = Array::of3(&solution, &link.into(), &frames);
    (worker.post_message_with_transfer(&parts, &transfer)).unwrap();
}

/// Reads the worker's message: the file, or why there is none.
pub fn read_answer(data: JsValue) -> Result<Uint8Array, String> {
    data.dyn_into()
        .map_err(|cause| cause.as_string().unwrap_or_default())
}

fn write(parts: Array) -> Result<Vec<u8>, pgd_core::engine::export::Error> {
    let solution = wire::read_solution(parts.get(0));
    let link = parts.get(1).as_string().unwrap_or_default();
    match parts.get(2).as_f64() {
        None => npz(&solution, &link),
        Some(frames) => vtk_zip(&solution, &link, frames as usize),
    }
}

/// Makes this worker a writer of files.
pub fn run_export() {
    crate::panic::throw_text();
    let scope = || js_sys::global().unchecked_into::<DedicatedWorkerGlobalScope>();
    let on_request = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
        let posted = match write(event.data().unchecked_into()) {
            Ok(bytes) => {
                let file = Uint8Array::from(&*bytes);
                scope().post_message_with_transfer(&file, &Array::of1(&file.buffer()))
            }
            Err(error) => scope().post_message(&error.to_string().into()),
        };
        posted.unwrap();
    });
    scope().set_onmessage(Some(on_request.into_js_value().unchecked_ref()));
}
