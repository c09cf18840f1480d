//! The `subspace` strategy's choices: which directions to try, and which modes to report and keep.
//!
//! A step adds many directions, but the newest modes are not yet the best of their rank. So the
//! strategy reports only the leading modes, which have settled, and holds the rest in reserve.

mod galerkin;
mod gradient;
mod krylov;
mod steps;

use galerkin::Galerkin;
use krylov::Krylov;

use super::greedy::Candidate;
use super::update::Updated;
use super::x_norm::Squares;
use crate::engine::linalg::{Columns, Matrix, View, norm};
use crate::engine::problem::Settings;
use crate::engine::system::{Equation, ShiftedOperator, Span, System};

/// The Galerkin equation has little left to give once a step changes u by less than this.
const SPENT: f64 = 1e-3;

/// The first proposals have stalled when a small change is over this share of the one before.
const STALLED: f64 = 0.25;

/// What is small: usually, and for a Krylov sequence without a flow. With one, the changes stay
/// large, and may even rise, until the span has followed it to the end.
const SMALL: [f64; 2] = [0.03, 0.1];

/// The stopping test is tried once a step changes u by less than this many times its tolerance. The
/// change is about the error before the step, and a greedy mode finds only a part of that after it.
const NEARLY_DONE: f64 = 30.0;

/// A mode has settled if it and all after it together are this many times the last step's change.
const MARGIN: f64 = 3.0;

/// The reserve keeps the modes down to this fraction of the stopping tolerance.
const RESERVE: f64 = 0.003;

/// Without a flow, the Galerkin equation corrects only the modes above this multiple of it. Each
/// makes the next update dearer, and the smaller modes gain from the same directions.
const CORRECTED: f64 = 10.0;

/// The sweeps that a greedy mode gets: as a mere direction, and as the stopping test.
const SWEEPS: [usize; 2] = [1, 3];

/// The fewest directions from the gradient, which cost twice a Krylov vector.
const FEWEST_DIRECTIONS: usize = 8;

/// The most Krylov vectors in a step. An update can cost the cube of the span's size, so growing a
/// large span by half would overshoot dearly.
const MOST_KRYLOV: usize = 32;

/// The most modes in reserve beyond twice the rank cap.
const SPARE: usize = 48;

/// After this many steps with no newly settled mode, one more is reported all the same.
const PATIENCE: usize = 8;

/// Where new directions come from. Either of the first two gains fastest, since it aims at the
/// solution of the equation, and the last then finds what parts the minimiser from that.
enum Source {
    Unchosen,
    Krylov(Krylov),
    Galerkin(Box<Galerkin>),
    Gradient,
}

/// What the strategy carries from step to step.
pub(super) struct Subspace {
    settings: Settings,
    source: Source,
    /// The latest minimiser, the squared norm in X of each of its significant modes, and of them all.
    latest: Option<Updated>,
    own: Vec<f64>,
    pub squares: Squares,
    /// How far each of the last two steps changed u.
    changes: [f64; 2],
    /// How far the minimiser may be from the span that the equation suggests. See [`departure`].
    departure: f64,
    /// Whether the stopping test is worth trying.
    nearly_done: bool,
    /// The steps since the last report.
    idle: usize,
}

impl Subspace {
    pub(super) fn new(settings: Settings) -> Self {
        Self {
            settings,
            source: Source::Unchosen,
            latest: None,
            own: Vec::new(),
            squares: Squares::default(),
            changes: [f64::INFINITY; 2],
            departure: 0.0,
            nearly_done: false,
            idle: 0,
        }
    }

    /// Whether a greedy mode with this `square` in X needs no more `sweeps`. One that has failed the
    /// stopping test is only a direction.
    pub(super) fn has_swept_enough(&self, equation: &Equation, sweeps: usize, square: f64) -> bool {
        sweeps >= SWEEPS[usize::from(self.is_ended_by(equation, square))]
    }

    /// Whether the stopping test is being tried, and a greedy mode with this `square` in X passes it.
    pub(super) fn is_ended_by(&self, equation: &Equation, square: f64) -> bool {
        self.nearly_done && self.squares.share(equation, square) < self.settings.greedy_tolerance
    }

    /// Whether the next step begins with a greedy mode.
    pub(super) fn wants_greedy_mode(&self) -> bool {
        self.nearly_done || matches!(self.source, Source::Galerkin(_))
    }

    /// New directions for `span`, beside that of the latest `greedy` mode.
    pub(super) fn propose(
        &mut self,
        system: &System,
        operator: &mut ShiftedOperator,
        span: &Span,
        greedy: Option<&Candidate>,
    ) -> Matrix {
        let (equation, tolerance) = (&*system.equation, self.settings.greedy_tolerance);
        let [before, change] = self.changes;
        let is_krylov = matches!(self.source, Source::Krylov(_));
        let small = SMALL[usize::from(is_krylov && operator.is_symmetric)];
        let stalled = change < small && change > STALLED * before;
        match self.source {
            Source::Unchosen => {
                self.source = match Krylov::new(equation, operator, RESERVE * tolerance) {
                    Some(krylov) => Source::Krylov(krylov),
                    None => Source::Galerkin(Box::new(Galerkin::new(equation, operator))),
                }
            }
            _ if stalled || change < self.departure || self.nearly_done => {
                self.source = Source::Gradient
            }
            Source::Galerkin(_) if change < SPENT => self.source = Source::Gradient,
            _ => {}
        }
        let significant = self.own.len().max(1);
        let tested = self.above(equation, 1.0).clamp(1, significant);
        let corrected = match operator.is_symmetric {
            true => self.above(equation, CORRECTED).clamp(1, significant),
            false => significant,
        };
        let directions = match (&mut self.source, &self.latest) {
            (Source::Krylov(krylov), _) => Some(krylov.next(
                operator,
                (span.size() / 2).clamp(FEWEST_DIRECTIONS / 2, MOST_KRYLOV),
            )),
            (Source::Galerkin(galerkin), Some(latest)) => {
                let mut modes = latest.modes(span, corrected);
                if let Some(mode) = greedy {
                    modes.push(&mode.space.v, &mode.time);
                }
                galerkin.directions(equation, operator, &modes)
            }
            (Source::Gradient, Some(latest)) => {
                let count = FEWEST_DIRECTIONS.max(significant / 3);
                gradient::directions(system, operator, span, latest, tested, count)
            }
            _ => None,
        };
        let is_finite = |directions: &Matrix| norm(directions.as_slice()).is_finite();
        directions
            .filter(is_finite)
            .unwrap_or(Matrix::zeros(equation.space.size(), 0))
    }

