//! Decides when plots are painted: at most once a frame, and only if something changed.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use js_sys::{Array, Function, Promise, Reflect};
use wasm_bindgen::prelude::*;
use web_sys::{MediaQueryList, MutationObserver, MutationObserverInit, ResizeObserver};

use super::surface::Surface;
use crate::dom;

/// Once a frame has painted for this many milliseconds, the other plots wait for the next.
const BUDGET: f64 = 10.0;

thread_local! {
    static SCHEDULE: Schedule = Schedule::new();
}

struct Schedule {
    /// Every live plot, the one that has waited longest first.
    surfaces: RefCell<Vec<Rc<Surface>>>,
    requested: Cell<bool>,
    /// Whether the last frame was left unpainted.
    skipped: Cell<bool>,
    on_frame: Function,
    on_change: Function,
    sizes: Option<ResizeObserver>,
    /// The pixel ratio, and a query that fires when it ends, as on a move to another screen.
    density: RefCell<(f64, Option<MediaQueryList>)>,
}

fn function(call: fn()) -> Function {
    Closure::<dyn FnMut()>::new(call)
        .into_js_value()
        .unchecked_into()
}

impl Schedule {
    fn new() -> Self {
        let on_change = function(request);
        let document = dom::document();
        // Themes and presentation mode are attributes of these two elements.
        if let Ok(observer) = MutationObserver::new(&on_change) {
            let options = MutationObserverInit::new();
            options.set_attributes(true);
            for element in document
                .document_element()
                .into_iter()
                .chain([dom::body().into()])
            {
                let _ = observer.observe_with_options(&element, &options);
            }
        }
        repaint_when_fonts_arrive();
        Self {
            surfaces: RefCell::default(),
            requested: Cell::new(false),
            skipped: Cell::new(false),
            on_frame: function(|| SCHEDULE.with(Self::paint)),
            sizes: ResizeObserver::new(&on_change).ok(),
            on_change,
            density: RefCell::default(),
        }
    }

    fn paint(&self) {
        self.requested.set(false);
        // Painting an overtaken result would hold up the first mode of the new one. Only every
        // other frame is given up, so that the plots still move under a steady drag.
        let skip = !self.skipped.get() && dom::body().has_attribute("data-outdated");
        self.skipped.set(skip);
        if skip {
            return request();
        }
        self.follow_density();
        // All measuring comes before all painting, so that the browser lays the page out once.
        let surfaces = self.surfaces.borrow().clone();
        let due: Vec<_> = surfaces
            .iter()
            .filter_map(|surface| Some((surface, surface.due()?)))
            .collect();
        let start = js_sys::Date::now();
        for (surface, look) in due {
            if js_sys::Date::now() - start > BUDGET {
                return request();
            }
            surface.paint(look);
            let mut surfaces = self.surfaces.borrow_mut();
            surfaces.retain(|other| !Rc::ptr_eq(other, surface));
            surfaces.push(surface.clone());
        }
    }

    fn follow_density(&self) {
        let ratio = dom::window().device_pixel_ratio();
        let mut density = self.density.borrow_mut();
        if density.0 != ratio {
            let query = dom::window()
                .match_media(&format!("(resolution: {ratio}dppx)"))
                .ok()
                .flatten();
            density.1.iter().for_each(|old| old.set_onchange(None));
            query
                .iter()
                .for_each(|new| new.set_onchange(Some(&self.on_change)));
            *density = (ratio, query);
        }
    }
}

/// Has every plot checked on the next frame.
pub(super) fn request() {
    SCHEDULE.with(|schedule| {
        if !schedule.requested.replace(true) {
            let _ = dom::window().request_animation_frame(&schedule.on_frame);
        }
    });
}

/// A canvas keeps the fallback font until it is painted again. Safari never fires `loadingdone`,
/// so each font is asked for its own promise.
fn repaint_when_fonts_arrive() {
    #[wasm_bindgen]
    extern "C" {
        type FontFace;
        #[wasm_bindgen(method)]
        fn load(face: &FontFace) -> Promise;
    }
    let Ok(fonts) = Reflect::get(&dom::document(), &"fonts".into()) else {
        return;
    };
    let repaint = Closure::<dyn FnMut(JsValue)>::new(|_| repaint_all());
    for face in Array::from(&fonts) {
        let loaded = face.unchecked_ref::<FontFace>().load();
        let _ = loaded.then2(&repaint, &repaint);
    }
    repaint.forget();
}

fn repaint_all() {
    SCHEDULE.with(|schedule| {
        schedule
            .surfaces
            .borrow()
            .iter()
            .for_each(|surface| drop(surface.painted.take()))
    });
    request();
}

/// Keeps `surface` painted until it is removed.
pub(super) fn add(surface: &Rc<Surface>) {
    SCHEDULE.with(|schedule| {
        schedule.surfaces.borrow_mut().push(surface.clone());
        schedule
            .sizes
            .iter()
            .for_each(|sizes| sizes.observe(&surface.root));
    });
}

pub(super) fn remove(surface: &Rc<Surface>) {
    SCHEDULE.with(|schedule| {
        schedule
            .surfaces
            .borrow_mut()
            .retain(|other| !Rc::ptr_eq(other, surface));
        schedule
            .sizes
            .iter()
            .for_each(|sizes| sizes.unobserve(&surface.root));
    });
}
