//! Placing the time cells by the residual.
//!
//! Method 1's energy is a sum over the time cells, and a cell's share ηᵢ² goes as the cube of its
//! length. So the sum is least where the density of nodes follows (ηᵢ²)^⅓. The dual norm hardly
//! sees the roughest components, though, which decide the values just after a jump. So the cell's
//! share of the same residual's Euclidean norm is added to ηᵢ².
//!
//! Only the part of the residual that varies within a cell counts. Where one cell cannot follow the
//! solution, the minimiser drains the solution in all the cells before it, by a residual that is
//! nearly constant in each. Those cells are not at fault.
//!
//! Each round solves by Method 1 with `subspace`, starting from the last round's space modes, and
//! moves the nodes. The cells are therefore the same for every method and strategy.

use super::{Iterate, Solver, State, Step, Subspace};
use crate::Error;
use crate::engine::discretisation::Discretisation;
use crate::engine::growth::Growth;
use crate::engine::linalg::{Matrix, dot, peak};
use crate::engine::mesh::TimeMesh;
use crate::engine::problem::{Method, Problem, Settings, Strategy};
use crate::engine::task::{Activity, Reporter, pause};

/// A round can shorten a cell about a hundredfold, and the last few only even the shares out.
const MOST_ROUNDS: usize = 12;

/// Another round is made if it promises to divide the energy by this.
const WORTHWHILE: f64 = 1.5;

/// Serving both norms may cost the energy this factor, as half the cells would. Within it, a later
/// round's cells are preferred to an earlier one's.
const COMPROMISE: f64 = 4.0;

/// This share of the density is spread evenly, so that no stretch is left without nodes.
const EVEN: f64 = 0.1;

/// The initial mismatch is an error in full, whereas what a cell's residual causes mostly fades. This
/// weight on it brings the error at t = 0 down to about that at later times, for rough data.
const INITIAL_WEIGHT: f64 = 30.0;

/// No cell is shorter than these shares of T and of its own time, lest rounding blur its ends.
const SHORTEST: [f64; 2] = [1e-11, 1e-8];

/// The rounds' solves stop at this rank, beyond which the cells hardly move.
const MOST_MODES: usize = 60;

/// A round's solve ends early once a step lowers the energy by less than the first of these shares,
/// and changes u by less than the second. What is left of the residual is then the cells' own.
const SETTLED: [f64; 2] = [0.01, 0.03];

/// The rounds use at most this many cells, which show the density of the nodes well enough.
const MOST_CELLS: usize = 2048;

/// The time cells of `problem`, whose `discretisation` is given.
pub(super) async fn place(
    problem: &Problem,
    discretisation: &Discretisation,
    growth: Option<&Growth>,
    reporter: &Reporter,
) -> Result<TimeMesh, Error> {
    let (cells, settings) = (problem.grid.t.cells, &problem.settings);
    if cells <= MOST_CELLS {
        return rounds(discretisation, growth, settings, reporter).await;
    }
    let mut fewer = problem.clone();
    fewer.grid.t.cells = MOST_CELLS;
    let coarse = Discretisation::new(&fewer, reporter).await?;
    let time = rounds(&coarse, growth, settings, reporter).await?;
    if time.is_uniform() {
        return Ok(TimeMesh::uniform(problem.grid.t));
    }
    let counts = vec![cells as f64 / MOST_CELLS as f64; MOST_CELLS];
    Ok(equidistributed(&time, &counts, &coarse.data.switches()))
}

