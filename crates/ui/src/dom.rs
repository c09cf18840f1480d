//! Short forms of the DOM calls that the page makes everywhere.
//!
//! The markup is the page's own, so a missing element is a bug and panics.

use wasm_bindgen::prelude::*;
use web_sys::{
    Blob, BlobPropertyBag, Document, Element, Event, EventTarget, HtmlElement, HtmlInputElement,
    HtmlTemplateElement, KeyboardEvent, Url, Window,
};

/// The window.
pub fn window() -> Window {
    web_sys::window().unwrap()
}

/// The document.
pub fn document() -> Document {
    window().document().unwrap()
}

/// The document's body.
pub fn body() -> HtmlElement {
    document().body().unwrap()
}

/// The element with this id.
pub fn get(id: &str) -> Element {
    let found = document().get_element_by_id(id);
    found.unwrap_or_else(|| panic!("the page has no element #{id}"))
}

/// The element with this id, as the type that the markup gives it.
pub fn get_as<T: JsCast>(id: &str) -> T {
    get(id).unchecked_into()
}

/// The first match of `selector` inside `parent`.
pub fn find(parent: &Element, selector: &str) -> Element {
    let found = parent.query_selector(selector).ok().flatten();
    found.unwrap_or_else(|| panic!("the page has no element {selector}"))
}

/// Every match of `selector` inside `parent`.
pub fn find_all(parent: &Element, selector: &str) -> Vec<Element> {
    let nodes = parent.query_selector_all(selector).expect(selector);
    let nodes = (0..nodes.length()).filter_map(|index| nodes.item(index));
    nodes.map(JsCast::unchecked_into).collect()
}

/// Every match of `selector` in the page.
pub fn all(selector: &str) -> Vec<Element> {
    find_all(&body(), selector)
}

/// The event's target, or its nearest ancestor, that matches `selector`.
pub fn closest(event: &Event, selector: &str) -> Option<Element> {
    let target: Element = event.target()?.dyn_into().ok()?;
    target.closest(selector).ok()?
}

/// A new last child of `parent`. An empty `class` gives it none.
pub fn append(parent: &Element, tag: &str, class: &str) -> Element {
    let child = document().create_element(tag).unwrap();
    attribute(&child, "class", (!class.is_empty()).then_some(class));
    parent.append_child(&child).unwrap();
    child
}

/// A new last child of `parent`: a copy of the element in the `<template>` with this id.
pub fn append_template(parent: &Element, id: &str) -> Element {
    let content = get_as::<HtmlTemplateElement>(id).content();
    let original = content.first_element_child().unwrap();
    let copy = original.clone_node_with_deep(true).unwrap();
    parent.append_child(&copy).unwrap().unchecked_into()
}

/// Sets an element's text. Unchanged text is left alone, so that a live region does not repeat it.
pub fn write(element: &Element, text: &str) {
    if element.text_content().as_deref() != Some(text) {
        element.set_text_content(Some(text));
    }
}

/// Sets the text of the element with this id.
pub fn text(id: &str, text: &str) {
    write(&get(id), text);
}

/// Sets an element's content to markup that the page itself wrote, if that changes it.
pub fn markup(element: &Element, html: &str) {
    let (key, value) = (JsValue::from("markup"), JsValue::from(html));
    if js_sys::Reflect::get(element, &key).ok().as_ref() != Some(&value) {
        element.set_inner_html(html);
        js_sys::Reflect::set(element, &key, &value).unwrap();
    }
}

/// Sets a property, such as a CSS variable, in an element's own style.
pub fn style(element: &Element, name: &str, value: &str) {
    let style = element.unchecked_ref::<HtmlElement>().style();
    style.set_property(name, value).unwrap();
}

/// The value of an `<input>`, `<textarea>` or `<select>`.
pub fn value(control: &Element) -> String {
    let value = js_sys::Reflect::get(control, &"value".into());
    value.unwrap().as_string().unwrap_or_default()
}

/// Sets the value of a control. An unchanged one keeps its caret and selection.
pub fn set_value(control: &Element, text: &str) {
    if value(control) != text {
        js_sys::Reflect::set(control, &"value".into(), &text.into()).unwrap();
    }
}

/// Whether a check box is ticked.
pub fn is_checked(input: &Element) -> bool {
    input.unchecked_ref::<HtmlInputElement>().checked()
}

