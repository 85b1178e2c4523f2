//! Finds the dividers for a frequency that the optimiser cannot see.

#![no_std]
#![no_main]

use core::hint::black_box;

use csp_dsl::Solver;
use firmware::board::{entry, finish};
use firmware::models::Pll;

firmware::forbid_panics!();

#[entry]
fn main() -> ! {
    static mut SOLVER: Solver<Pll> = Solver::new();
    let pll = Pll { hz: black_box(125_000_000) };
    finish(SOLVER.load(pll).is_ok() && black_box(&SOLVER.solve()).as_ref().is_ok_and(|best| best.fbdiv == 125))
}
