//! The pinned runs of a link: problems beside its own, among the keys of the view.
//!
//! Pin number N starts as the link's problem, or with `page.pinN=v1-…` as a whole other one. Each
//! `page.pinN.KEY=VALUE` then changes it, in the keys' alphabetical order. `page.pinN=same` pins the
//! link's problem unchanged. A release that knows no pins opens such a link all the same.

use std::collections::BTreeMap;

use pgd_formula::excerpt;

use super::{Link, payload};
use crate::engine::problem::Document;

/// The most runs that can be pinned: with the current one, a colour each.
pub const MOST_PINS: usize = 5;

const SAME: &str = "same";

/// What follows `pinN` in each key of one pin, with its value.
type Parts = Vec<(String, String)>;

/// A pin that cannot be opened, as it was written.
#[derive(Clone, Debug, PartialEq)]
pub struct Unreadable {
    /// Its number in the link.
    pub number: u32,
    /// What is wrong with it.
    pub cause: String,
    parts: Parts,
}

/// The number of the pin to which a key of the view belongs, and the rest of the key.
fn split(key: &str) -> Option<(u32, &str)> {
    let key = key.strip_prefix("pin")?;
    let (number, rest) = key.split_at(key.find('.').unwrap_or(key.len()));
    Some((number.parse().ok()?, rest))
}

/// Takes the pins out of the view of `link`. A faulty one does not affect the others.
pub fn take(link: &mut Link) -> (Vec<Document>, Vec<Unreadable>) {
    let mut written: Vec<(u32, Parts)> = Vec::new();
    link.view.retain(|key, value| {
        let Some((number, rest)) = split(key) else {
            return true;
        };
        let place = written.partition_point(|pin| pin.0 < number);
        if written.get(place).is_none_or(|pin| pin.0 != number) {
            written.insert(place, (number, Vec::new()));
        }
        written[place].1.push((rest.to_owned(), value.clone()));
        false
    });
    let (mut pins, mut unreadable) = (Vec::new(), Vec::new());
    for (number, parts) in written {
        let outcome = match pins.len() {
            MOST_PINS => Err(format!("at most {MOST_PINS} runs can be pinned")),
            _ => read(&link.problem, &parts),
        };
        match outcome {
            Ok(pin) => pins.push(pin),
            Err(cause) => unreadable.push(Unreadable {
                number,
                cause,
                parts,
            }),
        }
    }
    (pins, unreadable)
}

fn read(problem: &Document, parts: &Parts) -> Result<Document, String> {
    let mut pin = problem.clone();
    for (rest, value) in parts {
        match (rest.strip_prefix('.'), value.strip_prefix("v1-")) {
            (Some(key), _) => pin.set(key, value).map_err(|error| error.to_string())?,
            (None, Some(whole)) => {
                pin = payload::decode(whole).map_err(|error| error.to_string())?;
            }
            (None, None) if value == SAME => {}
            (None, None) => {
                let value = excerpt(value);
                return Err(format!(
                    "“{value}” is neither “{SAME}” nor a problem that starts with v1-"
                ));
            }
        }
    }
    pin.check().map_err(|error| error.to_string())?;
    Ok(pin)
}

/// Writes pins into the view of `link`. Those that could not be read keep their numbers and text.
pub fn put(link: &mut Link, pins: &[&Document], unreadable: &[Unreadable]) {
    let insert = |view: &mut BTreeMap<_, _>, number: u32, parts: &Parts| {
        for (rest, value) in parts {
            view.insert(format!("pin{number}{rest}"), value.clone());
        }
    };
    let free = (1..).filter(|&number| unreadable.iter().all(|pin| pin.number != number));
    for (pin, number) in pins.iter().zip(free) {
        insert(&mut link.view, number, &write(&link.problem, pin));
    }
    for pin in unreadable {
        insert(&mut link.view, pin.number, &pin.parts);
    }
}

