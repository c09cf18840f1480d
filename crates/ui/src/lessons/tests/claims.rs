//! What each lesson claims in words. A claim quotes the lesson, so that neither can change alone.

use pgd_core::engine::reports;
use pgd_core::engine::results::Point;
use pgd_core::engine::solver::Stop;

use super::{Step, Text, finish};

fn peak(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |peak, value| value.abs().max(peak))
}

#[test]
fn a_solution_is_a_matrix() {
    let text = Text::checked(1);
    let step = text.step("Show one mode");
    let mesh = &step.run().solution.mesh;
    let nodes = (mesh.space_nodes(), mesh.t.nodes());
    text.claims("201 nodes and all 401 instants", nodes == (201, 401), nodes);
    let errors = &step.accuracy().by_rank;
    let halves = errors[1..=7].is_sorted_by(|early, late| 2.0 * late < *early);
    text.claims(
        "each of the first modes divide the error by two or more",
        halves,
        errors,
    );
}

#[test]
fn one_pair_at_a_time() {
    let text = Text::checked(2);
    let runs = ["Show the energy", "Alternate more carefully"].map(|label| text.step(label));
    let history = &runs[0].run().history;
    text.claims("within ten sweeps", history[0].sweeps <= 10, history[0]);
    let falls = history.is_sorted_by(|early, late| late.energy <= early.energy * (1.0 + 1e-9));
    text.claims("The total never rises", falls, history);
    let falls = history.is_sorted_by(|early, late| late.energy_initial <= early.energy_initial);
    text.claims("One part may rise", !falls, history);
    let mesh = &runs[0].run().solution.mesh;
    let sizes = [mesh.space_nodes() - 2, mesh.t.nodes()];
    text.claims("has 199 unknowns", sizes == [199, 401], sizes);
    text.claims("has 79,799", sizes[0] * sizes[1] == 79_799, sizes);
    let sweeps = runs.map(|run| run.last().sweeps);
    text.claims("over twice the sweeps", sweeps[1] > 2 * sweeps[0], sweeps);
    let ranks = runs.map(Step::rank);
    text.claims(
        "much the same rank",
        ranks[0].abs_diff(ranks[1]) <= ranks[0] / 5,
        ranks,
    );
    let rank = text.step("Solve it").rank();
    text.claims("more than twice as many", rank > 4, rank);
}

#[test]
fn the_norm_decides_what_is_small() {
    let text = Text::checked(3);
    let labels = [
        "Method 1, 50 cells",
        "Method 1, 800 cells",
        "Method 3, 800 cells",
    ];
    let runs = labels.map(|label| text.step(label));
    let [coarse, fine, fading] = runs.map(|step| step.run().solution.trace(0.35, 0.0, 1));
    let gaps: Vec<f64> = coarse
        .iter()
        .zip(&fine)
        .map(|(coarse, fine)| coarse - fine)
        .collect();
    let gap = peak(&gaps) / peak(&coarse);
    text.claims("the same mode", gap < 0.02, gap);
    let from_time = [1, 2].map(|run| runs[run].accuracy().time);
    let warned = from_time.iter().all(|error| *error > 0.01);
    text.claims("faster than the time cells can follow", warned, from_time);
    let left = peak(&fading[3 * fading.len() / 10..]) / fading[0];
    text.claims("the mode is gone by", left < 0.03, left);
    for label in ["Method 1, all modes", "Method 3, all modes"] {
        let error = text.step(label).accuracy();
        text.claims(
            "both mostly from the mesh",
            error.rank < 0.1 * error.total(),
            error.rank,
        );
    }
}

#[test]
fn a_diffusion_that_varies_in_time() {
    let text = Text::checked(4);
    let labels = [
        "5 oscillations",
        "500 oscillations",
        "Eight times the time cells",
        "Make it jump",
    ];
    let runs = labels.map(|label| text.step(label));
    let ranks = runs.map(Step::rank);
    text.claims(
        "the rank is still under 30",
        ranks[0] < 30 && ranks[1] < 30,
        ranks,
    );
    text.claims("the rank stays under 30", ranks[3] < 30, ranks);
    let fine = runs[2].last();
    let is_cheap = fine.sweeps < 400 && fine.space_solves == fine.sweeps;
    text.claims("fewer than 400 sweeps", is_cheap, fine);
}

#[test]
fn travel_costs_rank() {
    let text = Text::checked(5);
    let ranks = ["Pe = 10", "Pe = 100", "Pe = 1000"].map(|label| text.step(label).curve());
    let is_close = ranks.iter().all(|[needed, best]| needed - best <= 2.0);
    text.claims("comes close to it", is_close, ranks);
    text.claims("not even tripled", ranks[2][1] < 3.0 * ranks[0][1], ranks);
    let centred = text.step("Solve it").curve();
    text.claims(
        "less than the travelling bump took at Pe = 10",
        centred[1] < ranks[0][1],
        centred,
    );
}

