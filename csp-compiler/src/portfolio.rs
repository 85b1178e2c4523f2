//! Which drivers a model gets beside depth-first search, within the memory that it may use.

use csp_runtime::internal::landscape::Landscape;
use csp_runtime::internal::{RESERVED_SLOTS, feature, moves_lengths};

use crate::landscape::{Efforts, Sketch};
use crate::layout::Image;
use crate::problem::Problem;
use crate::program::Program;

/// With fewer variables there are no neighbourhoods to speak of.
const FEWEST_VARIABLES: usize = 10;
/// A solver of up to so many bytes may grow by a tenth, and a larger one may double.
const SMALL_SOLVER: usize = 4 << 10;
/// But not past this, since a debug build keeps many copies of a solver on the stack.
pub const LARGE_SOLVER: usize = 128 << 10;
/// The least effort that depth-first search has to itself: a millisecond or two on a desktop.
const HEAD_START: u32 = 1 << 20;

impl Program {
    /// Adds neighbourhoods and local moves if both fit, or else neighbourhoods if they do.
    pub(crate) fn add_portfolio(&mut self, problem: &Problem) {
        let (is_forced, room) = (self.options.head_start.is_some(), self.room());
        let is_large = self.image.is_large && problem.variables.len() >= FEWEST_VARIABLES;
        // A small solver is likely to live beside little flash, and local moves take much of that.
        let is_small = !self.options.heap && self.plain_ram <= SMALL_SOLVER;
        // Rules most models out before their landscape is made.
        let moves_may_fit = !is_small && 16 * problem.variables.len() + 24 * problem.constraints.len() <= room;
        let has_objective = problem.objective.is_some();
        let plans = [(true, is_forced || is_large && moves_may_fit), (false, is_large && has_objective)];
        let mut plans = plans.into_iter().filter_map(|(has_moves, suits)| suits.then_some(has_moves)).peekable();
        let Some(sketch) = plans.peek().and_then(|_| Sketch::new(problem)) else { return };
        let programs = plans.map(|has_moves| self.with_landscape(problem, &sketch, has_moves, room));
        let is_of_use = |program: &Program| has_objective || program.moves_lengths().is_some();
        if let Some(larger) = programs.into_iter().find(|program| program.ram() <= room && is_of_use(program)) {
            *self = larger;
        }
    }

    /// With an objective, most of the snapshots give way, if that is what it takes to fit `room`.
    pub(crate) fn with_landscape(
        &self,
        problem: &Problem,
        sketch: &Sketch<'_>,
        has_moves: bool,
        room: usize,
    ) -> Program {
        let (mut larger, old) = (self.clone(), self.image.sizes);
        larger.image.landscape = sketch.write(efforts(&self.image, self.options.head_start), has_moves);
        larger.image.parts = problem.parts();
        larger.image.features |= feature::PORTFOLIO | if larger.image.parts.is_empty() { 0 } else { feature::PARTS };
        let sizes = &mut larger.image.sizes;
        [sizes.depth, sizes.splits, sizes.tried] = [old.depth, old.splits, old.tried].map(|length| 2 * length);
        sizes.snapshots += u32::from(RESERVED_SLOTS);
        larger.image.choose_widths();
        // A count uses them all, and a model without an objective is likely to be counted.
        let fewest = u32::from(RESERVED_SLOTS) + (old.snapshots / 8).max(1);
        let fewest = if self.image.objective.is_some() { fewest } else { fewest.max(old.snapshots) };
        while larger.ram() > room && larger.image.sizes.snapshots > fewest {
            larger.image.sizes.snapshots -= 1;
        }
        larger
    }

    /// The most bytes that the solver may take with a portfolio.
    pub(crate) fn room(&self) -> usize {
        let room = match self.plain_ram {
            _ if self.options.head_start.is_some() => return usize::MAX,
            _ if self.options.heap => usize::MAX,
            ram @ ..=SMALL_SOLVER => ram + ram / 10,
            ram => (2 * ram).min(LARGE_SOLVER.max(ram)),
        };
        room.min(self.options.max_ram.unwrap_or(usize::MAX))
    }

    /// The lengths of the arrays of local moves, if the model has them.
    pub fn moves_lengths(&self) -> Option<[usize; 2]> {
        moves_lengths(&Landscape::read(&self.image.landscape)?)
    }
}

fn efforts(image: &Image, head_start: Option<u32>) -> Efforts {
    let sizes = image.sizes;
    let snapshot = (sizes.live_words + sizes.holes + sizes.flags) / 2 + sizes.live_bounds;
    let neighbours = (image.neighbours.items.len() + image.shifts.items.len()) as u32 / sizes.words.max(1);
    // With few variables a neighbourhood is nearly the whole model, and other drivers would mostly put off the proof.
    let doublings = (26_usize.saturating_sub(image.branches.len() - image.orders.len()) / 2).min(5);
    // Enough for one descent.
    let least = HEAD_START.max(if sizes.tournament > 0 { 512 * image.branches.len() as u32 } else { 0 });
    Efforts {
        node: 64 + snapshot + 3 * image.branches.len() as u32 + 2 * neighbours,
        head_start: head_start.unwrap_or(least << doublings),
        turn: head_start.unwrap_or(least) / 4,
    }
}
