//! The state of the portfolio.

use super::engine::Engine;
use super::guide::{Steering, Style};
use super::parts::Parts;
use super::shares::{Driver, LONGEST_STRIDE, Shares};
use crate::base::{Generator, Int};
use crate::drivers::depth_first::control::Phase;
use crate::drivers::depth_first::search::Stop;
use crate::drivers::learning::state::Learning;
use crate::drivers::local_moves::search::LocalMoves;
use crate::drivers::neighbourhoods::sizes::Sizes;
use crate::model::landscape::Landscape;
use crate::model::{Blank, Incumbent, OpenNotebook};
use crate::strategy::Hints;
#[cfg(feature = "rayon")]
use {super::slots::Slot, crate::drivers::depth_first::state::DepthFirst, crate::state::Shape};

/// What the portfolio does next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Stage {
    /// Set up. It is zero, like the rest of a new solver.
    Load = 0,
    /// Go on with the search of the whole tree.
    Tree,
    /// Propagate the root, for its snapshot.
    Root,
    /// End a turn, or begin the next try within it.
    Between,
    Moves,
    /// Propagate what a neighbourhood keeps, or what local moves propose.
    Narrow,
    /// Search what that has left.
    Try,
    /// Search by learning: the whole problem, or what that has left.
    Learn,
}

/// Where depth-first search stood when its turn ended.
#[derive(Clone, Copy, Debug)]
pub struct Parked {
    pub(super) depth: u32,
    pub(super) progress: u32,
    /// Whether the progress grew in that turn.
    pub(super) is_moving: bool,
    pub(super) phase: Phase,
    pub(super) may_restart: bool,
}

/// All that the portfolio keeps between calls.
#[derive(Clone, Copy, Debug)]
pub struct Portfolio<I> {
    pub own: Turns,
    /// The bounds of the search within a neighbourhood.
    pub trial: Incumbent<I>,
}

/// The part of that which is the same for any shape.
#[derive(Clone, Copy, Debug)]
pub struct Turns {
    pub(super) steering: Steering,
    pub(super) shares: Shares,
    pub(super) sizes: Sizes,
    pub(super) parked: Parked,
    pub(super) parts: Parts,
    /// The effort at which this turn began.
    pub(super) began: u64,
    /// The effort of checking the last proposal of local moves; while that goes on, the effort at which it began.
    pub(super) checking: u64,
    /// How many tries in a row have found nothing better.
    pub(super) vain_tries: u32,
    pub(super) seed: u32,
    /// How many proposals of local moves the propagators have accepted, and how many refused.
    pub proposals: [u8; 2],
    pub(super) stage: Stage,
    pub(super) driver: Driver,
    /// Whether this turn has paid, and whether its last try has.
    pub(super) has_paid: bool,
    pub(super) has_improved: bool,
    /// Whether another driver has found the best solution, after depth-first search last had its turn.
    pub(super) is_news: bool,
    /// Without an objective: whether the tree holds a solution that has been reported already.
    pub(super) skips_best: bool,
    /// Whether the best solution has come from another core since this try began.
    pub(super) is_stale: bool,
}

impl<I: Int> Blank for Portfolio<I> {
    const BLANK: Self = Portfolio { own: Turns::ZERO, trial: Incumbent::ZERO };
}

impl Turns {
    const ZERO: Self = Turns {
        steering: Steering {
            effort: 0,
            last_effort: 0,
            last_failure: 0,
            generator: Generator::ZERO,
            style: Style::Conservative,
            has_best: false,
        },
        shares: Shares::ZERO,
        sizes: Sizes::ZERO,
        parked: Parked { depth: 0, progress: 0, is_moving: false, phase: Phase::Load, may_restart: false },
        parts: Parts::ZERO,
        began: 0,
        checking: 0,
        vain_tries: 0,
        seed: 0,
        proposals: [0; 2],
        stage: Stage::Load,
        driver: Driver::DepthFirst,
        has_paid: false,
        has_improved: false,
        is_news: false,
        skips_best: false,
        is_stale: false,
    };

    /// One that gives most of its time to one driver, and makes other random choices than with another seed.
    pub fn favouring(driver: Driver, seed: u32) -> Self {
        Turns { seed, shares: Shares::favouring(driver), ..Self::ZERO }
    }

