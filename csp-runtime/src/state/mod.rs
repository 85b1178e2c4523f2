//! The domains of the variables, and the record of what has changed.

mod agenda;
pub mod bits;
mod domains;
mod lanes;
mod neighbours;
mod store;

pub use agenda::{Agenda, Cursor};
pub use domains::{Domains, Outline, windows};
pub use lanes::LANE_COUNTS;
pub use store::{Check, Failure, Store};
