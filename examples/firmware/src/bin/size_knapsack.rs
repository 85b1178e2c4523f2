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
    let model = Knapsack { weight: black_box([30; 40]), value: black_box([7; 40]) };
    finish(SOLVER.load(model).is_ok() && black_box(&SOLVER.next()).is_some())
}
