//! What can be known of a model at compile time. All work is counted in steps, so builds repeat.

mod rule;

use alloc::vec::Vec;

use csp_runtime::internal::{Kind, Root, Status, feature};
use csp_runtime::{Solver, Step};

use self::rule::Rule;
use crate::layout::{Image, RootImage};
use crate::network::NetworkImage;
use crate::problem::Problem;
use crate::program::Program;
use crate::runner::{Found, Runner, Widest};

/// A few seconds in an unoptimised macro.
pub const DEFAULT_BUDGET: u64 = 1_000_000;

/// The finding that a model has no solution, whatever its givens.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Contradiction {
    /// The statements to blame: a minimal set, unless the budget ended first. Empty if not `certain`.
    pub statements: Vec<u32>,
    /// Whether the fixed rule finds it. Otherwise the solver's own propagators do, which may change between releases.
    pub certain: bool,
}

/// Looks for a contradiction without searching.
pub fn contradiction(problem: &Problem, program: &Program, budget: u64) -> Option<Contradiction> {
    // The engine is faster than the rule and nearly always stronger, so a model that it accepts gets a short look only.
    let glance = budget / 10;
    let mut instance = program.image.with_open_givens().instance::<Widest>();
    instance.kernels[Kind::Predicate as usize] = |_, _, _| Ok(Status::Entailed);
    let mut solver = Solver::new();
    // What is settled on loading cannot be left open.
    let is_refuted = !problem.is_varying
        && solver.load(Runner::new(&instance)).is_ok()
        && matches!(solver.at_root(units(program, glance), |_| ()), Some(Err(_)));
    match Rule::new(problem, if is_refuted { budget } else { glance }).minimal_conflict(budget) {
        Some(statements) => Some(Contradiction { statements, certain: true }),
        None => is_refuted.then(|| Contradiction { statements: Vec::new(), certain: false }),
    }
}

impl Program {
    /// Stores what AC-3 leaves at the root, so that no search has to run it again. That takes a model whose root is the
    /// same on every run, and whose state is not so large that a second copy of it would weigh on the program.
    pub(crate) fn propagate_root(&mut self) {
        let Image { sizes, features, givens, .. } = &self.image;
        if !givens.is_empty() || features & (feature::VARYING | feature::HOLES | feature::SUSPENDS) != 0 {
            return;
        }
        let (instance, mut solver, sizes) = (self.image.instance::<Widest>(), Solver::new(), *sizes);
        let root = solver.load(Runner::new(&instance)).ok().and_then(|()| {
            solver.at_root(units(self, DEFAULT_BUDGET / 10), |Root { words, bounds, flags }| RootImage {
                words: words[..sizes.live_words as usize].to_vec(),
                bounds: bounds[..sizes.live_bounds as usize].to_vec(),
                flags: flags.to_vec(),
            })
        });
        self.image.root = root.and_then(Result::ok);
        self.image.features |= if self.image.root.is_some() { feature::ROOT } else { 0 };
    }
}

/// A unit of the engine takes longer in a larger model, so it counts as more steps.
fn units(program: &Program, steps: u64) -> u32 {
    let image = &program.image;
    let longest = image.propagators.iter().map(|propagator| {
        let [start, end] = propagator.scope;
        let length = u64::from(end - start);
        if matches!(Kind::ALL[usize::from(propagator.kind)], Kind::HallIntervals | Kind::EdgeFinding | Kind::TimeTable)
        {
            length * length / 16
        } else {
            length
        }
    });
    let size =
        longest.max().unwrap_or(0).max(u64::from(image.sizes.words + image.sizes.bounds + image.sizes.holes) / 8);
    u32::try_from(steps / (1 + size / 16)).unwrap_or(u32::MAX)
}

/// What to search for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Up to this many solutions, whatever the objective.
    Solutions(usize),
    /// What `solve()` gives.
    Best,
}

/// What a search at compile time found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub solutions: Vec<Found>,
    /// Whether the goal was reached or the tree exhausted, rather than the budget.
    pub complete: bool,
}

/// Runs the real engine on a model that has neither givens nor a `check`.
pub fn search(problem: &Problem, program: &Program, budget: u64, goal: Goal) -> Outcome {
    // Only ranks are read from the network.
    let network = if problem.rank_count() > 0 { NetworkImage::new(problem) } else { NetworkImage::default() };
    let network = &network.network();
    let instance = program.image.instance::<Widest>();
    let (mut solver, mut outcome) = (Solver::new(), Outcome { solutions: Vec::new(), complete: false });
    if solver.load(Runner { network, ..Runner::new(&instance) }).is_err() {
        return outcome;
    }
    let wanted = match goal {
        Goal::Solutions(count) => count,
        Goal::Best if program.image.objective.is_some() => usize::MAX,
        Goal::Best => 1,
    };
    if program.image.objective.is_some() && goal != Goal::Best {
        solver.start_counting();
    }
    let mut units = units(program, budget);
    while outcome.solutions.len() < wanted {
        match solver.spend(&mut units) {
            Step::Found(found) => outcome.solutions.push(found),
            Step::Paused | Step::Done => return Outcome { complete: solver.is_complete(), ..outcome },
        }
    }
    Outcome { complete: true, ..outcome }
}
