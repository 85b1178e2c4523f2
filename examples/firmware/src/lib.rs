//! What the programs of this package share.

#![no_std]

pub mod board;
pub mod kinds;
pub mod models;
