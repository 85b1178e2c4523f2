//! Colours a map.

#![no_std]
#![no_main]

use core::hint::black_box;

use csp_dsl::Solver;
use firmware::board::{entry, finish};
use firmware::models::Australia;

firmware::forbid_panics!();

#[entry]
fn main() -> ! {
    static mut SOLVER: Solver<Australia> = Solver::new();
    finish(SOLVER.load(Australia).is_ok() && black_box(&SOLVER.solve()).as_ref().is_ok_and(|map| map.wa != map.nt))
}