/// Ticks or clears a check box or a radio button.
pub fn check(input: &Element, checked: bool) {
    (input.unchecked_ref::<HtmlInputElement>()).set_checked(checked);
}

/// Selects the radio button with this value, and of the parts of `group` that have a list
/// `data-for`, shows those whose list has the value.
pub fn choose(group: &Element, choice: &str) {
    for radio in find_all(group, "[type=radio]") {
        check(&radio, value(&radio) == choice);
    }
    for part in find_all(group, "[data-for]") {
        let list = part.get_attribute("data-for").unwrap_or_default();
        flag(&part, "hidden", !list.split(' ').any(|name| name == choice));
    }
}

/// Moves the keyboard's focus to an element.
pub fn focus(element: &Element) {
    (element.unchecked_ref::<HtmlElement>().focus()).unwrap();
}

/// Puts a slider's thumb at `position`, and fills the track up to it.
pub fn place_slider(slider: &Element, [min, max]: [f64; 2], position: f64) {
    attribute(slider, "min", Some(&min.to_string()));
    attribute(slider, "max", Some(&max.to_string()));
    set_value(slider, &position.to_string());
    let share = if max > min {
        (position - min) / (max - min)
    } else {
        0.0
    };
    style(slider, "--filled", &format!("{}%", (100.0 * share).round()));
}

/// Sets or removes an attribute, if that changes it.
pub fn attribute(element: &Element, name: &str, value: Option<&str>) {
    match value {
        _ if element.get_attribute(name).as_deref() == value => {}
        Some(value) => element.set_attribute(name, value).unwrap(),
        None => element.remove_attribute(name).unwrap(),
    }
}

/// Sets or removes an attribute that has no value, such as `hidden`.
pub fn flag(element: &Element, name: &str, present: bool) {
    attribute(element, name, present.then_some(""));
}

/// Sets an ARIA state to "true" or "false".
pub fn aria(element: &Element, name: &str, value: bool) {
    attribute(element, name, Some(if value { "true" } else { "false" }));
}

/// Shows or hides the element with this id.
pub fn show(id: &str, shown: bool) {
    flag(&get(id), "hidden", !shown);
}

/// Listens for as long as the page lives: call it when mounting, never when redrawing. For elements
/// that come and go, listen on their parent and use [`closest`].
pub fn on(target: &EventTarget, event: &str, listener: impl FnMut(Event) + 'static) {
    let listener = Closure::<dyn FnMut(Event)>::new(listener).into_js_value();
    let added = target.add_event_listener_with_callback(event, listener.unchecked_ref());
    added.unwrap();
}

/// Listens for clicks on the element with this id.
pub fn click(id: &str, mut listener: impl FnMut() + 'static) {
    on(&get(id), "click", move |_| listener());
}

/// Whether the event is a stroke of the Escape key that nothing has answered yet.
pub fn is_escape(event: &Event) -> bool {
    let stroke = event.dyn_ref::<KeyboardEvent>();
    stroke.is_some_and(|stroke| stroke.key() == "Escape") && !event.default_prevented()
}

/// Whether a media query holds.
pub fn media(query: &str) -> bool {
    let list = window().match_media(query).ok().flatten();
    list.is_some_and(|list| list.matches())
}

/// Offers `bytes` to the user as a file.
pub fn download(name: &str, mime: &str, bytes: &[u8]) {
    download_array(name, mime, &bytes.into());
}

/// Like [`download`], for bytes that need not pass through this module's memory.
pub fn download_array(name: &str, mime: &str, bytes: &js_sys::Uint8Array) {
    const MILLISECONDS_TO_KEEP: i32 = 60_000;
    let options = BlobPropertyBag::new();
    options.set_type(mime);
    let parts = js_sys::Array::of1(bytes);
    let blob = Blob::new_with_u8_array_sequence_and_options(&parts, &options).unwrap();
    let url = Url::create_object_url_with_blob(&blob).unwrap();
    let anchor = document().create_element("a").unwrap();
    attribute(&anchor, "href", Some(&url));
    attribute(&anchor, "download", Some(name));
    anchor.unchecked_ref::<HtmlElement>().click();
    let release = Closure::once_into_js(move || Url::revoke_object_url(&url).unwrap());
    let release = release.unchecked_ref();
    (window().set_timeout_with_callback_and_timeout_and_arguments_0(release, MILLISECONDS_TO_KEEP))
        .unwrap();
}
