//! The survey of the portfolio and of warm starts, which does not fit the smallest board beside the other. That it links
//! proves that no driver can panic, and its output is the same on every target.

#![no_std]
#![no_main]

use core::hint::black_box;

use csp_dsl::strategy::WarmStart;
use csp_dsl::{Solver, Step, Strategy};
use firmware::board::{finish, print_line};
use firmware::models::Workshop;

firmware::forbid_panics!();

#[cfg_attr(any(target_arch = "arm", target_arch = "riscv32"), firmware::board::entry)]
#[cfg_attr(not(any(target_arch = "arm", target_arch = "riscv32")), unsafe(no_mangle))]
fn main() -> ! {
    finish(survey().is_some())
}

/// The model is far from a proof, so this stops after so many steps. By then local moves must have found a solution.
fn survey() -> Option<()> {
    let solver = &mut const { Solver::with(WarmStart::new(Strategy::new())) };
    solver.load(black_box(Workshop { most: 199 })).ok()?;
    solver.hint(Workshop::vars().rank[0], 2).fix(Workshop::vars().next[0], 3);
    for _ in 0..600 {
        if let Step::Found(better) = solver.step(black_box(100)) {
            print_line("found", &[better.objective() as u64, solver.stats().nodes]);
        }
    }
    let [accepted, _] = solver.proposals();
    print_line("portfolio", &[solver.bound()? as u64, solver.stats().nodes, accepted.into()]);
    (accepted > 0).then_some(())
}
