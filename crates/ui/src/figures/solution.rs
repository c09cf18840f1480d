//! The solution: the sum of the modes shown, and what the others would add.

use pgd_core::engine::grid::{Axis, Grid};
use pgd_core::engine::solution::Solution;
use pgd_formula::write_number;

use super::{plot, scrubbers};
use crate::app::{self, Change, Run, Stamp, State};
use crate::controls::rounded;
use crate::dom;
use crate::plot::{Chart, Field, Pick, Plot, Scale, Series, number};

/// Arrows along each side of the domain.
const ARROWS: usize = 9;
/// The multiplications to spend on finding the range of the values over time.
const RANGE_BUDGET: usize = 2_000_000;
/// The most times at which that range is sampled. The gaps number a prime, so as not to keep step
/// with a wave.
const RANGE_SAMPLES: usize = 24;

/// One side of the rank that is shown.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Sum,
    Missing,
}

/// What does not change with the time on screen, kept while that plays.
struct Picture {
    part: Part,
    /// The range of the values over all time.
    range: [f64; 2],
    /// In one dimension, the image of u(x, t).
    image: Option<Field>,
}

/// The plots, and what they showed last.
struct View {
    large: Plot,
    small: Plot,
    profile: Plot,
    /// The modes and the rank that `pictures` were made from.
    source: Option<(Stamp, usize)>,
    pictures: Vec<Picture>,
}

pub(super) fn mount() {
    let [large, small, profile] = ["solution", "counterpart", "profile"].map(plot);
    large.on_click(on_pick);
    small.on_click(on_pick);
    dom::on(&dom::get("show"), "change", |event| {
        let missing = dom::closest(&event, "[value=missing]").is_some();
        app::set_key("show", missing.then_some("missing"));
    });
    dom::on(&dom::get("arrows"), "change", |_| {
        let hidden = !dom::is_checked(&dom::get("arrows"));
        app::set_key("arrows", hidden.then_some("0"));
    });
    let mut view = View {
        large,
        small,
        profile,
        source: None,
        pictures: Vec::new(),
    };
    app::watch(Change::RUN | Change::TIME | Change::CURSOR, move |state| {
        if let Some(run) = &state.run {
            view.draw(state, run);
        }
    });
}

fn on_pick(pick: Pick) {
    let Some(grid) = app::read(|state| state.run.as_ref().map(|run| run.solution.mesh.grid()))
    else {
        return;
    };
    let text = |axis: Axis, place: f64| {
        write_number(rounded(place, axis.length() / 100.0).clamp(axis.start, axis.end))
    };
    let mut probe = text(grid.x, pick.x);
    match grid.y {
        Some(y) => probe = format!("{probe},{}", text(y, pick.y)),
        None => scrubbers::choose_time(pick.y),
    }
    app::set_key("probe", Some(&probe));
}

impl View {
    fn draw(&mut self, state: &State, run: &Run) {
        let (solution, rank) = (&run.solution, state.shown_rank());
        if self.source.replace((run.stamp(), rank)) != Some((run.stamp(), rank)) {
            self.pictures.clear();
        }
        let [large, small] = match state.key("show") {
            Some("missing") => [Part::Missing, Part::Sum],
            _ => [Part::Sum, Part::Missing],
        };
        let both = rank < run.rank() || large == Part::Missing;
        let has_flow = solution.mesh.grid().y.is_some()
            && (run.problem.velocity.iter()).any(|component| component.constant() != Some(0.0));
        let flow = has_flow && state.key("arrows") != Some("0");

        let (mut field, profile) = self.picture(large, solution, rank).at(state, solution);
        if flow {
            field = field.arrows(arrows(run, state.shown_time()));
        }
        self.large.show(field);
        dom::show("profile-plot", profile.is_some());
        if let Some(profile) = profile {
            self.profile.show(profile);
        }
        if both {
            let (field, _) = self.picture(small, solution, rank).at(state, solution);
            self.small.show(field);
        }

        dom::show("counterpart-figure", both);
        dom::show("sweeps-figure", !both);
        dom::text("counterpart-title", small.title());
        dom::text("counterpart-hint", &small.hint(rank, run.rank()));
        dom::text("solution-title", large.title());
        dom::text(
            "solution-hint",
            &(large.hint(rank, run.rank()) + " Click for u(t)."),
        );
        dom::choose(&dom::get("show"), ["solution", "missing"][large as usize]);
        dom::show("show", both);
        dom::show("arrows-label", has_flow);
        dom::check(&dom::get("arrows"), flow);
    }

    fn picture(&mut self, part: Part, solution: &Solution, rank: usize) -> &Picture {
        let known = self
            .pictures
            .iter()
            .position(|picture| picture.part == part);
        let index = known.unwrap_or_else(|| {
            self.pictures.push(Picture::new(part, solution, rank));
            self.pictures.len() - 1
        });
        &self.pictures[index]
    }
}

