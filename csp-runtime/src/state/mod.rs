//! The tables of a model, the domains of its variables, and the record of what has changed.

mod agenda;
mod domains;
mod drift;
mod existence;
mod literal;
pub(crate) mod outcome;
mod past;
mod shape;
mod store;
mod tables;
mod trail;
pub(crate) mod unroll;

pub(crate) use self::agenda::{Agenda, Cursor, Revision};
pub(crate) use self::domains::{Domains, Subset, windows};
pub use self::drift::Drift;
pub(crate) use self::drift::{Activity, Bound};
pub(crate) use self::existence::Reach;
pub use self::existence::existence_length;
pub use self::literal::{Literal, Test};
pub use self::outcome::{Failure, Outcome, Status};
pub use self::past::{Explainer, Past};
pub use self::shape::{Shape, Widths, feature};
pub(crate) use self::store::{Check, loses_bound};
pub use self::store::{Kernel, Kernels, Store};
pub use self::tables::{
    Array, Branch, Change, Cut, Derived, List, NotebookSizes, Objective, Propagator, Root, Rows, Shift, Sizes, Tables,
    Varying, Watch, traits,
};
pub use self::trail::Entry;
pub(crate) use self::trail::{Head, Reason, Trail};
pub(crate) use self::unroll::{unroll, unrolled};
