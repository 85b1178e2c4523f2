//! A compiled model: everything that the engine reads and never writes.
//!
//! Variables are numbered by representation: one-word domains first, then bounds with a bitmap of holes, then bounds
//! alone. Among the words and among the plain bounds, those that search never changes come last, so that a snapshot
//! copies a prefix. Before those come the elements of varying arrays, in the order in which they appear as lengths grow.

use crate::base::{Code, Id, Primitives};

/// The tables of a model.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Tables<'a, P: Primitives> {
    pub sizes: Sizes<P::Id>,
    /// The declared variables in their order, then one for each pair of tasks to be ordered, and for each piece.
    pub branches: &'a [Branch<P::Id>],

    /// For each variable, the value of its bit 0. The table ends before the last run of zeros.
    pub bases: &'a [P::Int],
    pub initial_words: &'a [P::Word],
    pub initial_bounds: &'a [[P::Int; 2]],
    /// The start of the bitmaps; the rest have no holes.
    pub initial_holes: &'a [P::Word],
    /// Where each bitmap starts, and where the last ends.
    pub hole_starts: &'a [P::Id],

    /// The state after AC-3 at the root, if the compiler could run that.
    pub root: Option<Root<'a, P>>,

    /// For each one-word variable, those that must differ from it in the same bit.
    pub neighbours: Rows<'a, P::Id, P::Id>,
    /// The items of `neighbours`, in their place, if all fit a byte.
    pub byte_neighbours: &'a [u8],
    /// For each one-word variable, those from which it rules out other bits.
    pub shifts: Rows<'a, P::Id, Shift<P::Id, P::Word>>,
    /// For each variable up to the last that is watched, the propagators that its changes wake.
    pub watches: Rows<'a, P::Id, Watch<P::Id>>,

    /// The cheap ones, the costly, the redundant, the paced, and those that run only at the root.
    pub propagators: &'a [Propagator<P::Id>],
    /// The set of their kinds, with those under a guard.
    pub kinds: u64,
    pub scopes: &'a [P::Id],
    pub numbers: &'a [P::Int],
    pub masks: &'a [P::Word],
    /// For `table`: sets of rows.
    pub supports: &'a [u32],
    /// Expressions, for `check` and for derived givens.
    pub predicates: &'a [Code],

    /// The starts of the pairs of tasks to be ordered.
    pub orders: &'a [[P::Id; 2]],
    /// The weight that each variable starts with, unless all are alike.
    pub weights: &'a [u8],
    /// All weights are halved when one gets here, a power of two. The lower it is, the sooner old failures are forgotten.
    pub weight_limit: u16,
    /// Whether the variables that a failed branch has changed gain weight too.
    pub goes_by_activity: bool,
    pub givens: &'a [P::Id],
    pub varying: Varying<'a, P::Id>,
    pub lists: &'a [List<P::Id>],
    pub objective: Option<Objective<P::Id>>,
    /// The set of the branches that are hidden variables, or may depend on one; empty if there is none.
    pub hidden: &'a [u32],
    /// The numbers of the propagators for `connected`.
    pub connected: &'a [u32],
    /// What the portfolio knows of the model; empty if it has no portfolio.
    pub landscape: &'a [Code],
    /// All zero if the model does not learn.
    pub notebook: NotebookSizes,
    /// By declared variable, if the model has several: its part, of those that share nothing but the objective's sum.
    pub parts: &'a [P::Id],
    /// The first and the last of each run of values that are interchangeable among the variables with that trait. If the
    /// objective is the greatest of those variables plus a number, that follows: values are then alike only within its bound.
    pub interchangeable: &'a [P::Int],
    /// Whether all that search decides is part of an ordering, so that the next variable is the first that is open.
    pub follows_order: bool,
    /// Whether the tree is large enough for the default strategy to restart.
    pub is_large: bool,
    /// After about so many steps, a run of a propagator is suspended.
    pub allowance: u32,
    /// About how many steps the longest unit of work takes.
    pub longest_unit: u32,
}

/// What is settled on loading. All empty in a model of fixed size.
#[derive(Clone, Copy, Debug)]
pub struct Varying<'a, X> {
    pub derived: &'a [Derived<X>],
    /// The variable that holds each varying length of each array, outermost first.
    pub lengths: &'a [X],
    pub cuts: &'a [Cut<X>],
    pub arrays: &'a [Array<X>],
    /// The positions of the declared variables, in the order in which they appear as lengths grow.
    pub positions: &'a [X],
}

/// A given that is worked out from the others.
#[derive(Clone, Copy, Debug)]
pub struct Derived<X> {
    pub var: X,
    /// An offset in the predicates.
    pub expression: X,
}

/// A row of declared variables, of which only the first `length * stride` exist.
#[derive(Clone, Copy, Debug)]
pub struct Cut<X> {
    pub positions: [X; 2],
    /// A variable.
    pub length: X,
    pub stride: X,
}

/// Declared variables with a varying length or range.
#[derive(Clone, Copy, Debug)]
pub struct Array<X> {
    pub positions: [X; 2],
    /// The variables that hold the least and the greatest value of those that exist, and the one value of the others.
    pub ends: [X; 2],
    pub filler: X,
}

/// The parts of the state that search changes, but for the bitmaps.
#[derive(Clone, Copy, Debug)]
pub struct Root<'a, P: Primitives> {
    pub words: &'a [P::Word],
    pub bounds: &'a [[P::Int; 2]],
    pub flags: &'a [u32],
}

