//! The results of a job on the page: figures, tables, galleries and notes.

use std::cell::RefCell;
use std::rc::Rc;

use pgd_core::engine::problem::Document;
use pgd_core::engine::results::Results;
use pgd_worker::jobs::wire::{self, Transcript};
use pgd_worker::panic;
use wasm_bindgen::prelude::*;
use web_sys::{Element, MessageEvent};

use super::{figure, gallery, table};
use crate::plot::{Pick, Plot, with_powers};
use crate::toast::toast;
use crate::{app, dom, host};

pub(super) const NOT_WRITTEN: &str = "The browser could not write the file";

/// Results, and where they came from.
#[derive(Default)]
struct Content {
    /// The latest results, without galleries.
    results: Results,
    transcript: Transcript,
    file: Document,
    link: String,
}

pub(super) struct Sheet {
    root: Element,
    name: &'static str,
    /// Shared with the plots, which look up the points that are clicked.
    content: Rc<RefCell<Content>>,
    figures: Vec<(Element, Plot)>,
    thumbnails: Vec<Plot>,
    /// Whether the results last shown were final.
    ended: bool,
}

/// Appends a figure with its heading and its line of explanation, and returns it.
pub(super) fn captioned(parent: &Element, title: &str, caption: &str) -> Element {
    let figure = dom::append_template(parent, "captioned-template");
    set_caption(&figure, title, caption);
    figure
}

fn set_caption(figure: &Element, title: &str, caption: &str) {
    dom::write(&dom::find(figure, "h3"), &with_powers(title));
    dom::write(&dom::find(figure, ".hint"), caption);
}

impl Sheet {
    pub fn new(root: &Element, name: &'static str) -> Self {
        Self {
            root: root.clone(),
            name,
            content: Rc::default(),
            figures: Vec::new(),
            thumbnails: Vec::new(),
            ended: false,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.content.borrow().link.is_empty()
    }

    /// One of the sheet's parts, emptied.
    fn cleared(&self, selector: &str) -> Element {
        let part = dom::find(&self.root, selector);
        part.set_text_content(None);
        part
    }

    /// Makes way for the results of another order. The plots stay, to be filled anew.
    pub fn begin(&mut self, file: &Document, link: &str) {
        let (file, link) = (file.clone(), link.to_owned());
        self.content.replace(Content {
            file,
            link,
            ..Content::default()
        });
        self.thumbnails.clear();
        for part in [".report-tables", ".report-galleries", ".report-notes"] {
            self.cleared(part);
        }
        self.cleared(".report-conclusion");
        dom::flag(&self.root, "data-results", true);
    }

    /// Shows what differs from the last results. Galleries are added to those before.
    pub fn show(&mut self, mut results: Results, message: JsValue, ended: bool) {
        let content = self.content.clone();
        let Content {
            file,
            results: old,
            link,
            transcript,
        } = &mut *content.borrow_mut();
        transcript.keep(message, &results);
        let restyled = std::mem::replace(&mut self.ended, ended) != ended;
        self.provide_figures(results.figures.len());
        for (index, (shown, (element, plot))) in
            results.figures.iter().zip(&self.figures).enumerate()
        {
            if restyled || old.figures.get(index) != Some(shown) {
                set_caption(element, &shown.title, &figure::caption(shown));
                plot.identify(&format!("{}-{}", self.name, shown.name), link);
                plot.show(figure::chart(shown, ended));
            }
        }
        if results.tables != old.tables {
            let parent = self.cleared(".report-tables");
            results
                .tables
                .iter()
                .for_each(|shown| table::append(&parent, shown));
        }
        if results.notes != old.notes {
            let parent = self.cleared(".report-notes");
            results
                .notes
                .iter()
                .for_each(|note| dom::write(&dom::append(&parent, "p", ""), &with_powers(note)));
        }
        for shown in &std::mem::take(&mut results.galleries) {
            gallery::append(
                &dom::find(&self.root, ".report-galleries"),
                shown,
                file,
                &mut self.thumbnails,
            );
        }
        *old = results;
    }

    /// Sets the last note apart, with its first sentence stressed: once a job has ended well, that
    /// is its conclusion.
    pub fn conclude(&self) {
        let Some(note) = dom::find(&self.root, ".report-notes").last_element_child() else {
            return;
        };
        note.remove();
        let text = note.text_content().unwrap_or_default();
        let (shown, rest) = text.split_at(text.find(". ").map_or(text.len(), |end| end + 1));
        let conclusion = self.cleared(".report-conclusion");
        dom::write(&dom::append(&conclusion, "strong", ""), shown);
        dom::write(&dom::append(&conclusion, "span", "hint"), rest);
    }

    fn provide_figures(&mut self, count: usize) {
        for (element, _) in self.figures.drain(count.min(self.figures.len())..) {
            element.remove();
        }
        for index in self.figures.len()..count {
            let element = captioned(&dom::find(&self.root, ".report-figures"), "", "");
            let plot = Plot::new(&dom::append(&element, "div", "canvas"), self.name);
            let content = self.content.clone();
            plot.on_click(move |pick| {
                let chosen = content.borrow().problem_at(index, pick);
                chosen.into_iter().for_each(open);
            });
            self.figures.push((element, plot));
        }
    }

    /// Offers the results as `csv` or as `json`. A worker writes them, since modes make them long.
    pub fn download(&self, format: &str) -> Result<(), JsValue> {
        let Content {
            transcript, link, ..
        } = &*self.content.borrow();
        let name = format!("pgd-{}.{format}", self.name);
        let media_type = if format == "csv" {
            "text/csv"
        } else {
            "application/json"
        };
        let answer =
            Closure::once_into_js(move |event: MessageEvent| match event.data().dyn_ref() {
                Some(bytes) => dom::download_array(&name, media_type, bytes),
                None => toast(&format!(
                    "{NOT_WRITTEN}{}",
                    host::bracketed(panic::cause(&event))
                )),
            });
        let worker = host::spawn_worker(wire::WRITER)?;
        worker.set_onmessage(Some(answer.unchecked_ref()));
        worker.set_onerror(Some(answer.unchecked_ref()));
        worker.post_message(&transcript.file_request(format, link))
    }
}

impl Content {
    /// The problem that a clicked point was computed from.
    fn problem_at(&self, figure: usize, pick: Pick) -> Option<Document> {
        let (series, index) = pick.point.filter(|_| pick.on_point)?;
        let point = self
            .results
            .figures
            .get(figure)?
            .series
            .get(series)?
            .points
            .get(index)?;
        let mut file = self.file.clone();
        for (key, value) in &point.settings {
            file.set(key, value).ok()?;
        }
        (!point.settings.is_empty()).then_some(file)
    }
}

/// Solves `problem` in the main view. Back returns to the report.
fn open(problem: Document) {
    let mut view = app::read(|state| state.view.clone());
    (view.tab, view.rank, view.pace) = Default::default();
    app::open_in(problem, view);
    dom::window().scroll_to_with_x_and_y(0.0, 0.0);
}
