//! A model with every driver, searched until its first solution.

#![no_std]
#![no_main]

use core::hint::black_box;

use csp_dsl::Solver;
use firmware::board::{entry, finish};
use firmware::models::Workshop;

firmware::forbid_panics!();

#[entry]
fn main() -> ! {
    static mut SOLVER: Solver<Workshop> = Solver::new();
    let model = Workshop { most: black_box(199) };
    finish(SOLVER.load(model).is_ok() && black_box(&SOLVER.next()).is_some())
}
