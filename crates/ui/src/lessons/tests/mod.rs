//! What each lesson says is what the solver gives.
//!
//! A run is taken from the lesson's own button. A figure that a step quotes stands in
//! `<data value="READING">`, and is checked here against that reading of the run. Claims in words
//! are checked in [`claims`].

mod claims;

use std::cell::OnceCell;

use pgd_core::engine::accuracy::{self, Accuracy};
use pgd_core::engine::link::Link;
use pgd_core::engine::reports::{self, Kind, LiveReport};
use pgd_core::engine::results::Results;
use pgd_core::engine::solution::Solution;
use pgd_core::engine::solver::{Record, Solver, Stop};

use super::course::{Lesson, named_alone};
use super::outcome::Outcome;
use super::settings;

/// The share by which a quoted figure may be off: rounding, and the drift of a long greedy run.
const SLACK: f64 = 0.08;

/// The error that the page's rank curve is drawn for.
const GOAL: f64 = 0.01;

struct Text {
    html: String,
    steps: Vec<Step>,
}

struct Step {
    label: String,
    link: Link,
    reads: String,
    /// From the button to the end of what is said of it.
    html: String,
    run: OnceCell<Run>,
    accuracy: OnceCell<Accuracy>,
    curve: OnceCell<[f64; 2]>,
}

struct Run {
    solution: Solution,
    history: Vec<Record>,
    stop: Stop,
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> Option<&'a str> {
    Some(text.split_once(start)?.1.split_once(end)?.0)
}

/// The reading and the text of each quoted figure.
fn quotes(html: &str) -> impl Iterator<Item = (&str, &str)> {
    let tags = html.split("<data value=\"").skip(1);
    tags.map(|tag| {
        between(tag, "", "</data>")
            .unwrap()
            .split_once("\">")
            .unwrap()
    })
}

fn finish(mut report: LiveReport) -> Results {
    while report.step(&|| 0.0).unwrap() {}
    report.results().clone()
}

impl Text {
    fn of(number: usize) -> Text {
        let html = std::fs::read_to_string(format!("../../www/lessons/{number}.html")).unwrap();
        let step = |rest: &str| {
            let changes = between(rest, "", "\"").unwrap().replace("&amp;", "&");
            let end = ["</li>", "</details>"].map(|tag| rest.find(tag).unwrap_or(rest.len()));
            Step {
                label: between(rest, ">", "<").unwrap().to_owned(),
                link: Lesson::new(number).unwrap().step(&changes).unwrap(),
                reads: between(rest, "data-reads=\"", "\"")
                    .unwrap_or_default()
                    .to_owned(),
                html: rest[..end[0].min(end[1])].to_owned(),
                run: OnceCell::new(),
                accuracy: OnceCell::new(),
                curve: OnceCell::new(),
            }
        };
        let steps = html.split("data-run=\"").skip(1).map(step).collect();
        Text { html, steps }
    }

    /// The lesson, once every figure that it quotes is found true, and readable under its step.
    fn checked(number: usize) -> Text {
        let text = Text::of(number);
        let mut faults = Vec::new();
        for step in &text.steps {
            for (name, quoted) in quotes(&step.html) {
                let (reading, found) = match name {
                    "needed" => ("curve", step.curve()[0]),
                    "best" => ("curve", step.curve()[1]),
                    _ => (name, step.value(name)),
                };
                let figure = match quoted.strip_suffix('%') {
                    Some(share) => share.parse::<f64>().unwrap() / 100.0,
                    None => quoted.parse().unwrap(),
                };
                let label = &step.label;
                assert!(
                    step.reads.split(' ').any(|read| read == reading),
                    "{label}: {name}"
                );
                if (found / figure - 1.0).abs() > SLACK || name == "best" && found != figure {
                    faults.push(format!("{label}: {name} is {found}, not {quoted}"));
                }
            }
        }
        assert!(faults.is_empty(), "{faults:#?}");
        text
    }

