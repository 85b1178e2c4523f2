//! AC-3, for any driver to call, and the remedies for bounds that creep.

mod ac3;
mod creep;
mod cycle;
mod gomory;
mod linearize;
mod loops;
mod rest;
mod settle;
mod tableau;
mod workings;

pub use self::ac3::run_kernel;
pub(crate) use self::ac3::{ac3, revise_propagator};
pub(crate) use self::creep::propagate;
pub(crate) use self::loops::{Remedies, renew};
pub(crate) use self::settle::settle;
pub(crate) use self::workings::culprit;
pub use self::workings::workings_length;
