//! The tables of a model, the domains of its variables, and the record of what has changed.

mod agenda;
mod domains;
pub(crate) mod outcome;
mod shape;
mod store;
mod tables;
pub(crate) mod unroll;

pub(crate) use self::agenda::{Agenda, Cursor, Revision};
pub(crate) use self::domains::{Domains, Subset, windows};
pub use self::outcome::{Failure, Outcome, Status};
pub use self::shape::{Shape, Widths, feature};
pub(crate) use self::store::{Check, loses_bound};
pub use self::store::{Kernel, Kernels, Store};
pub use self::tables::{Branch, Change, List, Objective, Propagator, Root, Rows, Shift, Sizes, Tables, Watch, traits};
pub(crate) use self::unroll::{unroll, unrolled};