#[test]
fn beating_greedy() {
    let text = Text::checked(6);
    let runs = ["greedy", "subspace"].map(|label| text.step(label).run());
    let stops = runs.map(|run| run.stop);
    text.claims("The budget runs out", stops[0] == Stop::MaxRank, stops);
    text.claims(
        "converges within the budget",
        stops[1] == Stop::Converged,
        stops,
    );
    let arrived = runs.map(|run| peak(&run.solution.field(1.0, usize::MAX)));
    text.claims(
        "under three quarters of its height",
        arrived[0] < 0.75 * arrived[1],
        arrived,
    );
    let problem = &text.step("Compare with the best possible").link.problem;
    let series = &finish(reports::best_rank(problem.check().unwrap())).figures[0].series;
    let excess = |point: &Point| {
        let best = series[3].points.iter().find(|best| best.x == point.x)?;
        (best.y > 10.0 * problem.settings().greedy_tolerance).then_some(point.y / best.y)
    };
    let excesses: Vec<f64> = series[2].points.iter().filter_map(excess).collect();
    let is_close = !excesses.is_empty() && peak(&excesses) < 1.5;
    text.claims("subspace follows it closely", is_close, excesses);
}

#[test]
fn where_the_error_comes_from() {
    let text = Text::checked(7);
    let largest = |label| {
        let error = text.step(label).accuracy();
        let parts = [
            ("rank", error.rank),
            ("time", error.time),
            ("space", error.space),
        ];
        let (name, size) = parts
            .into_iter()
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap();
        (name, size / error.total())
    };
    let part = largest("Only two modes");
    text.claims("the largest part, ", part.0 == "rank", part);
    let part = largest("As many as it takes");
    text.claims(
        "nearly all from the time cells",
        part.0 == "time" && part.1 > 0.9,
        part,
    );
    let part = largest("Adapt sixteen cells instead");
    text.claims("has become the largest part", part.0 == "space", part);

    let usual = text.step("As many as it takes");
    text.claims(
        "This run has converged",
        usual.run().stop == Stop::Converged,
        usual.run().stop,
    );
    let worst = usual
        .accuracy()
        .over_time
        .iter()
        .max_by(|a, b| a[1].total_cmp(&b[1]));
    text.claims(
        "within the first cell",
        worst.unwrap()[0] <= 1.0 / 16.0,
        worst,
    );
    let labels = [
        "Adapt sixteen cells instead",
        "Sixteen times the time cells",
    ];
    let errors = labels.map(|label| text.step(label).accuracy().time);
    text.claims("beat 256 equal ones", errors[0] < errors[1], errors);
    let ends = [usual, text.step("Solve it")].map(Step::last);
    let plunges = ends[1].rank > 2 * ends[0].rank && ends[1].residual < 1e-3 * ends[0].residual;
    text.claims("more than doubles and the residual plunges", plunges, ends);
}

/// Times cannot be tested, so the lesson argues from counts, and leaves the times to be read.
#[test]
fn when_the_pgd_is_worth_it() {
    let text = Text::checked(8);
    let labels = [
        "A busy history",
        "Four times as busy",
        "A calm history",
        "A travelling bump",
    ];
    let runs = labels.map(|label| text.step(label));
    let counts = runs.map(|step| [step.last().sweeps, step.run().solution.mesh.t.nodes() - 1]);
    let [busy, busier, calm, bump] = counts;
    text.claims(
        "fewer than 100 sweeps",
        busy[0] < 100 && busy[1] == 2048,
        busy,
    );
    text.claims("not even twice the sweeps", busier[0] < 2 * busy[0], counts);
    text.claims("more sweeps than that", calm[0] > calm[1], calm);
    text.claims("more sweeps than there are steps", bump[0] > bump[1], bump);
    // With half the steps, an error of second order would be the largest part.
    let [busy, calm] = [0, 2].map(|run| runs[run].accuracy());
    text.claims(
        "need some two thousand steps",
        4.0 * busy.time > busy.space,
        busy.time,
    );
    text.claims(
        "are as accurate",
        calm.total() < 1.1 * busy.total(),
        calm.total(),
    );
    text.claims(
        "the meshes cause most of the error",
        busy.rank < busy.space + busy.time,
        busy.rank,
    );
    let ranks = [runs[3], text.step("The same by subspace")].map(Step::rank);
    text.claims("a fraction of the modes", 4 * ranks[1] < ranks[0], ranks);

    let problem = text.step("Measure it").link.problem.check().unwrap();
    let rows = &finish(reports::comparison(problem)).tables[0].rows;
    let sizes = [rows[1].cells[2].value, rows[0].cells[1].value].map(Option::unwrap);
    text.claims("needs less than the modes do", sizes[0] < sizes[1], sizes);
}
