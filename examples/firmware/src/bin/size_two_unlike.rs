//! Solves a sudoku and sets up a PLL, which need different widths of integer.

#![no_std]
#![no_main]

use core::hint::black_box;

use csp_dsl::Solver;
use firmware::board::{entry, finish};
use firmware::models::{PUZZLE, Pll, Sudoku};

firmware::forbid_panics!();

#[entry]
fn main() -> ! {
    static mut FIRST: Solver<Sudoku> = Solver::new();
    static mut SECOND: Solver<Pll> = Solver::new();
    finish(
        FIRST.load(*black_box(&PUZZLE)).is_ok()
            && black_box(&FIRST.solve()).as_ref().is_ok_and(|sudoku| sudoku.grid[8][8] == 2)
            && SECOND.load(Pll { hz: black_box(125_000_000) }).is_ok()
            && black_box(&SECOND.solve()).as_ref().is_ok_and(|best| best.fbdiv == 125),
    )
}
