//! The worker's loop, driven with a clock that ticks at every reading.

use std::cell::Cell;

use pgd_core::engine::presets;
use pgd_core::engine::problem::Document;
use pgd_core::engine::solver::{Phase, Solver, Stop};
use pgd_worker::message::{News, Pace, Progress, Reply, Request, Vectors};
use pgd_worker::runner::{Next, Runner};

const TICK: f64 = 0.001;

#[derive(Default)]
struct Bench {
    runner: Runner,
    now: Cell<f64>,
    replies: Vec<Reply>,
}

impl Bench {
    fn ask(&mut self, revision: u32, file: Option<&Document>, pace: Pace) {
        let problem = file.map(Document::to_json);
        self.runner.receive(Request {
            revision,
            problem,
            pace,
        });
    }

    fn turn(&mut self) -> Next {
        let clock = || self.now.replace(self.now.get() + TICK);
        self.runner
            .turn(&clock, &mut |reply| self.replies.push(reply))
    }

    /// Turns until the runner rests, and returns the progress that it reported.
    fn settle(&mut self) -> Vec<Progress> {
        let seen = self.replies.len();
        while self.turn() != Next::Idle {}
        let progress = |reply: &Reply| match &reply.news {
            News::Progress(progress) => Some((**progress).clone()),
            _ => None,
        };
        self.replies[seen..].iter().filter_map(progress).collect()
    }
}

fn small(settings: &[(&str, &str)]) -> Document {
    let mut file = presets::find("rotating").unwrap();
    let mesh = [("mesh.x", "8"), ("mesh.y", "8"), ("mesh.t", "32")];
    for (key, value) in mesh.iter().chain(settings) {
        file.set(key, value).unwrap();
    }
    file
}

#[test]
fn the_reports_add_up_to_the_solvers_result() {
    for strategy in ["greedy", "update", "subspace"] {
        let file = small(&[
            ("solver.strategy", strategy),
            ("boundary.left.value", "t*y"),
        ]);
        let mut bench = Bench::default();
        bench.ask(1, Some(&file), Pace::Full);
        let reports = bench.settle();

        let (mut modes, mut lifting, mut history, mut sent) = (vec![], vec![], vec![], 0);
        for (index, report) in reports.iter().enumerate() {
            assert_eq!(report.setup.is_some(), index == 0);
            modes.truncate(report.kept);
            modes.extend(report.vectors.modes.clone());
            lifting.extend(report.vectors.lifting.clone());
            history.extend(report.records.clone());
            sent += report.vectors.modes.len();
            assert_eq!(modes.len(), history.last().unwrap().rank);
        }
        let mut solver = Solver::new(&file.check().unwrap()).unwrap();
        assert_eq!(reports.last().unwrap().stop, Some(solver.run().unwrap()));
        assert_eq!(history, solver.history());
        assert_eq!(reports[0].setup.as_ref().unwrap().mesh, solver.mesh());
        assert_eq!(
            (&modes, lifting),
            (&solver.solution().modes, solver.lifting())
        );
        assert_eq!(
            reports[0].records.len(),
            1,
            "the first mode goes out alone, at once"
        );
        assert_eq!(
            sent == modes.len(),
            strategy == "greedy",
            "greedy modes are sent once"
        );
    }
}

#[test]
fn the_latest_problem_wins() {
    let mut bench = Bench::default();
    bench.ask(1, Some(&small(&[])), Pace::Full);
    assert_eq!([bench.turn(), bench.turn()], [Next::Now; 2]);
    bench.replies.clear();
    bench.ask(2, Some(&small(&[("Pe", "3")])), Pace::Full);
    bench.ask(3, Some(&small(&[("solver.max_rank", "2")])), Pace::Full);
    bench.ask(2, None, Pace::Paused);
    assert_eq!(bench.settle().last().unwrap().stop, Some(Stop::MaxRank));
    assert!(bench.replies.iter().all(|reply| reply.revision == 3));
}

