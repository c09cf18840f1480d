//! The built-in problems. Each is an ordinary problem file, and is read like any other.

use crate::engine::problem::Document;

/// A built-in problem.
#[derive(Clone, Copy, Debug)]
pub struct Preset {
    /// Its name on the command line and in a typed link.
    pub name: &'static str,
    /// One sentence on what it teaches.
    pub teaches: &'static str,
    /// The heading under which it is listed.
    pub theme: &'static str,
    json: &'static str,
}

impl Preset {
    /// The problem.
    pub fn file(&self) -> Document {
        Document::read(self.json.as_bytes()).expect("every preset is read by a test")
    }
}

macro_rules! presets {
    ($($theme:literal { $($name:literal: $teaches:literal,)* })*) => {
        &[$($(Preset {
            theme: $theme,
            name: $name,
            teaches: $teaches,
            json: include_str!(concat!("../../presets/", $name, ".json")),
        },)*)*]
    };
}

/// All presets by theme, the paper's three test cases first.
pub fn all() -> &'static [Preset] {
    presets! {
        "The paper's cases" {
            "heat": "The paper's test case 1: the solution is a sum of ten products, and the greedy \
                algorithm finds them in about as many steps.",
            "oscillating": "The paper's test case 2: μ(t) oscillates fifty times, yet the rank stays \
                low, because the time modes take up the oscillation.",
            "rotating": "The paper's test case 3: a shape that travels does not separate well, and the \
                greedy rank climbs with the Péclet number.",
            "rotating-fast": "At Pe = 314 the greedy algorithm stalls, but recomputing the modes shows \
                that about thirty are enough.",
        }
        "First examples" {
            "rank-one": "An eigenfunction keeps its shape as it decays, so one product v(x, y) s(t) is \
                the whole solution.",
            "hot-spot": "In one dimension u(x, t) is a picture: a few modes draw it, and the later \
                ones only refine it.",
            "ring": "On a ring nothing marks a place, so the modes come out as pairs of sines and \
                cosines: a Fourier series. A narrower bump needs more of them.",
        }
        "Moving sources" {
            "moving-source": "The further a source travels for its width, the more modes it takes: \
                drag the speed to 0 and most of them go.",
            "laser": "A source that is not a sum of products is separated automatically, and the \
                modes come out as waves around the circle.",
        }
        "Jumps and layers" {
            "switched": "Jumps in μ(t) put kinks in the time modes and leave the space modes smooth.",
            "two-materials": "A jump in the material bends the space modes at the interface and costs \
                few modes.",
            "boundary-layer": "A thin layer that stays in place needs a fine mesh but few modes; it is \
                the moving front that needs many.",
        }
        "Parts and materials" {
            "nafems-t3": "A steel wall heated on one side, in physical units: the benchmark's answer \
                is 36.6 °C at x = 0.08 m and t = 32 s.",
            "quench": "Hot steel dropped into oil. Cooled gently it stays nearly uniform and takes \
                few modes; raise h, and the cold skin that forms takes more.",
            "plate-with-hole": "The modes take the shape of the plate, hole and all, and some \
                twenty do, since nothing travels.",
        }
        "Drift and growth" {
            "trap": "A probability slides into a trap and settles. The journey costs the modes: \
                start it in the middle, at x0 = 0, and fewer do.",
            "population": "A population finds an oasis and multiplies. Growth is divided out before \
                solving, so a faster rate costs few more modes.",
        }
    }
}

/// The problem of the preset with this name, in any case.
pub fn find(name: &str) -> Option<Document> {
    named(name).map(Preset::file)
}

pub(crate) fn named(name: &str) -> Option<&'static Preset> {
    (all().iter()).find(|preset| preset.name.eq_ignore_ascii_case(name.trim()))
}

/// A preset with some keys set. The empty name stands for the default problem.
#[cfg(test)]
pub(crate) fn edited(name: &str, settings: &[(&str, &str)]) -> Document {
    let mut file = match name {
        "" => Document::default(),
        _ => find(name).unwrap(),
    };
    for (key, value) in settings {
        file.set(key, value).unwrap();
    }
    file
}

/// The problem that [`edited`] poses.
#[cfg(test)]
pub(crate) fn preset(name: &str, settings: &[(&str, &str)]) -> super::problem::Problem {
    edited(name, settings).check().unwrap()
}

/// The name of the preset that `name` is closest to.
pub fn nearest(name: &str) -> &'static str {
    nearest_of(name, all().iter().map(|preset| preset.name))
}

pub(crate) fn nearest_of(name: &str, names: impl Iterator<Item = &'static str>) -> &'static str {
    let names: Vec<&str> = names.collect();
    pgd_formula::nearest(name, &names).map_or(names[0], |found| found.0)
}