/// The changes that turn `problem` into `pin`, unless the whole of it is shorter, or they fail to.
fn write(problem: &Document, pin: &Document) -> Parts {
    if pin == problem {
        return vec![(String::new(), SAME.to_owned())];
    }
    let shared = problem.entries();
    let mut changes = BTreeMap::new();
    // The one default that is not written, and that people switch while they compare.
    if problem.flag("mesh.adapt") && !pin.flag("mesh.adapt") {
        changes.insert(".mesh.adapt".to_owned(), "false".to_owned());
    }
    for entry in pin.entries() {
        if !shared.contains(&entry) {
            changes.insert(format!(".{}", entry.0), entry.1);
        }
    }
    let changes: Parts = changes.into_iter().collect();
    let whole = vec![(String::new(), format!("v1-{}", payload::encode(pin)))];
    match length(&changes) < length(&whole) && read(problem, &changes).as_ref() == Ok(pin) {
        true => changes,
        false => whole,
    }
}

/// The characters that these parts take in a fragment.
fn length(parts: &Parts) -> usize {
    let each = parts
        .iter()
        .map(|(rest, value)| "&page.pin1=".len() + rest.len() + super::escape(value).len());
    each.sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::presets;

    fn rotating(settings: &str) -> Document {
        let link = Link::read(&format!("#preset=rotating&{settings}"));
        link.unwrap().problem
    }

    fn fragment(problem: &Document, pins: &[&Document], unreadable: &[Unreadable]) -> String {
        let mut link = Link::new(problem.clone());
        put(&mut link, pins, unreadable);
        link.fragment()
    }

    fn pins_of(fragment: &str) -> (Vec<Document>, Vec<Unreadable>) {
        let mut link = Link::read(fragment).unwrap();
        let pins = take(&mut link);
        assert!(link.view.is_empty());
        pins
    }

    #[test]
    fn a_pin_is_written_as_what_differs() {
        let problem = rotating("mesh.adapt=true");
        let pins = [
            rotating("mesh.adapt=true&Pe=100"),
            rotating("solver.strategy=subspace"),
            problem.clone(),
        ];
        let written = fragment(&problem, &pins.each_ref(), &[]);
        assert_eq!(
            written.split_once('&').unwrap().1,
            "page.pin1.Pe=100&page.pin2.mesh.adapt=false&page.pin2.solver.strategy=subspace&page.pin3=same"
        );
        assert_eq!(pins_of(&written), (pins.to_vec(), Vec::new()));
    }

    #[test]
    fn any_problem_can_be_pinned_beside_any_other_for_about_its_own_length() {
        let all: Vec<Document> = presets::all().iter().map(presets::Preset::file).collect();
        for problem in &all {
            for pin in &all {
                let written = fragment(problem, &[pin], &[]);
                assert_eq!(pins_of(&written).0, std::slice::from_ref(pin));
                let apart = fragment(problem, &[], &[]) + &fragment(pin, &[], &[]);
                assert!(written.len() <= apart.len() + "&page.pin1".len());
            }
        }
    }

    #[test]
    fn a_faulty_pin_names_its_cause_and_stays_in_the_link() {
        for (pin, cause) in [
            ("page.pin1.Pee=3", "Pee"),
            ("page.pin1.mesh.x=9999", "mesh.x"),
            ("page.pin1.equation.source=1%2B", "source"),
            ("page.pin1=v1-ABCD", "damaged"),
            ("page.pin1=heat", "“heat” is neither"),
        ] {
            let (pins, unreadable) = pins_of(&format!("#preset=rotating&{pin}&page.pin7.Pe=3"));
            assert_eq!(pins, [rotating("Pe=3")]);
            assert!(unreadable[0].cause.contains(cause), "{unreadable:?}");
            let written = fragment(&rotating(""), &[&pins[0]], &unreadable);
            assert!(written.ends_with(&format!("&{pin}&page.pin2.Pe=3")));
        }
    }

    #[test]
    fn pins_come_in_the_order_of_their_numbers_and_only_five_open() {
        let typed: String = (7..=12).map(|n| format!("&page.pin{n}.Pe={n}")).collect();
        let (pins, unreadable) = pins_of(&format!("#preset=rotating{typed}"));
        assert!(
            pins.into_iter()
                .eq((7..=11).map(|n| rotating(&format!("Pe={n}"))))
        );
        assert_eq!(unreadable[0].number, 12);
        assert_eq!(unreadable[0].cause, "at most 5 runs can be pinned");
    }
}
