//! A compiled model: everything that the engine reads and never writes.
//!
//! Variables are numbered by representation: one-word domains first, then bounds with a bitmap of holes, then bounds
//! alone. Among the words and among the plain bounds, those that search never changes come last, so that a snapshot
//! copies a prefix.

use core::fmt::Debug;

use crate::network::graph::Code;
use crate::propagators::{Kernel, Kind};
use crate::shape::{Id, Shape};

/// The tables of a model.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Tables<'a, S: Shape> {
    pub sizes: Sizes<S::Id>,
    /// The declared variables in their order, then one for each pair of tasks to be ordered.
    pub branches: &'a [Branch<S::Id>],

    /// For each variable, the value of its bit 0. The table ends before the last run of zeros.
    pub bases: &'a [S::Int],
    pub initial_words: &'a [S::Word],
    pub initial_bounds: &'a [[S::Int; 2]],
    /// The start of the bitmaps; the rest have no holes.
    pub initial_holes: &'a [S::Word],
    /// Where each bitmap starts, and where the last ends.
    pub hole_starts: &'a [S::Id],

    /// The state after AC-3 at the root, if the compiler could run that.
    pub root: Option<Root<'a, S::Word, S::Int>>,

    /// For each one-word variable, those that must differ from it in the same bit.
    pub neighbours: Rows<'a, S::Id, S::Id>,
    /// The items of `neighbours`, in their place, if all fit a byte.
    pub byte_neighbours: &'a [u8],
    /// For each one-word variable, those from which it rules out other bits.
    pub shifts: Rows<'a, S::Id, Shift<S::Id, S::Word>>,
    /// For each variable up to the last that is watched, the propagators that its changes wake.
    pub watches: Rows<'a, S::Id, Watch<S::Id>>,

    /// The cheap ones, the costly, the redundant, and those that run only at the root.
    pub propagators: &'a [Propagator<S::Id>],
    /// The code of each [`Kind`].
    pub kernels: &'a [Kernel<S>],
    pub scopes: &'a [S::Id],
    pub numbers: &'a [S::Int],
    pub masks: &'a [S::Word],
    /// For `table`: sets of rows.
    pub supports: &'a [u32],
    /// For `check`: expressions.
    pub predicates: &'a [Code],

    /// The starts of the pairs of tasks to be ordered.
    pub orders: &'a [[S::Id; 2]],
    /// The weight that each variable starts with, unless all are alike.
    pub weights: &'a [u8],
    /// All weights are halved when one gets here, a power of two. The lower it is, the sooner old failures are forgotten.
    pub weight_limit: u16,
    pub givens: &'a [S::Id],
    pub lists: &'a [List<S::Id>],
    /// The variable to minimise, and whether the objective is its negative.
    pub objective: Option<(S::Id, bool)>,
    /// Whether the tree is large enough for the default strategy to restart.
    pub is_large: bool,
    /// After about so many steps, a run of a propagator is suspended.
    pub allowance: u32,
    /// About how many steps the longest unit of work takes.
    pub longest_unit: u32,
}

/// Words, bounds and flags.
pub type Root<'a, W, I> = (&'a [W], &'a [[I; 2]], &'a [u32]);

/// What an engine keeps in order to find its tables.
pub trait Link<'a, S: Shape>: Copy + Debug {
    fn new(tables: &'a Tables<'a, S>) -> Self;
    fn get(self) -> &'a Tables<'a, S>;
}

impl<'a, S: Shape> Link<'a, S> for &'a Tables<'a, S> {
    #[inline(always)]
    fn new(tables: Self) -> Self {
        tables
    }

    #[inline(always)]
    fn get(self) -> Self {
        self
    }
}

/// A shape that has its tables needs no pointer to them, and then only the parts that are read reach the program.
impl<'a, S: Shape> Link<'a, S> for () {
    #[inline(always)]
    fn new(_: &'a Tables<'a, S>) {}

    #[inline(always)]
    fn get(self) -> &'a Tables<'a, S> {
        const { S::TABLES.expect("only a shape with tables has no link") }
    }
}

/// How long each part of the state is.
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
    /// Where the cheap propagators end, the costly, and the redundant.
    pub cheap: X,
    pub needed: X,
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
    /// One for each variable, unless the tree is tiny.
    pub weights: X,
    /// One bit for each variable.
    pub marks: X,
    /// One bit for each pair of tasks.
    pub phases: X,
}

impl<X: Copy> Sizes<X> {
    pub fn map<Y>(self, mut f: impl FnMut(X) -> Y) -> Sizes<Y> {
        macro_rules! each {
            ($($field:ident)*) => { Sizes { $($field: f(self.$field)),* } };
        }
        each!(words live_words holes bounds live_bounds groups cheap needed watched once flags scratch fixed tried depth splits snapshots weights marks phases)
    }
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

/// `(variable, up, down)`: bit `i` of the owner rules out `up << i` and `down >> (BITS - 1 - i)` of the variable.
#[derive(Clone, Copy, Debug)]
pub struct Shift<X, W>(pub X, pub W, pub W);

/// `(group, change, mask)`: whom in a group of 32 propagators that kind of change wakes.
#[derive(Clone, Copy, Debug)]
pub struct Watch<X>(pub X, pub Change, pub u32);

/// What happened to a domain. Each kind is also one of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    Any,
    Bounds,
    Fixed,
}

/// `(kind, range in scopes, range in numbers)`
#[derive(Clone, Copy, Debug)]
pub struct Propagator<X>(pub Kind, pub [X; 2], pub [X; 2]);

/// `(variable, start of its tried bits, traits)`: a variable that search decides.
#[derive(Clone, Copy, Debug)]
pub struct Branch<X>(pub X, pub X, pub u8);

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
}

/// `(range of declared variables, range in numbers)`: these variables hold a position among those values.
#[derive(Clone, Copy, Debug)]
pub struct List<X>(pub [X; 2], pub [X; 2]);

impl<'a, S: Shape> Tables<'a, S> {
    /// The declared variables.
    #[inline(always)]
    pub(crate) fn declared(&self) -> &'a [Branch<S::Id>] {
        if S::ORDERS {
            self.branches.get(..self.branches.len().wrapping_sub(self.orders.len())).unwrap_or(&[])
        } else {
            self.branches
        }
    }

    /// The values of a declared variable that holds a position among them.
    #[inline]
    pub(crate) fn list(&self, position: usize) -> Option<&'a [S::Int]> {
        let owns = |List([first, end], _): &&List<S::Id>| S::LISTS && (first.index()..end.index()).contains(&position);
        slice(self.numbers, self.lists.iter().find(owns)?.1)
    }
}

#[inline(always)]
pub(crate) fn slice<T, X: Id>(pool: &[T], [start, end]: [X; 2]) -> Option<&[T]> {
    pool.get(start.index()..end.index())
}