impl Part {
    fn title(self) -> &'static str {
        ["Solution", "Still missing"][self as usize]
    }

    fn hint(self, shown: usize, rank: usize) -> String {
        match self {
            Part::Sum if shown == rank => "The sum of all the modes.".to_owned(),
            Part::Sum => format!("The sum of {shown} of the {rank} modes."),
            Part::Missing if shown == rank => "Nothing, until you show fewer modes.".to_owned(),
            Part::Missing => format!("What the other {} would add.", rank - shown),
        }
    }

    fn symbol(self) -> &'static str {
        ["$u^m$", "$u − u^m$"][self as usize]
    }

    fn values(self, solution: &Solution, rank: usize, time: f64) -> Vec<f64> {
        let sum = solution.field(time, rank);
        if self == Part::Sum {
            return sum;
        }
        let whole = solution.field(time, solution.modes.len());
        whole
            .iter()
            .zip(sum)
            .map(|(whole, sum)| whole - sum)
            .collect()
    }
}

/// The smallest interval that holds `range` and `values`.
fn widened(range: [f64; 2], values: &[f64]) -> [f64; 2] {
    (values.iter()).fold(range, |[low, high], &value| {
        [low.min(value), high.max(value)]
    })
}

const EMPTY: [f64; 2] = [f64::INFINITY, f64::NEG_INFINITY];

/// The range to draw one instant in. It holds still as the time plays, so that growth and decay can
/// be seen, but closes in on a field that has faded too far to make out.
fn frame_range(overall: [f64; 2], values: &[f64]) -> [f64; 2] {
    let size = |[low, high]: [f64; 2]| high.max(-low);
    let share = size(widened(EMPTY, values)) / size(overall);
    let factor = if share.is_finite() {
        (1.25 * share).clamp(0.002, 1.0)
    } else {
        1.0
    };
    widened(overall.map(|end| factor * end), values)
}

impl Picture {
    fn new(part: Part, solution: &Solution, rank: usize) -> Self {
        let grid = solution.mesh.grid();
        let cost = grid.space_nodes() * (solution.lifting.len() + solution.modes.len());
        // A solution too large to sample is drawn in the range of each instant.
        let samples = (RANGE_BUDGET / cost.max(1)).min(RANGE_SAMPLES);
        let times = Axis {
            cells: samples.max(2) - 1,
            ..grid.t
        };
        let range = (0..samples).fold(EMPTY, |range, index| {
            widened(range, &part.values(solution, rank, times.node(index)))
        });
        let image = grid.y.is_none().then(|| {
            let terms: Vec<_> = match part {
                Part::Sum => solution.terms(rank).collect(),
                Part::Missing => solution.modes[rank..].iter().collect(),
            };
            Field::space_time(part.title(), grid, terms.into_iter())
        });
        Self { part, range, image }
    }

    /// The field at the time on screen; in one dimension, the image and the profile at that time.
    fn at(&self, state: &State, solution: &Solution) -> (Field, Option<Chart>) {
        let (Grid { x, y, .. }, time, probe) =
            (solution.mesh.grid(), state.shown_time(), state.probe());
        let values = self.part.values(solution, state.shown_rank(), time);
        let title = format!("{} at t = {}", self.part.title(), number(time));
        let symbol = self.part.symbol();
        let (field, profile) = match &self.image {
            Some(image) => {
                let scale = Scale::linear(symbol)
                    .including(self.range[0])
                    .including(self.range[1]);
                let profile = Chart::new(&title, Scale::linear("$x$"), scale)
                    .with(Series::nodal("", x, values));
                (
                    image.clone().cursor(time).probe(probe[0], time),
                    Some(profile.cursor(probe[0]).under_field()),
                )
            }
            None => {
                let [low, high] = frame_range(self.range, &values);
                let field = Field::nodal(&title, x, y.unwrap_or(x), values);
                (field.range(low, high).probe(probe[0], probe[1]), None)
            }
        };
        let field = field.label(symbol);
        (
            if self.part == Part::Missing {
                field.diverging()
            } else {
                field
            },
            profile,
        )
    }
}

fn arrows(run: &Run, time: f64) -> Vec<[f64; 4]> {
    let (grid, velocity) = (run.solution.mesh.grid(), &run.problem.velocity);
    let centre = |axis: Axis, cell: usize| {
        Axis {
            cells: 2 * ARROWS,
            ..axis
        }
        .node(2 * cell + 1)
    };
    let arrow = |index: usize| {
        let (x, y) = (
            centre(grid.x, index % ARROWS),
            centre(grid.y?, index / ARROWS),
        );
        let arrow = [
            x,
            y,
            velocity[0].eval(x, y, time),
            velocity[1].eval(x, y, time),
        ];
        arrow.iter().all(|value| value.is_finite()).then_some(arrow)
    };
    (0..ARROWS * ARROWS).filter_map(arrow).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_hold_still_until_the_field_fades() {
        assert_eq!(frame_range([0.0, 8.0], &[0.0, 7.0]), [0.0, 8.0]);
        assert_eq!(frame_range([0.0, 8.0], &[0.0, 1.0]), [0.0, 1.25]);
        assert_eq!(frame_range(EMPTY, &[1.0, 2.0]), [1.0, 2.0]);
        assert_eq!(frame_range([0.0, 8.0], &[0.0, 1e-9]), [0.0, 0.016]);
        assert_eq!(frame_range([300.0, 310.0], &[301.0, 311.0]), [300.0, 311.0]);
        assert_eq!(frame_range([0.0, 0.0], &[0.0]), [0.0, 0.0]);
    }
}
