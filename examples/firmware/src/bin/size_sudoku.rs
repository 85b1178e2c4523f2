//! Solves a sudoku whose clues the optimiser cannot see.

#![no_std]
#![no_main]

use core::hint::black_box;

use csp_dsl::Solver;
use firmware::board::{entry, finish};
use firmware::models::{PUZZLE, Sudoku};

firmware::forbid_panics!();

#[entry]
fn main() -> ! {
    static mut SOLVER: Solver<Sudoku> = Solver::new();
    finish(
        SOLVER.load(*black_box(&PUZZLE)).is_ok()
            && black_box(&SOLVER.solve()).as_ref().is_ok_and(|s| s.grid[8][8] == 2),
    )
}
