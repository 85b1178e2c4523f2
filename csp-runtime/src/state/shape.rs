//! The integer widths and the parts of the engine that a model needs. Models of one shape share their code.

use core::fmt::Debug;
use core::marker::PhantomData;

use super::tables::{Branch, List, Sizes, Tables};
use crate::base::{Id, Int, Primitives, WORKS_OUT_LOOPS, Word, slice};

/// Parts of the engine that are linked only where a model names them.
pub mod feature {
    /// Domains kept as bounds.
    pub const BOUNDS: u32 = 1;
    /// Bitmaps of holes between such bounds.
    pub const HOLES: u32 = 1 << 1;
    /// Domains that search bisects.
    pub const SPLITS: u32 = 1 << 2;
    /// `x != y` between one-word domains.
    pub const NEIGHBOURS: u32 = 1 << 3;
    /// `x != y + c` between one-word domains.
    pub const SHIFTS: u32 = 1 << 4;
    /// Any other constraint.
    pub const PROPAGATORS: u32 = 1 << 5;
    /// Branch and bound.
    pub const OBJECTIVE: u32 = 1 << 6;
    /// Branching on the order of tasks.
    pub const ORDERS: u32 = 1 << 7;
    /// A search tree large enough for the default strategy to restart.
    pub const RESTARTS: u32 = 1 << 8;
    /// Sparse domains kept as positions in a list.
    pub const LISTS: u32 = 1 << 9;
    /// Propagators that stop halfway and go on later.
    pub const SUSPENDS: u32 = 1 << 10;
    /// Propagators that run only at the root.
    pub const ONCE: u32 = 1 << 11;
    /// A root that the compiler has propagated.
    pub const ROOT: u32 = 1 << 12;
    /// A search tree large enough for failure weights to matter.
    pub const WEIGHTS: u32 = 1 << 13;
    /// Domains kept in one word.
    pub const WORDS: u32 = 1 << 14;
    /// Other drivers that take turns with depth-first search.
    pub const PORTFOLIO: u32 = 1 << 15;
    /// Learning from conflicts, as one of those drivers.
    pub const LEARNING: u32 = 1 << 16;
    /// Values that are interchangeable.
    pub const SYMMETRY: u32 = 1 << 17;
    /// Parts that share nothing but the objective.
    pub const PARTS: u32 = 1 << 18;
    /// A linear program, whose solution guides search.
    pub const RELAXATION: u32 = 1 << 19;
    /// Bounds so far apart that propagation may creep, and is then left for search.
    pub const CREEP: u32 = 1 << 20;
    /// Looking for a cycle of differences behind such creeping.
    pub const CYCLES: u32 = 1 << 21;
    /// Solving the constraints on wide variables together.
    pub const TABLEAU: u32 = 1 << 22;
    /// Lengths, ranges and conditions that givens decide.
    pub const VARYING: u32 = 1 << 23;
    /// Variables that tell no solutions apart.
    pub const HIDDEN: u32 = 1 << 24;
    /// A ranked objective.
    pub const RANKS: u32 = 1 << 25;
    /// A `connected`, along whose graph search can grow a first solution.
    pub const CONNECTED: u32 = 1 << 26;
    /// Variables that gain weight when a failed branch changes them.
    pub const ACTIVITY: u32 = 1 << 27;
    /// So many variables that search must not pass over them all for each decision.
    pub const TOURNAMENT: u32 = 1 << 28;
    /// Every part.
    pub const ALL: u32 = 2 * TOURNAMENT - 1;
}

/// A choice of widths and features.
///
/// rustc compiles no code under a constant that is false, but does not see one through a call. So a caller may test a feature
/// that its callee tests again.
pub trait Shape: Primitives {
    /// How the engine gets at the tables.
    type Link<'a>: Link<'a, Self>;
    /// A set of [`feature`]s.
    const FEATURES: u32;

