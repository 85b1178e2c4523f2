//! What constraints are defined with, and what several of them share.

pub mod allowance;
pub mod atom;
pub mod constraint;
pub mod equal;
pub mod field;
pub mod indices;
pub mod inequality;
pub mod meaning;
pub mod needs;
pub mod pace;
pub mod side;
pub mod sort;
