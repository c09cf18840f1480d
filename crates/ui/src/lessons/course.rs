//! The six lessons as links: the run that each opens with, and the runs that its steps ask for.

use pgd_core::engine::link::{self, Link};
use pgd_core::engine::problem::Document;

/// For each lesson, its problem and the view that it opens with.
const OPENINGS: [(&str, &str); 6] = [
    ("preset=hot-spot&solver.strategy=subspace", ""),
    ("preset=hot-spot", "pace=step"),
    (
        "preset=hot-spot&title=Hot block on a rod&equation.initial=step(2.5 width - |x-0.35|)&mesh.x=50&mesh.t=1024",
        "",
    ),
    ("preset=oscillating&frequency=5", ""),
    (
        "preset=rotating&Pe=3&mesh.t=256&mesh.adapt=true&solver.greedy_tolerance=1e-3",
        "",
    ),
    (
        "preset=rotating-fast&solver.strategy=greedy&solver.greedy_tolerance=1e-4&solver.max_rank=30",
        "time=1",
    ),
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

    pub fn opening(self) -> Result<Link, link::Error> {
        self.step(OPENINGS[self.0 - 1].1)
    }

    /// The lesson's own problem with `changes`, which are written as in a typed link.
    pub fn step(self, changes: &str) -> Result<Link, link::Error> {
        let problem = Link::read(OPENINGS[self.0 - 1].0)?.problem;
        let fragment = Link::new(problem).fragment();
        Link::read(&format!(
            "{fragment}&view=lessons&lesson={}&{changes}",
            self.0
        ))
    }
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
