//! The lessons as links: the run that each opens with, and the runs that its steps ask for.

use pgd_core::engine::link::{self, Link};
use pgd_core::engine::problem::Document;

/// What a lesson shows before any step is tried. It is here, and not in the text, so that the
/// solver and the figures need not wait for that.
struct Opening {
    /// A typed link that starts with its preset.
    problem: &'static str,
    view: &'static str,
    /// As a step's `data-figures`.
    figures: &'static str,
}

const OPENINGS: [Opening; 8] = [
    Opening {
        problem: "preset=hot-spot&solver.strategy=subspace",
        view: "",
        figures: "solution-plot / gallery",
    },
    Opening {
        problem: "preset=hot-spot",
        view: "pace=step",
        figures: "algorithm / gallery",
    },
    Opening {
        problem: "preset=hot-spot&title=Hot block on a rod&equation.initial=step(2.5 width - |x-0.35|)&mesh.x=50&mesh.t=1024",
        view: "probe=0.35",
        figures: "solution-plot trace-plot",
    },
    Opening {
        problem: "preset=oscillating&frequency=5",
        view: "",
        figures: "gallery / trace-plot",
    },
    Opening {
        problem: "preset=rotating&Pe=10&solver.strategy=subspace",
        view: "time=0.1",
        figures: "solution-plot / gallery",
    },
    Opening {
        problem: "preset=rotating-fast&solver.strategy=greedy&solver.greedy_tolerance=1e-4&solver.max_rank=30",
        view: "time=1",
        figures: "solution-plot error-parts / gallery",
    },
    Opening {
        problem: "preset=hot-spot&width=0.03&mesh.x=32&mesh.t=16",
        view: "",
        figures: "error-parts solution-plot",
    },
    Opening {
        problem: "preset=oscillating&equation.diffusion=(mean + amplitude*sin(2*pi*frequency*t))*(1 + x)&mesh.x=32&mesh.y=32&mesh.t=2048&solver.greedy_tolerance=1e-3",
        view: "",
        figures: "solution-plot trace-plot",
    },
];

/// A lesson, by its number from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Lesson(usize);

impl Lesson {
    pub const COUNT: usize = OPENINGS.len();

    pub fn new(number: usize) -> Option<Lesson> {
        (1..=Self::COUNT)
            .contains(&number)
            .then_some(Lesson(number))
    }

    /// The lesson that a value of the link's key `lesson` names.
    pub fn named(name: &str) -> Option<Lesson> {
        Self::new(name.parse().ok()?)
    }

    pub fn number(self) -> usize {
        self.0
    }

    /// The lesson's own problem, as a typed link.
    pub fn problem(self) -> &'static str {
        OPENINGS[self.0 - 1].problem
    }

    /// The figures that it opens with.
    pub fn figures(self) -> &'static str {
        OPENINGS[self.0 - 1].figures
    }

    pub fn opening(self) -> Result<Link, link::Error> {
        self.step(OPENINGS[self.0 - 1].view)
    }

    /// The lesson's own problem with `changes`, which are written as in a typed link. If they start
    /// with a preset, they change that instead.
    pub fn step(self, changes: &str) -> Result<Link, link::Error> {
        let problem = match preset_of(changes) {
            Some(_) => String::new(),
            None => Link::new(Link::read(self.problem())?.problem).fragment() + "&",
        };
        Link::read(&format!(
            "{problem}view=lessons&lesson={}&{changes}",
            self.0
        ))
    }
}

/// The preset that a typed link starts with.
pub(super) fn preset_of(link: &str) -> Option<&str> {
    link.strip_prefix("preset=")?.split('&').next()
}

/// The opening of the lesson in `fragment`, if that names a lesson and no problem.
pub(crate) fn named_alone(fragment: &str) -> Option<Link> {
    if Link::read(fragment) != Err(link::Error::NoProblem) {
        return None;
    }
    let view = Link::read_or(fragment, &Document::default()).ok()?.view;
    let mut link = Lesson::named(view.get("lesson")?)?.opening().ok()?;
    link.view.extend(view);
    Some(link)
}