/// The best cells found, starting from equal ones.
async fn rounds(
    discretisation: &Discretisation,
    growth: Option<&Growth>,
    settings: &Settings,
    reporter: &Reporter,
) -> Result<TimeMesh, Error> {
    let first = TimeMesh::uniform(discretisation.data.domain.grid.t);
    let settings = Settings {
        method: Method::Minres,
        strategy: Strategy::Subspace,
        greedy_tolerance: settings.greedy_tolerance.clamp(1e-7, 1e-4),
        max_rank: MOST_MODES,
        ..Settings::default()
    };
    let switches = discretisation.data.switches();
    let mut best = first.clone();
    let mut allowed = f64::INFINITY;
    let (mut time, mut modes) = (first, None);
    for round in 0..MOST_ROUNDS {
        reporter.begin(Activity::Placing(time.clone())).await;
        reporter.advance(round as f64 / MOST_ROUNDS as f64).await;
        let grown = growth.map_or(time.clone(), |growth| {
            growth.on(&discretisation.data, &time)
        });
        let solver = match solve(discretisation, &grown, settings, modes).await {
            Ok(solver) => solver,
            Err(Error::Breakdown { .. }) => break,
            Err(error) => return Err(error),
        };
        let Indicator { energy, shares } = indicator(discretisation, &solver)?;
        if energy < allowed {
            best = time.clone();
        }
        // The result must beat the first cells outright.
        allowed = allowed.min(if round == 0 {
            energy
        } else {
            COMPROMISE * energy
        });
        let counts = new_counts(&time, &shares);
        let promised: f64 = (shares.iter().zip(&counts))
            .map(|(share, count)| share / (count * count))
            .sum();
        if shares.is_empty() || shares.iter().sum::<f64>() <= WORTHWHILE * promised {
            break;
        }
        time = equidistributed(&time, &counts, &switches);
        modes = Some(solver.iterate.modes.space).filter(|modes| !modes.is_empty());
    }
    Ok(best)
}

async fn solve(
    discretisation: &Discretisation,
    time: &TimeMesh,
    settings: Settings,
    modes: Option<Matrix>,
) -> Result<Solver, Error> {
    let mut solver = Solver::start(discretisation.on(time)?, settings)?;
    if let Some(modes) = modes.filter(|_| solver.stop().is_none()) {
        solver.state = State::Truncate(None, modes);
    }
    let Iterate { system, energy, .. } = &solver.iterate;
    let start = 0.5 * (energy.equation(system) + system.equation.alpha * energy.initial(system));
    let mut gained = 0.0;
    while !matches!(solver.step()?, Step::Stopped(_)) {
        let before = std::mem::replace(&mut gained, solver.span.gained);
        let latest = solver.subspace.as_ref().and_then(Subspace::latest);
        let is_settled = gained > before
            && gained - before < SETTLED[0] * (start - gained)
            && latest.is_some_and(|latest| latest.change < SETTLED[1]);
        // With growth, the energy hardly sees the late errors, which count the most.
        if is_settled && time.exponents().is_none() {
            solver.finish(0.0)?;
            break;
        }
        pause().await;
    }
    Ok(solver)
}

/// What a round's solution says of its cells.
struct Indicator {
    /// A measure of its error that can be compared between rounds.
    energy: f64,
    /// ηᵢ², in proportion. Empty if the energy is rounding error.
    shares: Vec<f64>,
}

/// The dual norm's shares also have what the residual cannot see: the initial condition's in the
/// first cell, and what the prescribed values lose between the nodes.
fn indicator(discretisation: &Discretisation, solver: &Solver) -> Result<Indicator, Error> {
    let (iterate, data) = (&solver.iterate, &discretisation.data);
    let alpha = iterate.system.equation.alpha;
    let residuals = iterate.system.cell_residuals(&iterate.modes);
    let [mut dual, euclidean] = residuals.varying;
    let drain = (residuals.total - dual.iter().sum::<f64>()).max(0.0);
    let initial = alpha * iterate.energy.initial(&iterate.system);
    dual[0] += INITIAL_WEIGHT * initial;
    // A boundary value that is off by e moves u by about e/ℓ in V, as a residual α times that does.
    let weight = data.domain.volume() * (alpha / data.domain.grid.shortest_side()).powi(2);
    let lost = data.interpolation_errors(&solver.mesh.t)?;
    dual.iter_mut()
        .zip(lost)
        .for_each(|(share, lost)| *share += weight * lost);

    let (importance, mut shares) = (importance(solver), Vec::new());
    let sums = [&dual, &euclidean].map(|shares| dot(shares, &importance).max(f64::MIN_POSITIVE));
    if dual.iter().sum::<f64>() > iterate.energy.floor(&iterate.system) {
        let share = |cell: usize| {
            importance[cell] * dual[cell] / sums[0] + importance[cell] * euclidean[cell] / sums[1]
        };
        shares = (0..dual.len()).map(share).collect();
    }
    Ok(Indicator {
        energy: sums[0] + drain * importance[0],
        shares,
    })
}

