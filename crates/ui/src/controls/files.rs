//! Opening, dropping, pasting and saving problem files.

use js_sys::Uint8Array;
use pgd_core::engine::export::file_stem;
use pgd_core::engine::problem::{Document, Error, FILE_LIMIT};
use pgd_formula::excerpt;
use wasm_bindgen::JsCast;
use web_sys::{DataTransfer, DragEvent, Event, File, FileReader, HtmlInputElement};

use crate::app::{self, Fault, Tab};
use crate::dom;
use crate::toast::toast;

thread_local! {
    /// The reader of the file chosen last, with that file's name.
    static READING: std::cell::RefCell<Option<(FileReader, String)>> = Default::default();
    static ON_READ: js_sys::Function = crate::timer::callback(finish_reading);
}

pub(super) fn mount() {
    let chooser: HtmlInputElement = dom::get_as("file");
    dom::click("open-file", || {
        dom::get_as::<HtmlInputElement>("file").click()
    });
    dom::on(&chooser.clone(), "change", move |_| {
        read(chooser.files().and_then(|files| files.get(0)));
        // So that the same file can be chosen again after it was edited.
        chooser.set_value("");
    });
    dom::click("save-file", || {
        let file = app::read(|state| state.file.clone());
        let name = file_stem(&file) + ".json";
        dom::download(&name, "application/json", file.to_json().as_bytes());
    });

    let body = dom::body();
    let dropping = |over| dom::flag(&dom::body(), "data-dropping", over);
    dom::on(&body, "dragover", move |event| {
        dropping(carried(&event).is_some())
    });
    dom::on(&body, "dragleave", move |_| dropping(false));
    dom::on(&body, "drop", move |event| {
        dropping(false);
        read(carried(&event).and_then(|data| data.files()?.get(0)));
    });
}

/// Claims a drag if it carries files. Dragged text is left to the browser.
fn carried(event: &Event) -> Option<DataTransfer> {
    let data = event.unchecked_ref::<DragEvent>().data_transfer()?;
    data.types().includes(&"Files".into(), 0).then(|| {
        event.prevent_default();
        data
    })
}

fn refuse(name: &str, cause: &dyn std::fmt::Display) {
    let message = format!("{} was not opened: {cause}", excerpt(name));
    // The studies hide the place where faults are shown, and need not stop for this one.
    match app::read(|state| state.view.tab == Tab::Studies) {
        true => toast(&message),
        false => app::fail(Fault::refusal(None, message)),
    }
}

fn read(file: Option<File>) {
    let Some((file, reader)) = file.zip(FileReader::new().ok()) else {
        return;
    };
    if let Some((earlier, _)) = READING.take() {
        earlier.set_onloadend(None);
    }
    if file.size() > FILE_LIMIT as f64 {
        return refuse(&file.name(), &Error::TooLarge);
    }
    ON_READ.with(|listener| reader.set_onloadend(Some(listener)));
    let started = reader.read_as_array_buffer(&file);
    READING.set(Some((reader, file.name())));
    if started.is_err() {
        finish_reading();
    }
}

fn finish_reading() {
    let Some((reader, name)) = READING.take() else {
        return;
    };
    let Some(buffer) = reader.result().ok().filter(|buffer| buffer.is_object()) else {
        return refuse(&name, &"the browser could not read it");
    };
    open(&name, &Uint8Array::new(&buffer).to_vec());
}

fn open(name: &str, bytes: &[u8]) {
    match Document::read_guessing(bytes) {
        Ok((file, notice)) => {
            app::open_problem(file);
            if let Some(notice) = notice {
                toast(&format!("{}: {notice}.", excerpt(name)));
            }
        }
        Err(error) => refuse(name, &error),
    }
}

/// Opens the clipboard's problem, as text or as a file. Says whether it held one.
pub(super) fn open_pasted(clipboard: &DataTransfer, text: &str) -> bool {
    // No formula or title has both braces and the name of a section with its colon.
    let has_section = |name: &str| {
        let follows = |rest: &str| {
            rest.trim_start_matches(['"', '\'', '”', ' '])
                .starts_with(':')
        };
        text.split(name).skip(1).any(follows)
    };
    if text.contains('{') && ["domain", "equation", "mesh"].into_iter().any(has_section) {
        super::fields::finish_typing();
        open("The pasted problem", text.as_bytes());
        return true;
    }
    // Copied cells and pictures also come as a file, which is an image.
    let file = clipboard.files().and_then(|files| files.get(0));
    let file = file.filter(|file| !file.type_().starts_with("image/"));
    file.map(|file| read(Some(file))).is_some()
}
