//! The solution: the sum of the modes shown, and what the others would add.

use pgd_core::engine::grid::Axis;
use pgd_core::engine::mesh::Mesh;
use pgd_core::engine::solution::Solution;

use super::value_range::{self, Search, ValueRange};
use super::{plot, scrubbers};
use crate::app::{self, Change, Run, Stamp, State, Status};
use crate::controls::rounded;
use crate::dom;
use crate::plot::{Chart, Field, Mask, Pick, Plot, Scale, Series, TimeAxis, number};

/// Arrows along each side of the domain.
const ARROWS: usize = 9;

/// One side of the rank that is shown.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Sum,
    Missing,
}

/// What does not change with the time on screen, kept while that plays.
struct Picture {
    part: Part,
    range: ValueRange,
    mask: Option<Mask>,
    /// In one dimension, the image of u(x, t).
    image: Option<Field>,
}

/// All that a [`Picture`] depends on.
#[derive(Clone, Copy, PartialEq)]
struct Source {
    modes: Stamp,
    rank: usize,
    axis: TimeAxis,
    search: Search,
}

/// The plots, and what they showed last.
struct Plots {
    large: Plot,
    small: Plot,
    profile: Plot,
    /// What `pictures` were made from.
    source: Option<Source>,
    pictures: Vec<Picture>,
}

pub(super) fn mount() {
    let [large, small, profile] = ["solution", "counterpart", "profile"].map(plot);
    large.on_click(on_pick);
    small.on_click(on_pick);
    dom::on(&dom::get("show"), "change", |event| {
        let missing = dom::closest(&event, "[value=missing]").is_some();
        app::change_view(|view| view.show_missing = missing);
    });
    dom::on(&dom::get("arrows"), "change", |_| {
        let hidden = !dom::is_checked(&dom::get("arrows"));
        app::change_view(|view| view.hide_arrows = hidden);
    });
    dom::on(&dom::get("lock-colours"), "change", |_| {
        let locked = dom::is_checked(&dom::get("lock-colours"));
        app::change_view(|view| view.lock_colours = locked);
    });
    let mut plots = Plots {
        large,
        small,
        profile,
        source: None,
        pictures: Vec::new(),
    };
    let changes = Change::RUN | Change::TIME | Change::CURSOR | Change::VIEW;
    app::watch(changes, move |state| {
        if let Some(run) = &state.run {
            plots.draw(state, run);
        }
    });
}

fn on_pick(pick: Pick) {
    let Some(mesh) = app::read(|state| Some(state.run.as_ref()?.solution.mesh.clone())) else {
        return;
    };
    let round =
        |axis: Axis, place: f64| rounded(place, axis.length() / 100.0).clamp(axis.start, axis.end);
    let mut probe = vec![round(mesh.x, pick.x)];
    match mesh.y.map(|y| round(y, pick.y)) {
        Some(y) if mesh.contains(probe[0], y) == mesh.contains(pick.x, pick.y) => probe.push(y),
        // Rounding would carry the point across the edge of the shape.
        Some(_) => probe = vec![pick.x, pick.y],
        None => scrubbers::choose_time(pick.y),
    }
    app::change_view(|view| view.probe = probe);
}

impl Plots {
    fn draw(&mut self, state: &State, run: &Run) {
        let (solution, rank) = (&run.solution, state.shown_rank());
        let axis = TimeAxis::new(&solution.mesh.t, state.view.log_time);
        // A locked scale cannot widen later, so it is worth a closer search once the solver rests.
        let search = match state.view.lock_colours && state.status != Status::Solving {
            true => Search::CLOSE,
            false => Search::QUICK,
        };
        let source = Source {
            modes: run.stamp(),
            rank,
            axis,
            search,
        };
        if self.source.replace(source) != Some(source) {
            self.pictures.clear();
        }
        let [large, small] = match state.view.show_missing {
            true => [Part::Missing, Part::Sum],
            false => [Part::Sum, Part::Missing],
        };
        let both = rank < run.rank() || large == Part::Missing;
        let has_flow = solution.mesh.y.is_some()
            && (run.problem.velocity.iter()).any(|component| component.constant() != Some(0.0));
        let flow = has_flow && !state.view.hide_arrows;

        let (mut field, profile) = self.picture(large, run, source).at(state, run);
        if flow {
            field = field.arrows(arrows(run, state.shown_time()));
        }
        self.large.show(field);
        dom::show("profile-plot", profile.is_some());
        if let Some(profile) = profile {
            self.profile.show(profile);
        }
        if both {
            let (field, _) = self.picture(small, run, source).at(state, run);
            self.small.show(field);
        }

        dom::show("counterpart-figure", both);
        dom::text("counterpart-title", small.title());
        dom::text("counterpart-hint", &small.hint(rank, run));
        dom::text("solution-title", large.title());
        dom::text(
            "solution-hint",
            &(large.hint(rank, run) + " Click for u(t)."),
        );
        dom::choose(&dom::get("show"), ["solution", "missing"][large as usize]);
        dom::show("show", both);
        dom::show("arrows-label", has_flow);
        dom::check(&dom::get("arrows"), flow);
        dom::check(&dom::get("lock-colours"), state.view.lock_colours);
    }

