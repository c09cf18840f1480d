//! The loop that steps the solver in slices, so that a new request is never kept waiting.

use pgd_core::Error;
use pgd_core::engine::problem::{Document, Strategy};
use pgd_core::engine::solver::{Solver, Step};
use pgd_core::engine::task::{Status, Task};

use crate::message::{News, Pace, Position, Progress, Reply, Request, Setup, Vectors};

/// Seconds of stepping between two looks at the inbox.
const SLICE: f64 = 0.004;
/// The least and the most seconds between two reports at full speed. The first ranks change the
/// picture most; later, drawing every frame would only take the processor from the solver.
const REPORT_INTERVAL: [f64; 2] = [0.016, 0.07];
/// Values a second that the page is asked to take in, when modes are sent again and again.
const VALUES_PER_SECOND: f64 = 1e7;
/// Seconds between two reports on one activity of the preparation: as often as can be read.
const STATUS_INTERVAL: f64 = 0.1;
/// Seconds between two steps in slow motion.
const SLOW_INTERVAL: f64 = 0.6;

/// When the runner wants its next turn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Next {
    /// As soon as the inbox is empty.
    Now,
    /// After this many seconds.
    After(f64),
    /// After the next request.
    Idle,
}

/// Runs the latest problem it was given. It has no clock or channel of its own.
#[derive(Default)]
pub struct Runner {
    revision: u32,
    /// A problem that has arrived and is not yet read. A later one replaces it.
    waiting: Option<String>,
    preparation: Option<Preparation>,
    /// The paces asked for and not yet done with, oldest first. Only single steps queue up.
    paces: Vec<Pace>,
    run: Option<Solve>,
}

impl Runner {
    /// Takes note of a request. The work is left to [`Runner::turn`].
    pub fn receive(&mut self, request: Request) {
        if request.problem.is_some() {
            *self = Runner {
                revision: request.revision,
                waiting: request.problem,
                ..Runner::default()
            };
        }
        if request.revision == self.revision {
            let single = |pace: &Pace| matches!(pace, Pace::Sweep | Pace::Rank);
            (self.paces).retain(|pace| single(pace) && single(&request.pace));
            self.paces.push(request.pace);
        }
    }

    /// Works for one slice. `clock` gives seconds.
    pub fn turn(&mut self, clock: &dyn Fn() -> f64, send: &mut dyn FnMut(Reply)) -> Next {
        let revision = self.revision;
        let mut tell = |news| send(Reply { revision, news });
        self.work(clock, &mut tell).unwrap_or_else(|error| {
            (self.preparation, self.run) = (None, None);
            tell(News::Failed {
                field: error.field().map(str::to_owned),
                message: error.to_string(),
            });
            Next::Idle
        })
    }

    fn work(&mut self, clock: &dyn Fn() -> f64, tell: &mut dyn FnMut(News)) -> Result<Next, Error> {
        if let Some(text) = self.waiting.take() {
            tell(News::Started);
            self.preparation = Some(Preparation::new(&text)?);
        }
        if let Some(preparation) = &mut self.preparation {
            self.run = preparation.advance(clock, tell)?;
            if self.run.is_some() {
                self.preparation = None;
            }
            return Ok(Next::Now);
        }
        let (Some(run), Some(&pace)) = (&mut self.run, self.paces.first()) else {
            return Ok(Next::Idle);
        };
        if run.advance(pace, clock)? {
            self.paces.remove(0);
        }
        let (paused, stopped) = (self.paces.is_empty(), run.solver.stop().is_some());
        if pace != Pace::Full || stopped || run.report_is_due(clock()) {
            tell(News::Progress(Box::new(run.report(pace, paused, clock()))));
        }
        if stopped {
            self.run = None;
        }
        Ok(match pace {
            _ if paused || stopped => Next::Idle,
            Pace::Slow => Next::After(SLOW_INTERVAL),
            _ => Next::Now,
        })
    }
}

/// A solver in the making.
struct Preparation {
    task: Task<Result<Solver, Error>>,
    recomputes_modes: bool,
    seconds: f64,
    /// The last status that the page was told, and `seconds` at that time.
    told: (Status, f64),
}

impl Preparation {
    fn new(text: &str) -> Result<Self, Error> {
        let problem = Document::read(text.as_bytes())?.check()?;
        Ok(Self {
            task: Solver::prepare(&problem),
            recomputes_modes: problem.settings.strategy != Strategy::Greedy,
            seconds: 0.0,
            told: Default::default(),
        })
    }

