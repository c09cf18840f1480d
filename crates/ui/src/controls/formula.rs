//! The text of a formula's box. Most boxes hold one key of the problem; the two boxes of a cooled
//! side share its flux, under the keys `….flux.coefficient` and `….flux.surroundings`.

use pgd_core::engine::problem::Document;

use super::boundary::Cooling;
use crate::app::{self, Fault};

/// The key of the flux that this box is a part of, and whether that part is the coefficient.
pub(super) fn cooling_part(key: &str) -> Option<(&str, bool)> {
    let (flux, part) = key.rsplit_once('.')?;
    flux.ends_with(".flux")
        .then_some((flux, part == "coefficient"))
}

pub(super) fn text<'a>(file: &'a Document, key: &str) -> &'a str {
    let text = match (cooling_part(key), key.rsplit_once('.')) {
        (Some((flux, true)), _) => Cooling::at(file, flux).map(|law| law.coefficient),
        (Some((flux, false)), _) => Cooling::at(file, flux).map(|law| law.surroundings),
        (_, Some((list, "x"))) => file.texts(list).first().copied(),
        (_, Some((list, "y"))) => file.texts(list).get(1).copied(),
        // The rest of a partly held side has no flux unless it is given one.
        (_, Some((_, "flux"))) => file.text(key).or(Some("0")),
        _ => file.text(key),
    };
    text.unwrap_or_default()
}

pub(super) fn set(key: &str, text: &str) {
    // A blank would clear these keys, and take their boxes from under the user's hands.
    let is_condition = key == "domain.inside" || key.ends_with(".where");
    if is_condition && text.trim().is_empty() {
        return refuse(
            key,
            "type a condition such as x < 0.5, or make another choice above",
        );
    }
    let Some((flux, is_coefficient)) = cooling_part(key) else {
        return app::set(key, text);
    };
    let file = app::read(|state| state.file.clone());
    let Some(mut law) = Cooling::at(&file, flux) else {
        return;
    };
    match is_coefficient {
        true => law.coefficient = text.trim(),
        false => law.surroundings = text.trim(),
    }
    // A stray bracket in a part would change the law around it.
    let written = law.write();
    if !text.trim().is_empty() && Cooling::read(&written) == Some(law) {
        return app::set(flux, &written);
    }
    match file.parse(text) {
        Ok(_) => refuse(
            key,
            "this part of the cooling law cannot depend on u; choose “a flux” to write another law",
        ),
        Err(error) => refuse_with(key, error),
    }
}

fn refuse(key: &str, message: &str) {
    app::fail(refusal(key, message));
}

/// Turns a text away, and offers the error's suggestions for the box.
pub(super) fn refuse_with(key: &str, error: pgd_formula::Error) {
    let mut fault = refusal(key, &error.message);
    fault.formula = Some(error);
    app::fail(fault);
}

fn refusal(key: &str, message: &str) -> Fault {
    Fault::refusal(Some(key.to_owned()), format!("{key}: {message}"))
}
