//! One module for each constraint, with its data, its pruning and what the compiler must set aside for it. A global
//! constraint also has its meaning and its MiniZinc there.

mod abs;
mod all_different;
mod arcs;
mod circuit;
mod clause;
mod count;
mod cumulative;
mod element;
mod equality;
mod expression;
mod extreme;
mod guarded;
mod inverse;
mod kinds;
mod lex;
mod linear;
mod no_overlap;
mod no_overlap_2d;
mod not_equal;
mod not_equal_lanes;
mod precedence;
mod predicate;
mod product;
mod regular;
mod reified;
mod support;
mod table;
mod word_sum;

pub use self::arcs::ARC_LANES;
pub use self::expression::evaluate::Assignment;
pub use self::expression::global::Global;
pub use self::expression::graph::{Expression, Graph, Op};
pub(crate) use self::not_equal::exclude_from_neighbours;
pub use self::not_equal_lanes::LANE_COUNTS;
pub(crate) use self::not_equal_lanes::{each_open_lane, exclude_in_lanes};
pub use self::predicate::{Encoded, PREDICATE_SCRATCH};
pub use self::regular::Move;
pub use self::support::allowance::{MAX_RUN, PLACE};
pub use self::support::atom::{AtomDraft, MembersDraft, Relation};
pub use self::support::field::{Draft, Lists, Mask, VarId, Writer};
pub use self::support::meaning::{Arguments, Parameter};
pub use self::support::needs::{Facts, Needs, Priority, Suspends};

self::kinds::kinds! {
    arcs: Arcs, ArcLanes, ArcPairs;
    precedence: Precedence;
    equality: Equality;
    clause: Clause, MaskClause;
    reified: Reified, MaskReified;
    count: Count, MaskCount, RunCount;
    guarded: Guarded;
    linear: LinearLe, LinearEq, Divisible;
    word_sum: SumLe, SumEq, TernarySum;
    product: Product, Square;
    abs: Abs;
    extreme: Extreme;
    element: ElementOfConstants, Cost, ElementOfVariables;
    all_different: Distinct, HiddenSingles, ShiftedHiddenSingles, HallIntervals, WordHallIntervals;
    table: Table;
    regular: Regular;
    lex: Lex;
    inverse: Inverse;
    circuit: Circuit;
    no_overlap: Disjunction, EdgeFinding;
    no_overlap_2d: Apart;
    cumulative: TimeTable;
    predicate: Predicate;
}