    /// The tables, if the shape is made for one model. Its engine is then not shared, but has them folded into it.
    const TABLES: Option<&'static Tables<'static, Self>> = None;
    /// Whether each propagator has code of its own, with its variables and numbers folded into it.
    const IS_FOLDED: bool = false;
    /// For a small, dense model: for each live word, a row with a lane for every other. The lane of a neighbour is full;
    /// or, if there are shifts, the row is all their `up`s and then all their `down`s.
    const LANES: &'static [Self::Word] = &[];
    /// The length of such a row, or zero.
    const LANE_COUNT: usize = 0;
    /// With those: for each propagator, the lanes in which it waits for each kind of change.
    const LANE_WATCHES: &'static [[u128; 3]] = &[];

    const BOUNDS: bool = Self::FEATURES & feature::BOUNDS != 0;
    const HOLES: bool = Self::FEATURES & feature::HOLES != 0;
    const SPLITS: bool = Self::FEATURES & feature::SPLITS != 0;
    const NEIGHBOURS: bool = Self::FEATURES & feature::NEIGHBOURS != 0;
    const SHIFTS: bool = Self::FEATURES & feature::SHIFTS != 0;
    const PROPAGATORS: bool = Self::FEATURES & feature::PROPAGATORS != 0;
    const OBJECTIVE: bool = Self::FEATURES & feature::OBJECTIVE != 0;
    const ORDERS: bool = Self::FEATURES & feature::ORDERS != 0;
    const RESTARTS: bool = Self::FEATURES & feature::RESTARTS != 0;
    const LISTS: bool = Self::FEATURES & feature::LISTS != 0;
    const SUSPENDS: bool = Self::FEATURES & feature::SUSPENDS != 0;
    const ROOT: bool = Self::FEATURES & feature::ROOT != 0;
    const WEIGHTS: bool = Self::FEATURES & feature::WEIGHTS != 0;
    const WORDS: bool = Self::FEATURES & feature::WORDS != 0;
    const ONCE: bool = Self::FEATURES & feature::ONCE != 0;
    const PORTFOLIO: bool = Self::FEATURES & feature::PORTFOLIO != 0;
    const LEARNING: bool = Self::FEATURES & feature::LEARNING != 0;
    const SYMMETRY: bool = Self::FEATURES & feature::SYMMETRY != 0;
    const PARTS: bool = Self::FEATURES & feature::PARTS != 0;
    const RELAXATION: bool = Self::FEATURES & feature::RELAXATION != 0;
    const CREEP: bool = Self::FEATURES & feature::CREEP != 0;
    const VARYING: bool = Self::FEATURES & feature::VARYING != 0;
    const HIDDEN: bool = Self::FEATURES & feature::HIDDEN != 0;
    const RANKS: bool = Self::FEATURES & feature::RANKS != 0;
    const CONNECTED: bool = Self::FEATURES & feature::CONNECTED != 0;
    const ACTIVITY: bool = Self::FEATURES & feature::ACTIVITY != 0;
    const TOURNAMENT: bool = Self::FEATURES & feature::TOURNAMENT != 0;
    const CYCLES: bool = Self::FEATURES & feature::CYCLES != 0 && WORKS_OUT_LOOPS;
    const TABLEAU: bool = Self::FEATURES & feature::TABLEAU != 0 && WORKS_OUT_LOOPS;
}

/// The shape that models share.
#[derive(Clone, Copy, Debug)]
pub struct Widths<W, I, X, const FEATURES: u32>(PhantomData<(W, I, X)>);

impl<W: Word, I: Int, X: Id, const FEATURES: u32> Primitives for Widths<W, I, X, FEATURES> {
    type Word = W;
    type Int = I;
    type Id = X;
}

impl<W: Word, I: Int, X: Id, const FEATURES: u32> Shape for Widths<W, I, X, FEATURES> {
    type Link<'a> = &'a Tables<'a, Self>;
    const FEATURES: u32 = FEATURES;
}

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
        let owns = |List { variables: [first, end], .. }: &&List<S::Id>| {
            S::LISTS && (first.index()..end.index()).contains(&position)
        };
        slice(self.numbers, self.lists.iter().find(owns)?.values)
    }
}

impl<X: Id> Sizes<X> {
    /// The words of the agenda.
    #[inline(always)]
    pub(crate) fn pending<S: Shape>(&self) -> usize {
        self.groups.index() + if S::TOURNAMENT { self.tournament.index() } else { 0 }
    }
}
