//! What each lesson claims is what the solver gives.
//!
//! A run is taken from the lesson's own button, and a claim quotes the lesson's own words, so that
//! neither can change without its test.

use pgd_core::engine::accuracy::{self, Accuracy};
use pgd_core::engine::link::Link;
use pgd_core::engine::problem::Problem;
use pgd_core::engine::solution::Solution;
use pgd_core::engine::solver::{Record, Solver, Stop};

use super::course::{Lesson, named_alone};

struct Text {
    lesson: Lesson,
    html: String,
}

struct Outcome {
    problem: Problem,
    solution: Solution,
    history: Vec<Record>,
    stop: Stop,
    /// The number of modes that the step shows.
    shown: usize,
}

impl Text {
    fn of(number: usize) -> Text {
        let path = format!(
            "{}/../../www/lessons/{number}.html",
            env!("CARGO_MANIFEST_DIR")
        );
        Text {
            lesson: Lesson::new(number).unwrap(),
            html: std::fs::read_to_string(path).unwrap(),
        }
    }

    /// The label and the link of each step.
    fn steps(&self) -> impl Iterator<Item = (&str, Link)> {
        self.html.split("data-run=\"").skip(1).map(|button| {
            let (changes, rest) = button.split_once('"').unwrap();
            let label = rest.split(['>', '<']).nth(1).unwrap();
            (
                label,
                self.lesson.step(&changes.replace("&amp;", "&")).unwrap(),
            )
        })
    }

    fn run(&self, label: &str) -> Outcome {
        Outcome::of(self.steps().find(|step| step.0 == label).expect(label).1)
    }

    #[track_caller]
    fn claims(&self, words: &str, holds: bool, found: impl std::fmt::Debug) {
        assert!(
            self.html.contains(words),
            "the lesson does not say “{words}”"
        );
        assert!(
            holds,
            "the lesson says “{words}”, but the solver gives {found:?}"
        );
    }
}

impl Outcome {
    fn of(link: Link) -> Outcome {
        let problem = link.problem.check().unwrap();
        let mut solver = Solver::new(&problem).unwrap();
        let stop = solver.run().unwrap();
        let shown = link
            .view
            .get("rank")
            .map_or(solver.rank(), |rank| rank.parse().unwrap());
        Outcome {
            problem,
            solution: solver.solution(),
            history: solver.history().to_vec(),
            stop,
            shown,
        }
    }

    fn rank(&self) -> usize {
        self.solution.modes.len()
    }

    fn last(&self) -> &Record {
        self.history.last().unwrap()
    }

    /// The error as the page gives it.
    fn measured(&self) -> Accuracy {
        let task = accuracy::measure(&self.problem, self.solution.clone());
        task.finish().unwrap()
    }

    /// The nodal values of `rank` modes at 41 evenly spaced times, from 0.
    fn table(&self, rank: usize) -> Vec<f64> {
        let end = self.solution.mesh.t.end();
        (0..=40)
            .flat_map(|step| self.solution.field(end * f64::from(step) / 40.0, rank))
            .collect()
    }

    /// The share of `truth` that the modes on show miss, in the root mean square.
    fn error(&self, truth: &Outcome) -> f64 {
        let size = |values: &[f64]| values.iter().map(|value| value * value).sum::<f64>().sqrt();
        let table = truth.table(truth.rank());
        size(&difference(&self.table(self.shown), &table)) / size(&table)
    }
}

fn difference(first: &[f64], second: &[f64]) -> Vec<f64> {
    first
        .iter()
        .zip(second)
        .map(|(first, second)| first - second)
        .collect()
}

fn peak(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |peak, value| value.abs().max(peak))
}

#[test]
fn every_lesson_has_steps_that_open_and_a_question() {
    for number in 1..=Lesson::COUNT {
        let text = Text::of(number);
        assert!(text.html.starts_with("<h2") && text.html.contains("<summary>Answer"));
        assert!(
            text.steps().count() >= 4 && text.steps().all(|step| step.1.problem.check().is_ok())
        );
    }
}

#[test]
fn a_link_to_a_lesson_opens_its_problem_unless_it_has_its_own() {
    let link = named_alone("#lesson=2&embed").unwrap();
    assert_eq!(
        link.problem,
        Lesson::new(2).unwrap().opening().unwrap().problem
    );
    assert_eq!(
        ["view", "pace", "embed"].map(|key| link.view[key].as_str()),
        ["lessons", "step", "1"]
    );
    for fragment in [
        "#preset=heat&lesson=2",
        "#lesson=7",
        "#lesson=2&Pe=3",
        "#view=lessons",
        &link.fragment(),
    ] {
        assert_eq!(named_alone(fragment), None, "{fragment}");
    }
}

#[test]
fn a_solution_is_a_matrix() {
    let text = Text::of(1);
    let (one, four) = (text.run("Show one mode"), text.run("Show four modes"));
    let nodes = (one.solution.mesh.space_nodes(), one.solution.mesh.t.nodes());
    text.claims("201 nodes and all 401 instants", nodes == (201, 401), nodes);
    let error = one.error(&one);
    text.claims("misses about half", (0.4..0.6).contains(&error), error);
    let table = four.table(four.rank());
    let worst = peak(&difference(&four.table(four.shown), &table)) / peak(&table);
    text.claims("more than 3% of the peak", worst < 0.03, worst);
    let rank = text.run("Solve it").rank();
    text.claims("Two.", rank == 2, rank);
}

