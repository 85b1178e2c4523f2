//! Gives the solvers their turns at a workload and checks their answers.

use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::gecode::Gecode;
use crate::options::Options;
use crate::process::Process;
use crate::scratch::{self, Result};
use crate::workload::{Instances, Loaded, Workload};
use crate::{models, ours};

pub const OURS: &str = "csp-dsl";
pub const GECODE: &str = "Gecode";
pub const PEERS: [&str; 3] = ["huub", "Pumpkin", "single-purpose"];

/// A turn that takes longer is stopped.
pub const TIME_LIMIT: Duration = Duration::from_secs(10);
/// A solver repeats a workload for this long in each turn.
const TURN_SECONDS: &str = "0.1";
/// A solver this slow gets no second turn: noise is small beside it.
const SLOW_SECONDS: f64 = 2.0;

#[derive(Clone, Copy)]
pub struct Timing {
    pub nodes: u64,
    pub seconds: f64,
}

pub enum Finish {
    Timed(Timing),
    TimedOut,
    /// The solver has no model for the workload.
    Absent,
    /// A wrong answer, a crash or a failed build.
    Faulty(String),
}

pub struct Row {
    pub workload: &'static Workload,
    finishes: Vec<(&'static str, Finish)>,
}

impl Row {
    pub fn finish(&self, solver: &str) -> Option<&Finish> {
        self.finishes.iter().find(|(name, _)| *name == solver).map(|(_, finish)| finish)
    }

    pub fn timing(&self, solver: &str) -> Option<Timing> {
        if let Finish::Timed(timing) = self.finish(solver)? { Some(*timing) } else { None }
    }

    /// How many times as long as `csp-dsl` the solver took.
    pub fn ratio(&self, solver: &str) -> Option<f64> {
        Some(self.timing(solver)?.seconds / self.timing(OURS)?.seconds)
    }

    /// What makes the comparison fail. Our own time-out does, since leaving the row out would flatter the mean.
    pub fn faults(&self) -> impl Iterator<Item = String> {
        self.finishes.iter().filter_map(|(solver, finish)| match finish {
            Finish::Faulty(fault) => Some(format!("{solver} on {}: {fault}", self.workload.name)),
            Finish::TimedOut if *solver == OURS => Some(format!("{solver} on {}: out of time", self.workload.name)),
            _ => None,
        })
    }
}

pub struct Race {
    gecode: Option<Gecode>,
    peers: Option<PathBuf>,
    rounds: usize,
}

impl Race {
    /// Builds the other solvers, and skips those that this machine lacks.
    pub fn prepare(options: &Options) -> Result<Self> {
        let gecode = if options.only_ours {
            None
        } else if Gecode::is_installed() {
            Some(Gecode::build()?)
        } else {
            eprintln!("skipping Gecode: it needs g++ and libgecode-dev");
            None
        };
        let peers = options.peers.then(|| {
            eprintln!("building the peers");
            scratch::build_release(&Path::new(scratch::ROOT).join("benches/peers"), "peers")
                .inspect_err(|error| eprintln!("skipping the peers: {error}"))
        });
        let rounds = if options.quick || options.only_ours { 1 } else { 5 };
        Ok(Self { gecode, peers: peers.and_then(Result::ok), rounds })
    }

    /// The solvers alternate, so that a slow spell of the machine falls on all of them.
    pub fn run(&self, loaded: &Loaded) -> Row {
        let workload = loaded.workload;
        eprintln!("running {}", workload.name);
        let mut lanes = vec![Lane::new(OURS, ours::process(loaded, TURN_SECONDS))];
        lanes.extend(self.gecode.iter().map(|gecode| Lane::new(GECODE, gecode.process(workload, TURN_SECONDS))));
        if let Some(program) = self.peers.as_ref().filter(|_| models::MAIN.contains(workload)) {
            let process = |peer| Process::new(program).with([peer, workload.model, TURN_SECONDS]);
            lanes.extend(PEERS.map(|peer| Lane::new(peer, Ok(process(peer)))));
        }
        for _ in 0..self.rounds {
            lanes.iter_mut().for_each(|lane| lane.take_turn(loaded));
        }
        Row { workload, finishes: lanes.into_iter().map(Lane::finish).collect() }
    }
}

/// One solver's turns at one workload.
struct Lane {
    solver: &'static str,
    /// The process, until something ends the solver's race.
    state: std::result::Result<Process, Finish>,
    timings: Vec<Timing>,
}

impl Lane {
    fn new(solver: &'static str, process: Result<Process>) -> Self {
        Self { solver, state: process.map_err(|error| Finish::Faulty(error.to_string())), timings: Vec::new() }
    }

    fn take_turn(&mut self, loaded: &Loaded) {
        let Ok(process) = &self.state else { return };
        if self.timings.iter().any(|timing| timing.seconds > SLOW_SECONDS) {
            return;
        }
        match time(process, &loaded.instances, loaded.workload.answer) {
            Ok(Finish::Timed(timing)) => self.timings.push(timing),
            Ok(finish) => self.state = Err(finish),
            Err(error) => self.state = Err(Finish::Faulty(error.to_string())),
        }
    }

    fn finish(mut self) -> (&'static str, Finish) {
        self.timings.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        (self.solver, self.state.err().unwrap_or_else(|| Finish::Timed(self.timings[self.timings.len() / 2])))
    }
}

fn time(process: &Process, instances: &Instances, expected: i64) -> Result<Finish> {
    let Some(output) = process.output(instances, TIME_LIMIT)? else { return Ok(Finish::TimedOut) };
    match output.split_whitespace().collect::<Vec<_>>()[..] {
        ["absent"] => Ok(Finish::Absent),
        [answer, nodes, seconds] if answer.parse() == Ok(expected) => {
            Ok(Finish::Timed(Timing { nodes: nodes.parse()?, seconds: seconds.parse()? }))
        }
        [answer, _, _] => Err(format!("answered {answer}, not {expected}").into()),
        _ => Err(format!("printed {output:?}").into()),
    }
}