    /// Takes note of a new minimiser, and drops from `span` what it has no use for.
    pub(super) fn take(&mut self, equation: &Equation, span: &mut Span, mut updated: Updated) {
        // The first minimiser is only the start.
        let is_step = self.latest.is_some();
        if is_step {
            self.changes = [self.changes[1], updated.change];
            self.idle += 1;
        }
        let floor = RESERVE * RESERVE * self.settings.greedy_tolerance;
        let count = updated
            .shares
            .iter()
            .take_while(|share| **share > floor)
            .count();
        let coordinates = View::from(&updated.coordinates)
            .columns(0..count)
            .to_matrix();
        let time = updated.time(span, count);
        self.departure = match self.source {
            Source::Gradient => 0.0,
            _ => departure(equation, &time),
        };
        (self.squares, self.own) = Squares::of_ordered(equation, span, &coordinates, &time);
        // The first mode below the tolerance is reported too, unless it is rounding error.
        let wanted = (self.above(equation, 1.0) + 1).min(self.above(
            equation,
            super::noise(&self.settings) / self.settings.greedy_tolerance,
        ));
        let kept = self
            .above(equation, RESERVE)
            .max(wanted)
            .min(2 * self.settings.max_rank + SPARE);
        self.own.truncate(kept);
        // Beside a large lifting, the modes may not matter at all.
        self.nearly_done = self.changes[1] < NEARLY_DONE * self.settings.greedy_tolerance
            || is_step && self.above(equation, 1.0) == 0;
        if span.size() > kept + kept / 2 + FEWEST_DIRECTIONS && kept > 0 {
            updated.truncate(span, kept);
        }
        self.latest = Some(updated);
    }

    /// How many of the leading modes have at least this multiple of the tolerance as their share.
    fn above(&self, equation: &Equation, multiple: f64) -> usize {
        let level = multiple * self.settings.greedy_tolerance;
        let shares = self
            .own
            .iter()
            .map(|square| self.squares.share(equation, *square));
        shares.take_while(|share| *share >= level).count()
    }

    /// The rank to report after a step, if there is news: that of the settled modes, short of the
    /// first that would end the run.
    pub(super) fn settled_rank(&mut self, equation: &Equation, old_rank: usize) -> Option<usize> {
        let shares = &self.latest.as_ref()?.shares;
        let tail = |first: usize| norm(&shares[first..]);
        let settled = (0..self.own.len())
            .take_while(|first| tail(*first) >= MARGIN * self.changes[1].max(self.departure))
            .count();
        // The first mode is shown at once, unless it is also the last.
        let impatient = self.idle >= PATIENCE || old_rank == 0 && self.settings.max_rank > 1;
        let most = self.above(equation, 1.0).min(self.settings.max_rank);
        let rank = settled.max(old_rank + usize::from(impatient)).min(most);
        // A record costs about as much as a step, so it waits until the rank has grown by a quarter.
        let worth = (old_rank + old_rank / 4 + 1).min(self.settings.max_rank);
        let is_news = rank >= worth || self.idle >= PATIENCE && rank > 0;
        is_news.then(|| {
            self.idle = 0;
            rank
        })
    }

    /// The rank at the stop: up to the first mode that passes the stopping test.
    pub(super) fn final_rank(&self, equation: &Equation) -> usize {
        (self.above(equation, 1.0) + 1).min(self.own.len())
    }

    /// The latest minimiser.
    pub(super) fn latest(&self) -> Option<&Updated> {
        self.latest.as_ref()
    }
}

/// A guess at how far the minimiser is from the span that the equation alone suggests, relative to
/// its norm. Both the distance and the bends of the time modes at the nodes come from time cells
/// that are too long, and on advective problems the former measures up to a tenth of the latter.
fn departure(equation: &Equation, time: &Matrix) -> f64 {
    let mesh = equation.time();
    let (mut bends, mut whole) = (0.0, f64::MIN_POSITIVE);
    for s in (0..time.ncols()).map(|n| time.col(n)) {
        whole += equation.time_mass.square(s);
        for (cell, s) in s.windows(3).enumerate() {
            let (before, after) = (mesh.step(cell), mesh.step(cell + 1));
            let bend = s[1] - (after * s[0] + before * s[2]) / (before + after);
            bends += 0.5 * (before + after) * bend * bend;
        }
    }
    0.1 * (bends / whole).sqrt()
}
