//! Compares the text of a model with a plain Rust predicate, by trying every assignment.

mod case;
mod claims;
mod layout;
mod pruning;
mod solving;
mod subject;

pub use self::case::{Case, Declaration, Solution, Sort};
pub use self::claims::{Auditor, Checked, assert_explains};
pub use self::layout::{Layout, Storage};
pub use self::pruning::{Strength, assert_propagates};
pub use self::solving::{Note, Search, assert_solves, drain};
pub use self::subject::{CALLS, Subject, often, seldom};
