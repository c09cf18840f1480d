//! A conclusion follows the run: another outcome gives another sentence.

use super::*;
use crate::engine::solver::Solver;

fn conclusion(kind: Kind, file: &Document, options: Pairs) -> String {
    run(kind, file, options).notes.pop().unwrap()
}

fn rod(more: Pairs) -> Document {
    edited(
        "hot-spot",
        &[&[("mesh.x", "32"), ("mesh.t", "64")], more].concat(),
    )
}

#[track_caller]
fn says(sentence: &str, words: &str) {
    assert!(sentence.contains(words), "“{words}” is not in: {sentence}");
}

#[test]
fn the_methods_are_concluded_from_their_table() {
    let results = run(Kind::Methods, &rod(&[]), &[]);
    let cell = |row: usize, column: usize| &results.tables[0].rows[row].cells[column];
    let sentence = results.notes.last().unwrap();
    let [first, second, third] = [0, 1, 2].map(|row| &cell(row, 0).text);
    says(sentence, &format!("ranks {first}, {second} and {third}:"));
    let busiest = (0..3)
        .max_by_key(|&row| cell(row, 1).value.unwrap() as usize)
        .unwrap();
    let sweeps = &cell(busiest, 1).text;
    says(
        sentence,
        &format!("Method {} takes the most sweeps ({sweeps},", busiest + 1),
    );
    assert!(!sentence.contains("paper") && !sentence.contains("cap"));
    says(
        &conclusion(Kind::Methods, &rod(&[("solver.max_rank", "2")]), &[]),
        "the rank cap",
    );
}

#[test]
fn the_methods_matter_only_where_they_differ() {
    says(&conclusion(Kind::Errors, &rod(&[]), &[]), "hardly changes");
    let rough = rod(&[("equation.initial", "x < 0.5"), ("mesh.t", "4")]);
    says(&conclusion(Kind::Errors, &rough, &[]), "visibly changes");
}

#[test]
fn orders_are_confirmed_only_where_they_are_met() {
    let options = [("method", "minres"), ("reference", "finest")];
    let met = conclusion(Kind::Convergence, &smooth("20", "64", "1024"), &options);
    says(&met, "Method 1 has the order of a smooth solution");
    assert!(!met.contains(';'), "{met}");
    let rough = rod(&[("equation.initial", "x < 0.5")]);
    says(
        &conclusion(Kind::Convergence, &rough, &options),
        "converges more slowly",
    );
    let capped = rod(&[("solver.max_rank", "2")]);
    says(
        &conclusion(Kind::Convergence, &capped, &options),
        "show no order",
    );
}

#[test]
fn the_cost_says_when_time_stepping_solves_fewer_systems() {
    let cost = |cells| conclusion(Kind::Cost, &rod(&[("mesh.t", cells)]), &[("seeds", "1")]);
    says(&cost("16"), " times as many systems in space");
    says(&cost("4096"), "% as many systems in space");
}

#[test]
fn the_rank_parts_the_solution_from_the_strategy() {
    let options = [("points", "2"), ("strategy", "greedy")];
    let mut results = run(Kind::Rank, &rod(&[]), &options);
    let sentence = results.notes.pop().unwrap();
    let [greedy, best] = [0, 1].map(|series| &results.figures[0].series[series].points);
    let ends = format!(
        "{} at kappa = 0.001 and {} at kappa = 0.2;",
        best[0].y, best[1].y
    );
    says(&sentence, &ends);
    let waste = (greedy[0].y - best[0].y).max(greedy[1].y - best[1].y);
    says(&sentence, &format!("greedy needs up to {waste} more"));
    let capped = conclusion(Kind::Rank, &rod(&[("solver.max_rank", "2")]), &options);
    says(
        &capped,
        "greedy first falls short at kappa = 0.001, with 2 modes",
    );
}

#[test]
fn instability_is_reported_only_where_it_shows() {
    says(
        &conclusion(Kind::Stability, &rod(&[]), &[]),
        "first exceeds twice",
    );
    let smooth = rod(&[("equation.initial", "sin(pi*x)")]);
    says(
        &conclusion(Kind::Stability, &smooth, &[("data", "own")]),
        "shows no instability",
    );
}

#[test]
fn zero_data_supports_no_conclusion() {
    for kind in [Kind::Methods, Kind::Errors] {
        let sentence = conclusion(kind, &rod(&[("equation.initial", "0")]), &[]);
        says(&sentence, "nothing to measure");
    }
}

#[test]
fn only_the_figures_that_differ_from_the_paper_are_named() {
    let heat = edited("heat", &[]);
    let sentence = conclusion(Kind::Methods, &heat, &[]);
    says(
        &sentence,
        "differs from the paper by over 15% in the ranks (11 / 11 / ",
    );
    says(&sentence, "13 / 15 / 17 there");
    says(
        &conclusion(Kind::Errors, &heat, &[]),
        "the later modes gain next to nothing",
    );

    let oscillating = edited("oscillating", &[]);
    let sentence = conclusion(Kind::Methods, &oscillating, &[]);
    says(&sentence, "over 15% in the sweeps");
    assert!(!sentence.contains("16 to 21"), "{sentence}");
    let orders = conclusion(Kind::Convergence, &oscillating, &[("method", "minres")]);
    says(&orders, "The paper's figures agree");
}

#[test]
fn case_3_has_the_published_residual_at_the_published_rank() {
    let mut solver = Solver::new(&preset("rotating", &[("solver.max_rank", "94")])).unwrap();
    solver.run().unwrap();
    let residual = solver.history().last().unwrap().residual;
    assert!((1.5e-5..2.5e-5).contains(&residual), "{residual}");
}

#[test]
fn the_comparison_names_the_winner_of_each_contest() {
    let verdict = |cells| {
        let mut report = comparison(
            rod(&[("mesh.x", cells), ("mesh.t", cells)])
                .check()
                .unwrap(),
        );
        let ticks = std::cell::Cell::new(0.0);
        while report.step(&|| ticks.replace(ticks.get() + 1.0)).unwrap() {}
        report.results().notes.last().unwrap().clone()
    };
    // On this clock a step takes a second, and time stepping batches many time steps in one.
    says(&verdict("8"), "Here time stepping is ");
    assert!(!verdict("8").contains("PGD"));
    says(&verdict("512"), "faster, but the PGD is ");
}
