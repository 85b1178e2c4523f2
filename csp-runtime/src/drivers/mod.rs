//! The ways to search. Each is a state machine that can pause after a bounded amount of work.

mod cells;
mod depth_first;
mod effort;
mod learning;
mod local_moves;
mod min_conflicts;
mod neighbourhoods;
mod portfolio;

pub(crate) use self::depth_first::assume::{assume, propagate_root, retract};
pub(crate) use self::depth_first::control::{Control, Phase};
#[cfg(feature = "rayon")]
pub(crate) use self::depth_first::divide::{divide, fork};
pub(crate) use self::depth_first::search::{Stop, run};
pub(crate) use self::depth_first::state::DepthFirst;
pub use self::depth_first::stats::Stats;
pub use self::depth_first::tournament::{HEAT, tournament_length};
pub(crate) use self::depth_first::view::view;
pub use self::depth_first::weights::{INITIAL_WEIGHT, MAX_WEIGHT_LIMIT};
pub(crate) use self::effort::unit as effort_unit;
pub(crate) use self::learning::state::Aids;
pub use self::local_moves::chain::LONGEST_CHAIN;
pub use self::local_moves::search::{LocalMoves, moves_lengths};
pub use self::min_conflicts::search::{LocalSearch, min_conflicts};
pub use self::min_conflicts::settings::MinConflicts;
pub(crate) use self::min_conflicts::walk::{Values, copy_givens};
pub(crate) use self::portfolio::engine::Searcher;
pub(crate) use self::portfolio::search::run as run_portfolio;
pub use self::portfolio::shares::Driver;
pub use self::portfolio::slots::RESERVED_SLOTS;
pub(crate) use self::portfolio::state::{Lessons, Member, Portfolio, Team, Turns};