#[test]
fn a_new_problem_cancels_a_preparation() {
    let mut bench = Bench::default();
    bench.ask(1, Some(&small(&[])), Pace::Full);
    let preparing = |reply: &Reply| matches!(reply.news, News::Preparing(_));
    while !bench.replies.iter().any(preparing) {
        assert_eq!(bench.turn(), Next::Now);
    }
    bench.ask(2, Some(&small(&[])), Pace::Full);
    assert!(bench.settle().last().unwrap().stop.is_some());
    let solving = |reply: &&Reply| matches!(reply.news, News::Progress(_));
    assert!((bench.replies.iter().filter(solving)).all(|reply| reply.revision == 2));
}

#[test]
fn single_steps_queue_up_and_then_pause() {
    let mut bench = Bench::default();
    bench.ask(
        1,
        Some(&small(&[("solver.alternating_tolerance", "1e-6")])),
        Pace::Paused,
    );
    let start = bench.settle().pop().unwrap();
    assert!(start.paused && start.setup.is_some() && start.position.last.is_none());

    (0..3).for_each(|_| bench.ask(1, None, Pace::Sweep));
    let sweeps = bench.settle();
    let seen: Vec<_> = sweeps
        .iter()
        .map(|report| (report.position.changes.len(), report.paused))
        .collect();
    assert_eq!(seen, [(1, false), (2, false), (3, true)]);
    assert_ne!(sweeps[0].vectors.candidate, sweeps[1].vectors.candidate);

    bench.ask(1, None, Pace::Rank);
    let rank = bench.settle().pop().unwrap();
    assert!(rank.paused);
    assert_eq!(
        (rank.records[0].rank, rank.position.last),
        (1, Some(Phase::Accept))
    );
}

#[test]
fn waiting_does_not_count_as_solving() {
    let seconds = |wait: f64| {
        let mut bench = Bench::default();
        bench.ask(1, Some(&small(&[])), Pace::Slow);
        while bench.turn() == Next::Now {}
        assert!(matches!(bench.turn(), Next::After(_)));
        bench.now.set(bench.now.get() + wait);
        bench.ask(1, None, Pace::Sweep);
        bench.settle().pop().unwrap().seconds
    };
    assert!(seconds(0.0) > 0.0);
    assert!((seconds(1000.0) - seconds(0.0)).abs() < 1e-9);
}

#[test]
fn a_fault_names_its_field_and_zero_data_is_rank_zero() {
    let mut bench = Bench::default();
    bench.ask(
        1,
        Some(&small(&[("equation.diffusion", "0.5 - t")])),
        Pace::Full,
    );
    assert!(bench.settle().is_empty());
    let News::Failed { field, .. } = &bench.replies.last().unwrap().news else {
        panic!("negative diffusion was solved");
    };
    assert_eq!(field.as_deref(), Some("equation.diffusion"));

    bench.ask(2, Some(&small(&[("equation.initial", "0")])), Pace::Full);
    let report = bench.settle().pop().unwrap();
    assert_eq!(
        (report.stop, report.vectors.modes.len()),
        (Some(Stop::Converged), 0)
    );
}

#[test]
fn vectors_survive_packing() {
    let file = small(&[("boundary.left.value", "t*y")]);
    let mut bench = Bench::default();
    bench.ask(1, Some(&file), Pace::Rank);
    let mut vectors = Vectors::default();
    for report in bench.settle() {
        vectors.lifting.extend(report.vectors.lifting);
        vectors.modes.extend(report.vectors.modes);
    }
    vectors.candidate = Some(vectors.modes[0].clone());

    let mut packed = Vec::new();
    vectors.pack(|values| packed.extend_from_slice(values));
    assert_eq!(packed.len(), vectors.packed_length());
    assert_eq!(
        Vectors::unpack(&mut |length| packed.drain(..length).collect()),
        vectors
    );
    assert!(packed.is_empty());
}
