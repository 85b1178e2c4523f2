//! Compares the text of a model with a plain Rust predicate, by trying every assignment.

mod case;
mod claims;
mod declaration;
mod layout;
mod pruning;
mod solving;
mod subject;

pub use self::case::{Case, Solution};
pub use self::claims::{Auditor, Checked, assert_explains};
pub use self::declaration::{Declaration, Element, Sort};
pub use self::layout::{Layout, Storage};
pub use self::pruning::{State, Strength, assert_propagates};
pub use self::solving::{Note, Search, assert_solves, drain};
pub use self::subject::{CALLS, Subject, often, seldom};