    fn step(&self, label: &str) -> &Step {
        (self.steps.iter().find(|step| step.label == label)).expect(label)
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

impl Step {
    fn run(&self) -> &Run {
        self.run.get_or_init(|| {
            let mut solver = Solver::new(&self.link.problem.check().unwrap()).unwrap();
            Run {
                stop: solver.run().unwrap(),
                solution: solver.solution(),
                history: solver.history().to_vec(),
            }
        })
    }

    fn last(&self) -> &Record {
        self.run().history.last().unwrap()
    }

    fn rank(&self) -> usize {
        self.run().solution.modes.len()
    }

    /// The error as the page measures it.
    fn accuracy(&self) -> &Accuracy {
        self.accuracy.get_or_init(|| {
            let problem = self.link.problem.check().unwrap();
            let task = accuracy::measure(&problem, self.run().solution.clone());
            task.finish().unwrap()
        })
    }

    /// A reading of the step's outcome, as the page computes it.
    fn value(&self, name: &str) -> f64 {
        let shown = self.link.view.get("rank").map(|rank| rank.parse().unwrap());
        let mut outcome = Outcome {
            solution: &self.run().solution,
            last: self.last(),
            stop: self.run().stop,
            shown: shown.unwrap_or(self.rank()),
            accuracy: None,
        };
        if outcome.value(name).is_none() {
            outcome.accuracy = Some(self.accuracy());
        }
        outcome.value(name).expect(name)
    }

    /// The rank that the step's strategy needs for the [`GOAL`], and the best possible.
    fn curve(&self) -> [f64; 2] {
        *self.curve.get_or_init(|| {
            let file = &self.link.problem;
            let options = [
                ("from", "1".to_owned()),
                ("to", file.parameter("Pe").unwrap().value.to_string()),
                ("points", "2".to_owned()),
                ("accuracy", GOAL.to_string()),
                ("cap", file.settings().max_rank.to_string()),
                ("strategy", file.settings().strategy.name().to_owned()),
            ];
            let options = options.map(|(key, value)| (key.to_owned(), value));
            let results = finish(reports::study(Kind::Rank, file, &options).unwrap());
            [0, 1].map(|series| results.figures[0].series[series].points[1].y)
        })
    }
}

#[test]
fn every_lesson_has_steps_that_open_and_a_question() {
    for number in 1..=Lesson::COUNT {
        let text = Text::of(number);
        assert!(text.html.starts_with("<h2") && text.html.contains("<summary>Answer"));
        assert!(text.html.contains("id=\"lesson-settings\""));
        assert!(text.steps.len() >= 4);
        assert!(
            text.steps
                .iter()
                .all(|step| step.link.problem.check().is_ok())
        );
    }
}

#[test]
fn no_percentage_escapes_its_check() {
    for number in 1..=Lesson::COUNT {
        let text = Text::of(number);
        let of_steps = text.steps.iter().flat_map(|step| quotes(&step.html));
        let checked = of_steps.filter(|quote| quote.1.ends_with('%')).count();
        let goals = quotes(&text.html).filter(|quote| *quote == ("goal", &reports::percent(GOAL)));
        assert_eq!(
            text.html.matches('%').count(),
            checked + goals.count(),
            "lesson {number}"
        );
    }
}

#[test]
fn the_changed_settings_are_read_off_the_links() {
    let lesson = |number| Lesson::new(number).unwrap();
    assert_eq!(
        settings::of_lesson(lesson(1)).unwrap(),
        "The problem is “Hot spot on a rod”, with <b>subspace</b> (not greedy)."
    );
    assert!(
        settings::of_lesson(lesson(2))
            .unwrap()
            .contains("no setting changed")
    );
    assert!(
        settings::of_lesson(lesson(3))
            .unwrap()
            .contains("<b>initial state</b> <math>")
    );
    for (changes, words) in [
        ("rank=2&panel=bound", "No setting changed."),
        (
            "mesh.x=800&mesh.adapt=true",
            "Sets <b>800 cells in x</b> (not 200), <b>adapted time cells</b>.",
        ),
        ("solver.method=euclidean", "Sets <b>Method 3</b> (not 1)."),
        (
            "preset=rotating&Pe=5",
            "The problem is “Rotating Gaussian”, with <b>Pe = 5</b> (not 31.4).",
        ),
    ] {
        assert_eq!(settings::of_step(lesson(1), changes).unwrap(), words);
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
        "#lesson=9",
        "#lesson=2&Pe=3",
        "#view=lessons",
        &link.fragment(),
    ] {
        assert_eq!(named_alone(fragment), None, "{fragment}");
    }
}