    /// Steps for at most a slice. A new activity ends it early, so that the page has heard of that
    /// before a step that may be long.
    fn advance(
        &mut self,
        clock: &dyn Fn() -> f64,
        tell: &mut dyn FnMut(News),
    ) -> Result<Option<Solve>, Error> {
        let (start, before) = (clock(), self.seconds);
        loop {
            let solver = self.task.step().transpose()?;
            self.seconds = before + clock() - start;
            if let Some(solver) = solver {
                return Ok(Some(Solve::new(
                    solver,
                    self.recomputes_modes,
                    self.seconds,
                )));
            }
            let status = self.task.status();
            if status.activity != self.told.0.activity
                || self.seconds - self.told.1 >= STATUS_INTERVAL
            {
                self.told = (status.clone(), self.seconds);
                tell(News::Preparing(status));
                return Ok(None);
            }
            if self.seconds - before >= SLICE {
                return Ok(None);
            }
        }
    }
}

/// One problem being solved, and how much of it the page has been told.
struct Solve {
    solver: Solver,
    recomputes_modes: bool,
    position: Position,
    seconds: f64,
    sent_records: usize,
    sent_modes: usize,
    /// The earliest time of the next report at full speed; `None` before the first.
    next_report: Option<f64>,
}

impl Solve {
    fn new(solver: Solver, recomputes_modes: bool, seconds: f64) -> Self {
        Self {
            solver,
            recomputes_modes,
            position: Position::default(),
            seconds,
            sent_records: 0,
            sent_modes: 0,
            next_report: None,
        }
    }

    /// Steps for at most a slice, and says whether `pace` has been served in full.
    fn advance(&mut self, pace: Pace, clock: &dyn Fn() -> f64) -> Result<bool, Error> {
        let start = clock();
        let served = loop {
            if pace == Pace::Paused || self.solver.stop().is_some() {
                break true;
            }
            self.step()?;
            let completed = self.position.completed_rank;
            match pace {
                Pace::Sweep => break true,
                Pace::Rank if completed => break true,
                Pace::Slow => break false,
                // Someone is waiting for the first mode with a hand on a slider.
                _ if completed && self.sent_records == 0 => break false,
                _ if clock() - start >= SLICE => break false,
                _ => {}
            }
        };
        self.seconds += clock() - start;
        Ok(served)
    }

    fn step(&mut self) -> Result<(), Error> {
        self.position.last = self.solver.next_phase();
        let step = self.solver.step()?;
        self.position.completed_rank = matches!(step, Step::Rank);
        if let Step::Sweep { sweep, change } = step {
            self.position.changes.truncate(sweep - 1);
            self.position.changes.push(change);
        }
        Ok(())
    }

    /// At full speed only a new rank is news, so the first report never blanks the plots.
    fn report_is_due(&self, now: f64) -> bool {
        self.solver.history().len() > self.sent_records
            && self.next_report.is_none_or(|time| now >= time)
    }

    fn report(&mut self, pace: Pace, paused: bool, now: f64) -> Progress {
        let solver = &self.solver;
        let first = self.next_report.is_none();
        let records = solver.history()[self.sent_records..].to_vec();
        let rank = solver.history().last().map_or(0, |record| record.rank);
        let replaced = self.recomputes_modes && !records.is_empty();
        let kept = if replaced { 0 } else { self.sent_modes };
        let vectors = Vectors {
            lifting: if first { solver.lifting() } else { Vec::new() },
            modes: (kept..rank).map(|index| solver.mode(index)).collect(),
            candidate: (pace != Pace::Full).then(|| solver.candidate()).flatten(),
        };
        let load = vectors.packed_length() as f64 / VALUES_PER_SECOND;
        let interval = (self.seconds / 3.0).clamp(REPORT_INTERVAL[0], REPORT_INTERVAL[1]);
        self.next_report = Some(now + load.max(interval));
        self.sent_records += records.len();
        self.sent_modes = rank;
        Progress {
            setup: first.then(|| Setup {
                mesh: solver.mesh(),
                report: solver.report().clone(),
                guesses: solver.guesses().to_vec(),
                alpha: solver.alpha(),
                bound_note: solver.bound_note(),
            }),
            records,
            kept,
            vectors,
            position: self.position.clone(),
            seconds: self.seconds,
            paused,
            stop: solver.stop(),
        }
    }
}
