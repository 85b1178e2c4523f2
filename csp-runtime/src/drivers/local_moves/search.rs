//! The main loop of local moves: pick something that is wrong, try a move on it, and keep or undo that.

use super::annealing::Annealing;
use super::chain::role;
use super::choose::try_move;
use super::evaluation::{Evaluation, Ledger, UNIT};
use super::permutation::Permutation;
use super::schedule::Schedule;
use super::tour::Tour;
use crate::base::{Generator, carve, fill};
use crate::drivers::cells::{Cells, Values};
use crate::model::landscape::{Landscape, Role};
use crate::model::{Blank, Parts};

/// The moves of the first run, for each variable.
const FIRST_RUN: u32 = 16;
/// The effort between two changes of the weights, for each cell. Weights that change quickly undo the annealing.
const WEIGHING: u64 = 512;

/// What the search does next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
enum Phase {
    /// Begin a run. It is zero, like the rest of a new solver.
    Load = 0,
    Move,
    /// Give the task at this place of the order its start.
    Place(u32),
}

/// The scalars of local moves.
#[derive(Clone, Copy, Debug)]
pub struct LocalMoves {
    phase: Phase,
    generator: Generator,
    annealing: Annealing,
    ledger: Ledger,
    /// The most that the move under way may cost.
    threshold: i64,
    /// The effort at which the weights were last adapted.
    adapted_at: u64,
    /// Whether any run has begun.
    is_under_way: bool,
    /// The fewest constraints that were ever broken.
    pub fewest_broken: u32,
    /// A solution counts if its objective is below this.
    pub to_beat: i64,
    /// Whether [`proposal`] has one that did.
    pub has_proposal: bool,
}

impl Blank for LocalMoves {
    const BLANK: Self = LocalMoves {
        phase: Phase::Load,
        generator: Generator::ZERO,
        annealing: Annealing::ZERO,
        ledger: Ledger::ZERO,
        threshold: 0,
        adapted_at: 0,
        is_under_way: false,
        fewest_broken: 0,
        to_beat: 0,
        has_proposal: false,
    };
}

impl LocalMoves {
    pub fn new(seed: u32) -> Self {
        LocalMoves { generator: Generator::new(seed.into()), fewest_broken: u32::MAX, ..Self::BLANK }
    }

    /// All the effort so far.
    pub fn effort(&self) -> u64 {
        self.ledger.effort
    }
}

/// How many numbers and counters local moves need, unless the model gets none.
pub fn moves_lengths(landscape: &Landscape<'_>) -> Option<[usize; 2]> {
    let ([a, b], [c, d]) = (Evaluation::lengths(landscape), Schedule::lengths(landscape));
    let stops = landscape
        .tours
        .iter()
        .chain(landscape.permutations.iter())
        .map(|[first, end]| end.saturating_sub(first))
        .max()
        .unwrap_or(0);
    (landscape.header.journal > 0).then_some([landscape.header.movable as usize + a + c, b + d + stops as usize])
}

/// The best solution that local moves have found: each variable that is not defined, by its position, with its value.
pub fn proposal(landscape: &Landscape<'_>, numbers: &[i64]) -> impl Iterator<Item = (usize, i64)> {
    let variables = landscape.cells.part([0, landscape.header.movable]).iter();
    variables.zip(numbers).map(|(cell, &value)| (cell.parameter as usize, value))
}

/// When a turn of local moves ends.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    pub effort: u64,
    /// A solution with at most this objective is reported at once.
    pub objective: i64,
}

/// Makes moves until the goal is reached, which is true, or the budget ends. Runs begin at `start`, as far as it has values.
/// A unit of the budget pays for an effort of 2 to the power of `unit`.
pub fn run(
    (scalars, mut numbers, mut counters): Parts<'_, LocalMoves>,
    cells: Cells<'_>,
    start: Values<'_>,
    goal: Goal,
    unit: u32,
    budget: &mut u32,
) -> Option<bool> {
    let mut ledger = scalars.ledger;
    let mut walk = Walk {
        best: carve(&mut numbers, cells.landscape.header.movable as usize)?,
        state: Evaluation::new(cells, &mut ledger, &mut numbers, &mut counters)?,
        schedule: Schedule::new(cells.landscape, &mut numbers, &mut counters)?,
        scratch: counters,
        own: scalars,
    };
    let is_reached = loop {
        let effort = walk.state.ledger.effort;
        // A turn ends between moves, so the first schedule of many tasks comes in one.
        let is_over = effort >= goal.effort && !matches!(walk.own.phase, Phase::Place(_));
        if is_over || walk.own.has_proposal && walk.own.to_beat <= goal.objective {
            break true;
        } else if *budget == 0 {
            break false;
        }
        walk.step(start)?;
        walk.state.ledger.effort += 16;
        *budget = budget.saturating_sub(((walk.state.ledger.effort >> unit) - (effort >> unit)).min(1 << 30) as u32);
    };
    scalars.ledger = ledger;
    Some(is_reached)
}

struct Walk<'a> {
    own: &'a mut LocalMoves,
    state: Evaluation<'a>,
    schedule: Schedule<'a>,
    best: &'a mut [i64],
    scratch: &'a mut [u32],
}

