//! One function for each kind of constraint. Each removes values that no solution has, fails once its variables are
//! fixed to values that break it, and does a bounded amount of work: the loop to the fixpoint is the engine's.

mod all_different;
mod allowance;
mod arithmetic;
mod atom;
mod binary;
mod element;
mod linear;
mod logic;
mod predicate;
mod regular;
mod scheduling;
mod sequence;
mod sum;
mod table;
mod util;

pub use allowance::{MAX_RUN, PLACE};
pub use atom::Relation;
pub use binary::ARC_LANES;
pub use predicate::PREDICATE_SCRATCH;

use crate::shape::{Int, Shape};
use crate::state::{Failure, Store};

/// What a propagator knows about its next run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Its own changes may let it do more.
    Unsettled,
    /// It has nothing to do until somebody else changes a domain.
    Fixpoint,
    /// It holds whatever values are chosen from here on.
    Entailed,
    /// It stopped halfway, and goes on in its next run.
    Suspended,
}

/// The result of one run.
pub type Outcome = Result<Status, Failure>;

/// A propagator's code. It gets its variables and its numbers, laid out as its [`Kind`] says.
pub type Kernel<S> = fn(&mut Store<'_, S>, &[<S as Shape>::Id], &[<S as Shape>::Int]) -> Outcome;

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident => $kernel:expr,)*) => {
        /// The kinds of propagator, each with its `variables; numbers`. An atom is `x, y; relation, constant`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Kind {
            $($(#[$doc])* $kind,)*
        }

        /// How many kinds there are.
        pub const KINDS: usize = [$(Kind::$kind),*].len();

        /// The code of one kind.
        pub const fn kernel<S: Shape>(kind: Kind) -> Kernel<S> {
            match kind {
                $(Kind::$kind => $kernel,)*
            }
        }

        /// The code of the kinds in the set `used`. The others are never linked.
        pub const fn kernels<S: Shape>(used: u64) -> [Kernel<S>; KINDS] {
            [$(if used >> Kind::$kind as u32 & 1 != 0 { $kernel } else { malformed_kernel }),*]
        }
    };
}

