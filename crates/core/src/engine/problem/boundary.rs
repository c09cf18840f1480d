//! Which parts of the boundary take a condition, and the conditions that a document gives them.
//!
//! A boundary is named as in a file: one of [`SIDES`](super::SIDES), or `edge`.

use super::{Document, Error, Geometry, Side};

/// Why a boundary takes no condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exemption {
    /// The side is joined to the opposite one.
    Periodic,
    /// The side is the axis of a cylinder or the centre of a sphere.
    Axis,
    /// There is no shape to have an edge.
    NoShape,
}

impl Document {
    /// Why the boundary of this name takes no condition, if it takes none.
    pub fn exemption(&self, boundary: &str) -> Option<Exemption> {
        let [along_x, along_y] = self.periodic();
        let starts_at_zero = self.interval("domain.x").is_some_and(|ends| ends[0] == 0.0);
        match boundary {
            "left" | "right" if along_x => Some(Exemption::Periodic),
            "bottom" | "top" if along_y => Some(Exemption::Periodic),
            "left" if starts_at_zero && self.geometry() != Geometry::Cartesian => {
                Some(Exemption::Axis)
            }
            "edge" if self.text("domain.inside").is_none() => Some(Exemption::NoShape),
            _ => None,
        }
    }

    /// Whether the boundary of this name has a `value`, a `where` or a `flux`.
    pub(super) fn has(&self, boundary: &str, name: &str) -> bool {
        self.value(&format!("boundary.{boundary}.{name}")).is_some()
    }

    /// Whether the boundary is held at 0 unless it is given a value.
    pub(super) fn has_default_value(&self, boundary: &str) -> bool {
        let is_given = self.has(boundary, "where") || self.has(boundary, "flux");
        !is_given && self.exemption(boundary).is_none()
    }

    /// The checked condition on the boundary of this name.
    pub(super) fn side(&self, boundary: &str) -> Result<Side, Error> {
        let key = |name: &str| format!("boundary.{boundary}.{name}");
        if let Some(exemption) = self.exemption(boundary) {
            return self.exempt_side(boundary, exemption);
        }
        if self.has(boundary, "where") && !self.has(boundary, "value") {
            let message = "it says where the side's value holds, but the side has no value; give \
                           it one, or remove where";
            return Err(Error::invalid(&key("where"), message));
        }
        Ok(Side {
            value: self.bound(&key("value"))?.pop(),
            held_where: self.condition(&key("where"))?,
            flux: self.linear(&key("flux"))?,
        })
    }

    fn exempt_side(&self, boundary: &str, exemption: Exemption) -> Result<Side, Error> {
        let key = |name: &str| format!("boundary.{boundary}.{name}");
        let is_zero = |name: &str| {
            let formula = self.text(&key(name)).and_then(|text| self.parse(text).ok());
            formula.is_some_and(|formula| formula.constant() == Some(0.0))
        };
        // No flux through the axis is what symmetry gives anyway.
        let is_harmless =
            |name: &str| exemption == Exemption::Axis && name == "flux" && is_zero(name);
        let mut names = ["value", "where", "flux"].into_iter();
        let Some(name) = names.find(|name| self.has(boundary, name) && !is_harmless(name)) else {
            return Ok(Side::default());
        };
        let reason = match (exemption, self.geometry()) {
            (Exemption::Periodic, _) => {
                "a periodic side takes no condition, since it is joined to the opposite side"
            }
            (Exemption::Axis, Geometry::Spherical) => {
                "x = 0 is the centre of the sphere, which takes no condition"
            }
            (Exemption::Axis, _) => "x = 0 is the axis of the cylinder, which takes no condition",
            (Exemption::NoShape, _) => "without domain.inside there is no shape to have an edge",
        };
        let message = format!("{reason}; remove boundary.{boundary}");
        Err(Error::invalid(&key(name), message))
    }
}
