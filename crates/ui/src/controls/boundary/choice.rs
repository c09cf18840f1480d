//! A boundary's condition as a choice in plain words, and the change from one choice to another.

use pgd_core::engine::problem::{Document, Error, Exemption};
use pgd_formula::read_number;

use super::Cooling;
use crate::controls::aside::Aside;
use crate::controls::domain::{middle, set_periodic};

/// The kinds of condition that the page tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Value,
    Insulated,
    Flux,
    Cooled,
    /// A value on a part, and a flux on the rest.
    Partial,
    Periodic,
    /// The axis of a cylinder or the centre of a sphere, which is not chosen but follows.
    Axis,
}

impl Choice {
    const ALL: [Self; 7] = [
        Self::Value,
        Self::Insulated,
        Self::Flux,
        Self::Cooled,
        Self::Partial,
        Self::Periodic,
        Self::Axis,
    ];

    /// The value of its option in the markup.
    pub fn name(self) -> &'static str {
        [
            "value",
            "insulated",
            "flux",
            "cooled",
            "partial",
            "periodic",
            "axis",
        ][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|choice| choice.name() == name)
    }

    /// The choice that says most about the boundary of this name.
    pub fn of(file: &Document, boundary: &str) -> Self {
        let key = format!("boundary.{boundary}.flux");
        match (file.exemption(boundary), file.text(&key)) {
            (Some(Exemption::Periodic), _) => Self::Periodic,
            (Some(Exemption::Axis), _) => Self::Axis,
            _ if file.text(&format!("boundary.{boundary}.where")).is_some() => Self::Partial,
            (_, None) => Self::Value,
            (_, Some(flux)) if read_number(flux) == Ok(0.0) => Self::Insulated,
            _ if Cooling::at(file, &key).is_some() => Self::Cooled,
            _ => Self::Flux,
        }
    }
}

/// Changes a boundary from one choice to another, with the formulas that it last had there.
pub(super) fn change(
    file: &mut Document,
    aside: &mut Aside,
    boundary: &str,
    [from, to]: [Choice; 2],
) -> Result<(), Error> {
    let key = format!("boundary.{boundary}");
    let axis = usize::from(matches!(boundary, "bottom" | "top"));
    aside.keep(file, &key, from.name());
    if from == Choice::Periodic || to == Choice::Periodic {
        set_periodic(file, aside, axis, to == Choice::Periodic)?;
    }
    if file.exemption(boundary).is_some() || Choice::of(file, boundary) == to {
        return Ok(());
    }
    if let Some(condition) = aside.take(&key, to.name()) {
        return file.set(&key, &condition);
    }

    // A new choice starts from what the old one has in common with it.
    let part = |name: &str| format!("{key}.{name}");
    let [value, flux] =
        ["value", "flux"].map(|name| file.text(&part(name)).unwrap_or("0").to_owned());
    file.set(&key, "")?;
    match to {
        Choice::Value => file.set(&part("value"), &value),
        Choice::Insulated => file.set(&part("flux"), "0"),
        Choice::Flux => file.set(&part("flux"), &flux),
        Choice::Cooled => {
            let law = Cooling {
                coefficient: "1",
                surroundings: value.trim(),
            };
            file.set(&part("flux"), &Cooling::read(&flux).unwrap_or(law).write())
        }
        Choice::Partial => {
            let along = if matches!(boundary, "left" | "right") {
                "y"
            } else {
                "x"
            };
            file.set(
                &part("where"),
                &format!("{along} <= {}", middle(file, along)),
            )?;
            file.set(&part("value"), &value)?;
            file.set(&part("flux"), &flux)
        }
        Choice::Periodic | Choice::Axis => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::controls::problem;

    fn plate(left: &str) -> Document {
        problem(&[
            ("domain.y", "0,1"),
            ("boundary.right.flux", "t"),
            ("boundary.left", left),
        ])
    }

    #[test]
    fn every_round_trip_is_sound_and_loses_nothing() {
        let chosen = &Choice::ALL[..6];
        for left in [
            r#"{"value": "20 + y"}"#,
            r#"{"flux": 0}"#,
            r#"{"flux": "3*u"}"#,
            r#"{"flux": "-0.25*(u-25)"}"#,
            r#"{"value": 1, "where": "y > 0.2", "flux": "2*(5 - u)"}"#,
        ] {
            let original = plate(left);
            let start = Choice::of(&original, "left");
            for (first, second) in chosen
                .iter()
                .flat_map(|a| chosen.iter().map(move |b| (*a, *b)))
            {
                let (mut file, mut aside) = (original.clone(), Aside::default());
                for step in [[start, first], [first, second], [second, start]] {
                    change(&mut file, &mut aside, "left", step).unwrap();
                    file.check().unwrap();
                    assert!(Choice::of(&file, "left") == step[1] || step[1] == Choice::Flux);
                }
                assert_eq!(file, original, "{left} by {first:?} and {second:?}");
            }
        }
    }
}