#[test]
fn one_pair_at_a_time() {
    let text = Text::of(2);
    let (usual, careful) = (
        text.run("Show the energy"),
        text.run("Alternate more carefully"),
    );
    let history = &usual.history;
    text.claims("within ten sweeps", history[0].sweeps <= 10, history[0]);
    let falls = history.is_sorted_by(|early, late| late.energy <= early.energy * (1.0 + 1e-9));
    text.claims("It never rises", falls, history);
    let sweeps = [usual.last().sweeps, careful.last().sweeps];
    text.claims("over twice the sweeps", sweeps[1] > 2 * sweeps[0], sweeps);
    let ranks = [usual.rank(), careful.rank()];
    text.claims(
        "much the same rank",
        ranks[0].abs_diff(ranks[1]) <= ranks[0] / 5,
        ranks,
    );
    let rank = text.run("Solve it").rank();
    text.claims("more than twice as many", rank > 4, rank);
}

#[test]
fn the_norm_decides_what_is_small() {
    let text = Text::of(3);
    let labels = [
        "Method 1, 50 cells",
        "Method 1, 800 cells",
        "Method 3, 50 cells",
        "Method 3, 800 cells",
    ];
    let runs = labels.map(|label| text.run(label));
    let errors = runs.each_ref().map(|run| run.error(run));
    text.claims("misses under 40%", errors[0] < 0.4, errors);
    let centres = [0, 1].map(|run| runs[run].solution.trace(0.35, 0.0, 1));
    let gap = peak(&difference(&centres[0], &centres[1])) / peak(&centres[0]);
    text.claims(
        "the same mode",
        gap < 0.02 && (errors[0] - errors[1]).abs() < 0.02,
        (gap, errors),
    );
    text.claims(
        "misses about 60%",
        (0.55..0.65).contains(&errors[2]),
        errors,
    );
    text.claims(
        "misses about 90%",
        (0.85..0.95).contains(&errors[3]),
        errors,
    );
    let from_time = [1, 3].map(|run| runs[run].measured().time);
    let warned = from_time.iter().all(|error| *error > 0.01);
    text.claims("faster than the time cells can follow", warned, from_time);
    let fading = runs[3].solution.trace(0.35, 0.0, 1);
    let left = peak(&fading[3 * fading.len() / 10..]) / fading[0];
    text.claims("the mode is gone by", left < 0.03, left);
    let tables = [&runs[0], &text.run("Method 3, all modes")].map(|run| run.table(run.rank()));
    let later = runs[0].solution.mesh.space_nodes();
    let gap = peak(&difference(&tables[0][later..], &tables[1][later..])) / peak(&tables[0]);
    text.claims("agree to 0.1% of the peak", gap < 1e-3, gap);
}

#[test]
fn a_diffusion_that_varies_in_time() {
    let text = Text::of(4);
    let labels = [
        "5 oscillations",
        "500 oscillations",
        "Eight times the time cells",
        "Make it jump",
    ];
    let runs = labels.map(|label| text.run(label));
    let ranks = runs.each_ref().map(Outcome::rank);
    text.claims(
        "the rank is still under 30",
        ranks[0] < 30 && ranks[1] < 30,
        ranks,
    );
    text.claims("the rank stays under 30", ranks[3] < 30, ranks);
    let (coarse, fine) = (runs[1].last(), runs[2].last());
    text.claims(
        "more than fivefold",
        5.0 * fine.bound.unwrap() < coarse.bound.unwrap(),
        (coarse, fine),
    );
    text.claims(
        "fewer than 400 sweeps",
        fine.sweeps < 400 && fine.space_solves == fine.sweeps,
        fine,
    );
    let rank = text.run("Solve it").rank();
    text.claims("One, for any", rank == 1, rank);
}

#[test]
fn travel_costs_rank() {
    let text = Text::of(5);
    let runs = ["Pe = 3", "Pe = 30", "Pe = 100", "Solve it"].map(|label| text.run(label));
    let ranks = runs.each_ref().map(Outcome::rank);
    let Accuracy {
        rank, time, space, ..
    } = runs[2].measured();
    let stops_short = rank + time + space > 0.01 && rank > time + space;
    text.claims("above 1%, mostly from the rank", stops_short, rank);
    text.claims("Fewer than 20 modes", ranks[0] < 20, ranks);
    text.claims(
        "the rank more than doubles.",
        ranks[1] > 2 * ranks[0],
        ranks,
    );
    text.claims("more than doubles again", ranks[2] > 2 * ranks[1], ranks);
    text.claims("falls back below 25", ranks[3] < 25, ranks);
}

#[test]
fn beating_greedy() {
    let text = Text::of(6);
    let runs = ["greedy", "update", "subspace", "Solve it"].map(|label| text.run(label));
    let measured = runs.each_ref().map(Outcome::measured);
    let errors = measured.each_ref().map(Accuracy::total);
    let about_a_fifth = |error: f64| (0.18..0.22).contains(&error);
    text.claims(
        "runs out with an error of about 20%",
        runs[0].stop == Stop::MaxRank && about_a_fifth(errors[0]),
        errors,
    );
    let arrived = [&runs[0], &runs[2]].map(|run| peak(&run.solution.field(1.0, run.rank())));
    text.claims(
        "under three quarters of its height",
        arrived[0] < 0.75 * arrived[1],
        arrived,
    );
    text.claims("falls below 7%", errors[1] < 0.07, errors);
    text.claims(
        "within the budget, to an error under 1%, nearly all of it from the space mesh",
        runs[2].stop == Stop::Converged && errors[2] < 0.01 && measured[2].space > 0.9 * errors[2],
        errors,
    );
    text.claims("stays at about 20%", about_a_fifth(errors[3]), errors);
}