kinds! {
    /// `x, ys..; offsets..`: at each offset in the masks, the supports in `y` of each value of `x`.
    Arcs => binary::arcs,
    /// `x, ys..; masks`: the same, with the supports in eight `ys` side by side for each value.
    ArcLanes => binary::arc_lanes,
    /// `(x, y)..; masks`: one arc from each `x` to its `y`, all with the same supports. No `x` is a `y`.
    ArcPairs => binary::arc_pairs,
    /// `x, y; c`: `x <= y + c`.
    Precedence => binary::precedence,
    /// `x, y; c`: `x == y + c`.
    Equality => binary::equality,
    /// `atoms..`: one of them holds.
    Clause => logic::clause,
    /// `xs..; masks`: the same, where each `x` is to be in its mask.
    MaskClause => logic::mask_clause,
    /// `atoms..`: the first holds exactly when one of the others does.
    Reified => logic::reified,
    /// `xs..; masks`
    MaskReified => logic::mask_reified,
    /// `total, atoms..; weights..`: the positive weights of the atoms that hold add up to `total`.
    Count => logic::count,
    /// `total, xs..; masks, weights..`
    MaskCount => logic::mask_count,
    /// `total, xs..; mask`: so many are in the one mask. The `xs` are numbered in a row.
    RunCount => logic::run_count,
    /// `b, variables..; kind, numbers..`: a propagator of that kind, if `b` is true.
    Guarded => guarded,
    /// `xs..; c, coefficients..`: the sum is at most `c`.
    LinearLe => linear::at_most,
    /// `xs..; c, coefficients..`: the sum is `c`.
    LinearEq => linear::equal,
    /// `xs..; c, coefficients..`: no common factor of the first open terms keeps the sum from being `c`.
    Divisible => linear::divisible,
    /// `xs..; c, n`: the bit numbers of the first `n`, less those of the others, are at most `c`.
    SumLe => sum::at_most,
    /// `xs..; c, n`: they are `c`.
    SumEq => sum::equal,
    /// `x, y, z; c`: in bit numbers, `z == x + y + c`.
    TernarySum => sum::ternary,
    /// `x, y, z;`: `x * y == z`.
    Product => arithmetic::product,
    /// `x, z;`: `x * x == z`, where `x` is not negative.
    Square => arithmetic::square,
    /// `x, z;`: `x.abs() == z`.
    Abs => arithmetic::abs,
    /// `z, xs..; sign`: `z` is the greatest of `xs`, or the least if `sign` is negative.
    Extreme => arithmetic::extreme,
    /// `index, z; offset, items..`: `z` is the item at `index + offset`, or at the nearer end.
    ElementOfConstants => element::of_constants,
    /// `index, z; items..`: the item at the bit number of the one-word `index` is `z`, which keeps no holes.
    Cost => element::cost,
    /// `index, z, items..; offset`: as `ElementOfConstants`.
    ElementOfVariables => element::of_variables,
    /// `xs..; flags, offsets..`: the value of a fixed `x + offset` is taken from the others.
    Distinct => all_different::distinct,
    /// `xs..;`: one-word domains on one base have enough values, and each value that is needed gets its only taker.
    HiddenSingles => all_different::hidden_singles,
    /// `xs..; offsets..`: the same for any domains.
    ShiftedHiddenSingles => all_different::shifted_hidden_singles,
    /// `xs..; offsets..`: no interval holds more variables than values.
    HallIntervals => all_different::hall_intervals,
    /// `xs..; shifts..`: the same for one-word domains that, shifted up, still fit a word.
    WordHallIntervals => all_different::word_hall_intervals,
    /// `xs..; flags, words in a set of rows, supports, (count, values..)..`: compact-table.
    Table => table::compact_table,
    /// `xs..; whether all differ, accepting states, (bit, distance, states)..`, with sets in two halves.
    Regular => regular::regular,
    /// `xs.., ys..; strict`
    Lex => sequence::lex,
    /// `xs.., ys..;`: each has the index of the other.
    Inverse => sequence::inverse,
    /// `successors..;`: no cycle is too short.
    Circuit => sequence::circuit,
    /// `b, x, y; dx, dy`: `x + dx <= y` if `b`, else `y + dy <= x`.
    Disjunction => scheduling::disjunction,
    /// `x1, x2, y1, y2; dx1, dx2, dy1, dy2`: two rectangles, with one-word domains, are apart in one direction.
    Apart => scheduling::apart,
    /// `starts.., durations..;`
    EdgeFinding => scheduling::edge_finding,
    /// `capacity, starts.., durations.., demands..;`: demands are not negative.
    TimeTable => scheduling::time_table,
    /// `xs..; expression, flags, (supports or -1)..`: an expression over `xs` holds.
    Predicate => predicate::predicate,
}

fn guarded<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    let ([guard, vars @ ..], [kind, numbers @ ..]) = (vars, numbers) else { return malformed(store) };
    match (store.value(*guard), store.tables().kernels.get(kind.index())) {
        (None, _) => Ok(Status::Fixpoint),
        (Some(value), _) if value == Int::ZERO => Ok(Status::Entailed),
        (_, Some(kernel)) => kernel(store, vars, numbers),
        (_, None) => malformed(store),
    }
}

#[inline(always)]
fn malformed<S: Shape, T>(store: &Store<'_, S>) -> Result<T, Failure> {
    store.broken(Err(Failure))
}

fn malformed_kernel<S: Shape>(store: &mut Store<'_, S>, _: &[S::Id], _: &[S::Int]) -> Outcome {
    malformed(store)
}

#[inline(always)]
fn entailed_if(condition: bool, otherwise: Status) -> Outcome {
    Ok(if condition { Status::Entailed } else { otherwise })
}
