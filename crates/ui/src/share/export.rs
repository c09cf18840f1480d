//! The Export dialog: the result on screen as data files.

use std::cell::RefCell;

use js_sys::Function;
use pgd_core::engine::export::{FRAMES, file_stem, for_spreadsheets, history_csv};
use pgd_core::engine::link::Link;
use pgd_worker::export::{self, Format};
use pgd_worker::panic;
use wasm_bindgen::prelude::*;
use web_sys::{Event, HtmlInputElement, MessageEvent, Worker};

use crate::app::{self, Change, Run, State};
use crate::toast::toast;
use crate::{dom, host};

/// A file that a worker is writing.
struct Job {
    worker: Worker,
    name: String,
}

thread_local! {
    static JOB: RefCell<Option<Job>> = const { RefCell::new(None) };
    static ON_ANSWER: Function = Closure::<dyn Fn(Event)>::new(on_answer).into_js_value().unchecked_into();
}

const WORKER_FAILED: &str = "the browser could not run the export";

pub(super) fn mount() {
    super::mount_dialog(
        "open-export",
        "export-dialog",
        Change::RUN | Change::STATUS,
        fill,
    );
    frames_box().set_value(&FRAMES.to_string());
    dom::click("export-csv", || {
        with_run(|run| {
            let (name, csv) = (
                name(run, "history.csv"),
                history_csv(&run.history, &link(run)),
            );
            dom::download(&name, "text/csv", for_spreadsheets(&csv).as_bytes());
            report_saved(&name);
        });
    });
    dom::click("export-npz", || start(Format::Npz, "modes.npz"));
    dom::click("export-vtk", || match frames_box().value().trim().parse() {
        Ok(frames) => start(Format::Vtk { frames }, "vtk.zip"),
        Err(_) => report_failure("the number of frames must be a whole number"),
    });
}

fn frames_box() -> HtmlInputElement {
    dom::get_as("export-frames")
}

fn fill(state: &State) {
    let run = state.current_run();
    for button in dom::all(".export > button") {
        dom::flag(&button, "disabled", run.is_none());
    }
    let note = match run {
        None => "There is no result yet for the problem as it now stands.",
        Some(run) if run.stop.is_none() => "The run is not finished. Files hold the modes so far.",
        Some(_) => "",
    };
    dom::text("export-note", note);
    dom::show("export-note", !note.is_empty());
}

fn with_run(action: impl FnOnce(&Run)) {
    app::read(|state| state.current_run().map(action));
}

fn name(run: &Run, ending: &str) -> String {
    format!("{}-{ending}", file_stem(&run.file))
}

fn link(run: &Run) -> String {
    app::url(&Link::new(run.file.clone()).fragment())
}

/// Has a new worker write the file. One that is still at work on another is ended.
fn start(format: Format, ending: &str) {
    with_run(|run| {
        end_job();
        let Ok(worker) = host::spawn_worker(export::ENTRY) else {
            return report_failure(WORKER_FAILED);
        };
        ON_ANSWER.with(|listener| {
            worker.set_onmessage(Some(listener));
            worker.set_onerror(Some(listener));
        });
        export::post_request(&worker, format, &run.solution, &link(run));
        let name = name(run, ending);
        dom::text("export-status", &format!("Writing {name}…"));
        JOB.set(Some(Job { worker, name }));
    });
}

/// Ends the worker, which frees its memory, and returns the name of its file.
fn end_job() -> Option<String> {
    let Job { worker, name } = JOB.take()?;
    host::end_worker(&worker);
    Some(name)
}

fn on_answer(event: Event) {
    event.prevent_default();
    let Some(name) = end_job() else { return };
    match event
        .dyn_ref()
        .map(|event: &MessageEvent| export::read_answer(event.data()))
    {
        Some(Ok(bytes)) => {
            dom::download_array(&name, "application/octet-stream", &bytes);
            report_saved(&name);
        }
        Some(Err(cause)) => report_failure(&cause),
        None => {
            let guess = "; it may be short of memory";
            let cause = host::bracketed_or_guessed(panic::cause(&event), guess);
            report_failure(&format!("{WORKER_FAILED}{cause}"))
        }
    }
}

fn report_saved(name: &str) {
    dom::text("export-status", &format!("Downloaded {name}."));
}

fn report_failure(cause: &str) {
    let text = format!("No file was written: {cause}.");
    dom::text("export-status", &text);
    if !dom::get("export-dialog").has_attribute("open") {
        toast(&text);
    }
}