/// How long each part of the state is. With a portfolio, `tried`, `depth` and `splits` have room for two searches.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sizes<X> {
    pub words: X,
    /// The words that search changes.
    pub live_words: X,
    pub holes: X,
    pub bounds: X,
    /// The bounds that search changes.
    pub live_bounds: X,
    /// Groups of 32 propagators.
    pub groups: X,
    /// Where the cheap propagators end, the costly, the redundant, and those that keep a pace.
    pub cheap: X,
    pub needed: X,
    pub steady: X,
    pub watched: X,
    /// The propagators after those.
    pub once: X,
    /// One bit for each entailed propagator, then what propagators want undone on backtracking.
    pub flags: X,
    /// What propagators keep between runs, or use within one.
    pub scratch: X,
    /// Capacity of the stack of newly fixed variables.
    pub fixed: X,
    /// One bit for each value of the variables that search enumerates.
    pub tried: X,
    /// The deepest that search can go.
    pub depth: X,
    /// As `depth` if any variable is bisected, otherwise zero.
    pub splits: X,
    pub snapshots: X,
    /// One more snapshot, if the model learns: the root, with all that has been learned of it.
    pub learned_root: X,
    /// One for each variable, unless the tree is tiny.
    pub weights: X,
    /// One bit for each variable.
    pub unassigned: X,
    /// What says which variables exist; zero if all always do.
    pub existence: X,
    /// One bit for each pair of tasks.
    pub best_orders: X,
    /// The revisions after which propagation counts as creeping; zero if it cannot creep.
    pub patience: X,
    /// The end of the scratch space, in which a loop of constraints is worked out; zero if none ever is.
    pub workings: X,
    /// How many variables a tableau can have there.
    pub tableau: X,
    /// The stages of a ranked objective, if it has several.
    pub stages: X,
    /// What follows the groups on the agenda, if a tournament selects the variables.
    pub tournament: X,
}

impl<X: Copy> Sizes<X> {
    pub fn map<Y>(self, mut f: impl FnMut(X) -> Y) -> Sizes<Y> {
        macro_rules! each {
            ($($field:ident)*) => { Sizes { $($field: f(self.$field)),* } };
        }
        each!(words live_words holes bounds live_bounds groups cheap needed steady watched once flags scratch fixed tried depth splits snapshots learned_root weights unassigned existence best_orders patience workings tableau stages tournament)
    }
}

/// How long each part of the memory for learning is.
#[derive(Clone, Copy, Debug, Default)]
pub struct NotebookSizes {
    pub variables: u32,
    /// 2 if neighbourhoods learn too, and otherwise 1.
    pub scopes: u32,
    /// The propagators that can become entailed.
    pub propagators: u32,
    pub trail: u32,
    /// The room for clauses.
    pub literals: u32,
}

/// A list for each variable, stored end to end.
#[derive(Clone, Copy, Debug)]
pub struct Rows<'a, X, T> {
    pub starts: &'a [X],
    pub items: &'a [T],
}

impl<'a, X: Id, T> Rows<'a, X, T> {
    #[inline(always)]
    pub(crate) fn row(self, index: usize) -> Option<&'a [T]> {
        let [start, end] = self.starts.get(index..)?.first_chunk()?;
        self.items.get(start.index()..end.index())
    }
}

/// A `!=` with an offset: bit `i` of the variable that owns this rules out `up << i` and `down >> (BITS - 1 - i)` of `var`.
#[derive(Clone, Copy, Debug)]
pub struct Shift<X, W> {
    pub var: X,
    pub up: W,
    pub down: W,
}

/// The propagators, of one group of 32, that a kind of change wakes.
#[derive(Clone, Copy, Debug)]
pub struct Watch<X> {
    pub group: X,
    pub change: Change,
    pub mask: u32,
}

/// What happened to a domain. Each kind is also one of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    Any,
    Bounds,
    Fixed,
}

/// One constraint, packed.
#[derive(Clone, Copy, Debug)]
pub struct Propagator<X> {
    /// The number of its `Kind`.
    pub kind: u8,
    /// A range in the scopes.
    pub scope: [X; 2],
    /// A range in the numbers.
    pub numbers: [X; 2],
}

/// A variable that search decides.
#[derive(Clone, Copy, Debug)]
pub struct Branch<X> {
    pub var: X,
    /// Where the bits of the values that it has tried start.
    pub tried: X,
    pub traits: u8,
}

/// The traits of a [`Branch`].
pub mod traits {
    /// Too many values to try one by one.
    pub const WIDE: u8 = 1;
    /// Large values suit the objective.
    pub const DESCENDING: u8 = 1 << 1;
    /// The start of a task, best left until the tasks are ordered.
    pub const TIMED: u8 = 1 << 2;
    /// Part of an ordering that breaks symmetry, which prunes only if search follows it.
    pub const ORDERED: u8 = 1 << 3;
    /// The start of a task in a `cumulative`, which the orders of pairs do not settle.
    pub const CUMULATIVE: u8 = 1 << 5;
    /// An order of two tasks that does not just say which of two declared variables is the less.
    pub const INDIRECT: u8 = 1 << 4;
    /// One of the variables among which some values are interchangeable.
    pub const SYMMETRIC: u8 = 1 << 6;
    /// Among the declared variables, that bit marks those that wait for the narrow ones which decide the wide products.
    pub const DEPENDENT: u8 = INDIRECT;
    /// No order of tasks, but a helper that says on which linear piece a constraint on wide variables holds.
    pub const PIECE: u8 = 1 << 7;
}

/// Variables with few values that lie far apart. Each holds a position among them.
#[derive(Clone, Copy, Debug)]
pub struct List<X> {
    /// A range of the declared variables.
    pub variables: [X; 2],
    /// A range in the numbers.
    pub values: [X; 2],
}

#[derive(Clone, Copy, Debug)]
pub struct Objective<X> {
    /// The variable to minimise.
    pub var: X,
    /// Whether the user maximises its negative.
    pub is_negated: bool,
}