impl Walk<'_> {
    /// `None` only if the tables do not fit the memory.
    fn step(&mut self, start: Values<'_>) -> Option<()> {
        // The next task to place, unless the move has come to nothing.
        let next = match self.own.phase {
            Phase::Load => Some(self.load(start).map(|()| 0)?),
            Phase::Move => {
                let (threshold, generator) =
                    (self.own.annealing.threshold(&mut self.own.generator), &mut self.own.generator);
                self.own.threshold = threshold;
                try_move(&mut self.state, &mut self.schedule, threshold, generator).map(|()| 0)
            }
            Phase::Place(place) => self.schedule.place(&mut self.state, place as usize).map(|()| place + 1),
        };
        self.own.phase = match next {
            Some(place) if place < self.state.cells.landscape.tasks.count() => Phase::Place(place),
            _ => {
                let is_complete = next.is_some() && self.state.spread().is_some();
                self.judge(is_complete)?
            }
        };
        Some(())
    }

    /// Begins a run.
    fn load(&mut self, start: Values<'_>) -> Option<()> {
        let Cells { landscape, search } = self.state.cells;
        for (cell, index) in landscape.cells.part([0, landscape.header.movable]).iter().zip(0..) {
            let (position, [min, max]) = (cell.parameter as usize, cell.bounds);
            let kept = self.state.total(index).filter(|_| self.own.is_under_way);
            let wanted = start(position).or(kept).unwrap_or_else(|| match role(&self.state, index) {
                // The most urgent task goes first.
                Some(Role::Start) => max,
                Some(Role::Free | Role::Permuted) if max.abs_diff(min) < 1024 => self.own.generator.between(min, max),
                _ => min,
            });
            self.state.put(index, search.next(position, wanted).or_else(|| search.previous(position, wanted))?)?;
        }
        landscape.tours.iter().try_for_each(|tour| Tour::new(&mut self.state, tour).mend(self.scratch))?;
        landscape
            .permutations
            .iter()
            .try_for_each(|cells| Permutation::new(&mut self.state, cells).mend(self.scratch))?;
        self.schedule.load(&mut self.state)?;
        self.state.refresh()?;
        if !core::mem::replace(&mut self.own.is_under_way, true) {
            // Heavy enough for a first solution to come before a good one.
            let [least, most] = landscape.cells.get(landscape.header.objective)?.bounds;
            fill(self.state.weights, UNIT * most.saturating_sub(least).clamp(1, 1 << 40));
        }
        self.own.annealing.reheat(landscape.header.movable.saturating_mul(FIRST_RUN), &mut self.own.generator);
        self.own.threshold = i64::MAX;
        self.schedule.begin(&mut self.state)
    }

    /// Keeps or undoes the move.
    fn judge(&mut self, is_complete: bool) -> Option<Phase> {
        let (ledger, cost) = (&*self.state.ledger, self.state.ledger.cost());
        let is_accepted = is_complete && cost <= self.own.threshold;
        // Once there are solutions, the temperature is steered by the objective alone, and the weights follow it.
        let counts = self.own.fewest_broken > 0 || ledger.penalty <= 0;
        self.own.annealing.record(is_complete && counts && cost > 0, is_accepted);
        if is_accepted {
            self.state.commit()?;
            self.schedule.accept(&mut self.state)?;
            self.take_note();
        } else {
            self.state.undo();
        }
        if self.state.ledger.effort - self.own.adapted_at
            >= WEIGHING * u64::from(self.state.cells.landscape.cells.count())
        {
            self.adapt_weights();
        }
        Some(if self.own.annealing.is_over() { Phase::Load } else { Phase::Move })
    }

    fn take_note(&mut self) {
        let (broken, objective) = (self.state.broken().len() as u32, self.state.objective());
        self.own.fewest_broken = self.own.fewest_broken.min(broken);
        if broken == 0 && objective < self.own.to_beat {
            (self.own.to_beat, self.own.has_proposal) = (objective, true);
            self.own.annealing.has_paid = true;
            self.best.iter_mut().zip(0..).for_each(|(value, cell)| *value = self.state.total(cell).unwrap_or(0));
            self.state.ledger.effort += self.best.len() as u64 / 2;
        }
    }

    /// Broken constraints get heavier until none is, and then all get lighter, so that the search keeps to the border of what
    /// is allowed. Those that a move can mend at once stay heavy.
    fn adapt_weights(&mut self) {
        const HEAVIEST: i64 = UNIT << 44;
        let (Landscape { header, cells, .. }, mut heaviest) = (self.state.cells.landscape, 0);
        for place in 0..self.state.broken().len() {
            let constraint = self.state.broken().get(place).map_or(0, |&constraint| constraint as usize);
            if let Some(weight) = self.state.weights.get_mut(constraint) {
                *weight += (*weight >> 5) + 1;
                heaviest = heaviest.max(*weight);
            }
        }
        if self.state.broken().is_empty() {
            let constraints =
                self.state.weights.iter_mut().zip(cells.part([header.first_constraint, cells.count()]).iter());
            constraints.filter(|(_, cell)| !cell.is_mendable()).for_each(|(weight, _)| *weight -= *weight >> 5);
        } else if heaviest > HEAVIEST {
            self.state.weights.iter_mut().for_each(|weight| *weight = (*weight >> 8) + 1);
            self.own.annealing.scale_down(8);
        }
        self.own.adapted_at = self.state.ledger.effort;
    }
}
