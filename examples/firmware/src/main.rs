//! Solves a sudoku in 16 KiB of RAM, with no allocator.

#![no_std]
#![no_main]

use csp_dsl::Error;
use firmware::board::{entry, finish};
use firmware::models::PUZZLE;
use semihosting::{eprintln, print, println};

firmware::print_panics!();

#[entry]
fn main() -> ! {
    finish(solve().inspect_err(|error| eprintln!("{error}")).is_ok())
}

fn solve() -> Result<(), Error> {
    let mut solver = PUZZLE.solver()?;
    for row in solver.solve()?.grid {
        row.iter().for_each(|digit| print!(" {digit}"));
        println!();
    }
    println!("{}", if solver.next().is_none() { "It is the only solution." } else { "There are more." });
    Ok(())
}