/// The weight of each cell's share. A solution that grows less than it could leaves w small at late
/// times, where errors are amplified the most. So each cell is judged against the largest w from
/// there on, but never against less than the solution's own peak calls for.
fn importance(solver: &Solver) -> Vec<f64> {
    let time = &solver.mesh.t;
    let mut importance = vec![1.0; time.cells()];
    let Some(exponents) = time.exponents() else {
        return importance;
    };
    let mut sizes = vec![0.0; time.nodes()];
    for mode in solver.solution().terms(usize::MAX) {
        let weight = mode.weight * peak(&mode.space);
        for (size, value) in sizes.iter_mut().zip(&mode.time) {
            *size += weight * value.abs();
        }
    }
    let mut envelope = (peak(&sizes).ln() - time.largest_exponent()).exp();
    if envelope == 0.0 {
        return importance;
    }
    for cell in (0..time.cells()).rev() {
        for node in [cell, cell + 1] {
            envelope = envelope.max((sizes[node].ln() - exponents[node]).exp());
        }
        importance[cell] = envelope.max(1e-100).powi(-2);
    }
    importance
}

/// How many of the new cells each old one should hold.
fn new_counts(time: &TimeMesh, shares: &[f64]) -> Vec<f64> {
    let total: f64 = shares.iter().map(|share| share.cbrt()).sum();
    let count = |(cell, share): (usize, &f64)| {
        let even = time.step(cell) / time.end();
        ((1.0 - EVEN) * share.cbrt() / total + EVEN * even) * time.cells() as f64
    };
    shares.iter().enumerate().map(count).collect()
}

/// The mesh with `counts` cells in those of `time`, and a node at each of `switches` if they are few.
fn equidistributed(time: &TimeMesh, counts: &[f64], switches: &[f64]) -> TimeMesh {
    let cells = counts.iter().sum::<f64>().round() as usize;
    let end = time.end();
    let (mut nodes, mut before) = (vec![0.0], 0.0);
    for (cell, count) in counts.iter().enumerate() {
        while nodes.len() < cells && (nodes.len() as f64) < before + count {
            let place = (nodes.len() as f64 - before) / count;
            nodes.push(time.times()[cell] + place * time.step(cell));
        }
        before += count;
    }
    nodes.resize(cells + 1, end);

    let mut last_moved = 0;
    for &switch in switches.iter().filter(|_| 2 * switches.len() < cells) {
        let after = nodes.partition_point(|node| *node < switch).clamp(1, cells);
        let nearest = after - usize::from(switch - nodes[after - 1] < nodes[after] - switch);
        let index = nearest.max(last_moved + 1);
        if index < cells && index <= after && switch > SHORTEST[0] * end {
            (nodes[index], last_moved) = (switch, index);
        }
    }

    let shortest = |node: f64| (SHORTEST[0] * end).max(SHORTEST[1] * node);
    for index in 1..cells {
        nodes[index] = nodes[index].max(nodes[index - 1] + shortest(nodes[index - 1]));
    }
    for index in (1..cells).rev() {
        nodes[index] = nodes[index].min(nodes[index + 1] - 0.5 * shortest(nodes[index + 1]));
    }
    TimeMesh::new(nodes)
}