    /// Takes the solution that another core has found, as its domains.
    #[cfg(feature = "rayon")]
    pub fn adopt<S: Shape>(&mut self, search: &mut DepthFirst<'_, S>, words: &[S::Word], bounds: &[[S::Int; 2]]) {
        if search.control.reserved > 0 {
            search.adopt(Slot::Best.of(search.store.tables()), words, bounds);
            (self.steering.has_best, self.is_news, self.parts.settled) = (true, true, 0);
            // A try of a part that is under way keeps the rest of another solution.
            self.is_stale = true;
        }
    }

    /// The progress of depth-first search, if it is put aside.
    pub fn parked_progress(&self) -> Option<u32> {
        (!matches!(self.stage, Stage::Load | Stage::Tree)).then_some(self.parked.progress)
    }
}

/// The scalars of learning, and what the portfolio keeps on it.
#[derive(Clone, Copy, Debug)]
pub struct Lessons {
    pub(super) learning: Learning,
    /// Those of the neighbourhoods that it searches.
    pub(super) sizes: Sizes,
    pub(super) has_memory: bool,
    /// Whether the whole problem has had a turn.
    pub(super) has_root: bool,
    /// Whether the last such turn ended on a full trail.
    pub(super) has_overflowed: bool,
}

impl Blank for Lessons {
    const BLANK: Self = Lessons {
        learning: Learning::ZERO,
        sizes: Sizes::ZERO,
        has_memory: false,
        has_root: false,
        has_overflowed: false,
    };
}

impl Lessons {
    /// The stride of learning while it pays, and the most that it grows to. Clauses from few levels are the ones that add up
    /// to a proof.
    pub(super) fn strides(&self) -> [u8; 2] {
        match self.learning.mean_levels() {
            _ if self.has_overflowed => [LONGEST_STRIDE; 2],
            1..=4 => [1, 1],
            5..=7 => [1, 2],
            0 | 8..=15 => [2, 8],
            _ => [2, LONGEST_STRIDE],
        }
    }
}

/// A driver that only some models have: its memory, and its work. Through the pointer it is linked only for those.
pub struct Member<M> {
    pub(super) memory: M,
    pub(super) work: fn(&mut Team<'_>, &mut u32) -> Option<Stop>,
}

/// A portfolio at work on a search.
pub struct Team<'t> {
    pub engine: &'t mut dyn Engine,
    pub own: &'t mut Turns,
    pub hints: Hints<'t>,
    pub landscape: &'t Landscape<'t>,
    /// See [`effort::unit`](crate::drivers::effort::unit).
    pub unit: u32,
    pub moves: Option<Member<crate::model::Parts<'t, LocalMoves>>>,
    pub notebook: Option<Member<&'t mut dyn OpenNotebook<Lessons>>>,
}

impl Team<'_> {
    pub(super) fn broken(&self) -> Option<Stop> {
        self.engine.break_down();
        Some(Stop::Done)
    }

    pub(super) fn local_moves(&mut self) -> Option<&mut LocalMoves> {
        Some(self.moves.as_mut()?.memory.0)
    }

    pub(super) fn lessons(&mut self) -> Option<&mut Lessons> {
        self.notebook.as_mut()?.memory.scalars()
    }

    /// The sizes of the neighbourhoods that the present driver searches, and the generator that draws them.
    pub(super) fn sizes(&mut self) -> (&mut Sizes, &mut Generator) {
        let notebook = self.notebook.as_mut().filter(|_| self.own.driver == Driver::LearnedNeighbourhoods);
        let lessons = notebook.and_then(|notebook| notebook.memory.scalars());
        (lessons.map_or(&mut self.own.sizes, |lessons| &mut lessons.sizes), &mut self.own.steering.generator)
    }

    /// Tells whether the model has a driver, and that has anything to work on.
    pub(super) fn readiness(&self) -> impl Fn(Driver) -> bool + use<> {
        let (has_moves, has_best) = (self.moves.is_some(), self.own.steering.has_best);
        let (learns, has_parts) = (self.notebook.is_some(), self.engine.has_part(0));
        move |driver| match driver {
            Driver::DepthFirst | Driver::Neighbourhoods => true,
            Driver::LocalMoves => has_moves,
            Driver::Learning => learns,
            Driver::LearnedNeighbourhoods => learns && has_best,
            Driver::Parts => has_parts && has_best,
        }
    }

    /// Turns grow with the effort so far, so that changing drivers costs less and less.
    pub(super) fn end_of_turn(&self) -> u64 {
        let header = self.landscape.header;
        let length = u64::from(header.turn).max(self.own.began / 64).max(1);
        self.own.began + if self.own.driver == Driver::LocalMoves { length.max(8 * self.own.checking) } else { length }
    }
}