    fn picture(&mut self, part: Part, run: &Run, source: Source) -> &Picture {
        let known = self
            .pictures
            .iter()
            .position(|picture| picture.part == part);
        let index = known.unwrap_or_else(|| {
            self.pictures.push(Picture::new(part, run, source));
            self.pictures.len() - 1
        });
        &self.pictures[index]
    }
}

impl Part {
    fn title(self) -> &'static str {
        ["Solution", "Still missing"][self as usize]
    }

    fn hint(self, shown: usize, run: &Run) -> String {
        let rank = run.rank();
        match self {
            Part::Sum if shown == rank && run.stop.is_none() => {
                "The sum of the modes so far.".to_owned()
            }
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

impl Picture {
    fn new(part: Part, run: &Run, source: Source) -> Self {
        let Source {
            rank, axis, search, ..
        } = source;
        let solution = &run.solution;
        let mask = Mask::of(&solution.mesh);
        let range = ValueRange::sample(solution, search, |time| {
            within(mask.as_ref(), &part.values(solution, rank, time))
        });
        let image = solution.mesh.y.is_none().then(|| {
            let terms: Vec<_> = match part {
                Part::Sum => solution.terms(rank).collect(),
                Part::Missing => solution.modes[rank..].iter().collect(),
            };
            Field::space_time(part.title(), &solution.mesh, axis, terms.into_iter())
        });
        Self {
            part,
            range,
            mask,
            image,
        }
    }

    /// The field at the time on screen; in one dimension, the image and the profile at that time.
    fn at(&self, state: &State, run: &Run) -> (Field, Option<Chart>) {
        let solution = &run.solution;
        let Mesh { x, y, .. } = solution.mesh;
        let (time, probe) = (state.shown_time(), state.probe());
        let values = self.part.values(solution, state.shown_rank(), time);
        let title = format!("{} at t = {}", self.part.title(), number(time));
        let symbol = self.part.symbol();
        // From a zero start, the first values are the error of the rank, and not worth enlarging.
        let follow_growth = self.part == Part::Sum && run.problem.initial.constant() != Some(0.0);
        let shown = within(self.mask.as_ref(), &values);
        let locked = state.view.lock_colours;
        let held = self.range.held(time, &shown, follow_growth && !locked);
        let (field, profile) = match &self.image {
            Some(image) => {
                let earliest = state.time_axis().map_or(0.0, |axis| axis.start);
                let marked = time.max(earliest);
                let field = (image.clone().including(self.range.overall()))
                    .including(values.iter().copied());
                let scale = Scale::linear(symbol).including(held[0]).including(held[1]);
                let profile = Chart::new(&title, Scale::linear("$x$"), scale)
                    .with(Series::nodal("", x, values));
                (
                    field.cursor(marked).probe(probe[0], marked),
                    Some(profile.cursor(probe[0]).under_field()),
                )
            }
            None => {
                let range = value_range::faded(held, &shown);
                let field =
                    Field::nodal(&title, x, y.unwrap_or(x), values).within(self.mask.clone());
                (field.including(range).probe(probe[0], probe[1]), None)
            }
        };
        let mut field = field.label(symbol);
        if locked {
            field = field.fixed(held);
        }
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

fn within(mask: Option<&Mask>, values: &[f64]) -> Vec<f64> {
    mask.map_or_else(|| values.to_vec(), |mask| mask.select(values))
}

fn arrows(run: &Run, time: f64) -> Vec<[f64; 4]> {
    let (mesh, velocity) = (&run.solution.mesh, &run.problem.velocity);
    let centre = |axis: Axis, cell: usize| {
        Axis {
            cells: 2 * ARROWS,
            ..axis
        }
        .node(2 * cell + 1)
    };
    let arrow = |index: usize| {
        let (x, y) = (
            centre(mesh.x, index % ARROWS),
            centre(mesh.y?, index / ARROWS),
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
