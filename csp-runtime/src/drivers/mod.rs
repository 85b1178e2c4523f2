//! The ways to search. Each is a state machine that can pause after a bounded amount of work.

mod depth_first;
mod min_conflicts;

pub(crate) use self::depth_first::assume::{assume, propagate_root, retract};
pub(crate) use self::depth_first::control::{Control, Phase};
#[cfg(feature = "rayon")]
pub(crate) use self::depth_first::divide::{divide, fork};
pub(crate) use self::depth_first::search::{Stop, run};
pub(crate) use self::depth_first::state::DepthFirst;
pub use self::depth_first::stats::Stats;
pub(crate) use self::depth_first::view::view;
pub use self::depth_first::weights::{INITIAL_WEIGHT, MAX_WEIGHT_LIMIT};
pub use self::min_conflicts::search::{LocalSearch, min_conflicts};
pub use self::min_conflicts::settings::MinConflicts;
pub(crate) use self::min_conflicts::walk::{Values, copy_givens};
