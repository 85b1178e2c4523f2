//! A knapsack, searched until its first solution.

#![no_std]
#![no_main]

use core::hint::black_box;

use csp_dsl::Solver;
use firmware::board::{entry, finish};
use firmware::models::Knapsack;

firmware::forbid_panics!();

#[entry]
fn main() -> ! {
    static mut SOLVER: Solver<Knapsack> = Solver::new();
    let model = Knapsack { room: black_box(900) };
    finish(SOLVER.load(model).is_ok() && black_box(&SOLVER.next()).is_some())
}
