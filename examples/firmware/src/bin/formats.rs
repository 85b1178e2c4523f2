//! Stores a solution with postcard and logs it with defmt. Pipe the output through `defmt-print` to read it.

#![no_std]
#![no_main]

use csp_dsl::Solver;
use firmware::board::{entry, finish};
use firmware::models::{Australia, PUZZLE, Pll, PllSolution};
use {cortex_m as _, defmt_semihosting as _};

firmware::print_panics!();

csp_dsl::csp! {
    model Steps { given n: usize in 0..=5; var x: [u8; n]; for i in 0..n { x[i] == 11 * (i + 1); } }
}

#[entry]
fn main() -> ! {
    let mut solver = Solver::new();
    defmt::println!("{}", solver.load(Pll { hz: 0 }));
    solver.load(Pll { hz: 125_000_000 }).unwrap();
    let best = solver.solve().unwrap();
    defmt::println!("{} after {}", best, solver.stats());
    defmt::println!("{}", Australia.solve());
    defmt::println!("{}", PUZZLE.solve().unwrap());
    defmt::println!("{}", Steps { n: 3 }.solve().unwrap());

    let mut page = [0; 16];
    let bytes = postcard::to_slice(&best, &mut page).unwrap();
    finish(bytes.starts_with(&[1, 125, 6, 2]) && postcard::from_bytes::<PllSolution>(bytes) == Ok(best))
}
