//! Which drivers a model gets beside depth-first search, within the memory that it may use.

use csp_runtime::internal::landscape::Landscape;
use csp_runtime::internal::{RESERVED_SLOTS, feature, moves_lengths};

use crate::landscape::{Efforts, Sketch};
use crate::problem::Problem;
use crate::program::Program;

/// With fewer variables there are no neighbourhoods to speak of.
const FEWEST_VARIABLES: usize = 10;
/// A solver of up to so many bytes may grow by a tenth, and a larger one may double.
const SMALL_SOLVER: usize = 4 << 10;
/// But not past this, since a debug build keeps many copies of a solver on the stack.
const LARGE_SOLVER: usize = 128 << 10;
/// The effort that depth-first search has to itself: a millisecond or two on a desktop.
const HEAD_START: u32 = 1 << 20;

impl Program {
    /// Adds neighbourhoods and local moves if both fit, or else neighbourhoods if they do. Snapshots give way to them.
    pub(crate) fn add_portfolio(&mut self, problem: &Problem) {
        let (is_forced, has_objective) = (self.options.head_start.is_some(), problem.objective.is_some());
        let is_large = self.image.is_large && problem.variables.len() >= FEWEST_VARIABLES;
        let is_small = !self.options.heap && self.ram() <= SMALL_SOLVER;
        // Without an objective only local moves are worth having, and they need at least this much.
        let least = 16 * problem.variables.len() + 24 * problem.constraints.len();
        if !is_forced && (!is_large || !has_objective && (is_small || least > self.room())) {
            return;
        }
        let Some(sketch) = Sketch::new(problem) else { return };
        let sizes = self.image.sizes;
        let node = 64
            + (sizes.live_words + sizes.holes + sizes.flags) / 2
            + sizes.live_bounds
            + 3 * self.image.branches.len() as u32
            + 2 * (self.image.neighbours.items.len() + self.image.shifts.items.len()) as u32 / sizes.words.max(1);
        let efforts = Efforts { node, head_start: self.options.head_start.unwrap_or(HEAD_START) };
        let plans: &[bool] = match (has_objective, is_small && !is_forced) {
            // A small solver is likely to live beside little flash, and local moves take much of that.
            (_, true) => &[false],
            (true, false) => &[true, false],
            (false, false) => &[true],
        };
        let room = if is_forced { usize::MAX } else { self.room() };
        for &has_moves in plans {
            let mut larger = self.clone();
            larger.image.landscape = sketch.write(efforts, has_moves);
            larger.image.features |= feature::PORTFOLIO;
            let own = &mut larger.image.sizes;
            [own.depth, own.splits, own.tried] = [sizes.depth, sizes.splits, sizes.tried].map(|length| 2 * length);
            own.snapshots += u32::from(RESERVED_SLOTS);
            larger.image.choose_widths();
            let fewest = u32::from(RESERVED_SLOTS) + (sizes.snapshots / 4).max(2).min(sizes.snapshots);
            while larger.ram() > room && larger.image.sizes.snapshots > fewest {
                larger.image.sizes.snapshots -= 1;
            }
            if larger.ram() <= room && (has_objective || is_forced || larger.moves_lengths().is_some()) {
                return *self = larger;
            }
        }
    }

    /// The most bytes that the solver may take with a portfolio.
    fn room(&self) -> usize {
        let room = match self.ram() {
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
