//! Proves the shortest schedule of a project by learning from conflicts, in the 64 KiB of a Cortex-M3. That it links proves
//! that neither learning nor any explanation can panic.

#![no_std]
#![no_main]

use core::hint::black_box;

use csp_dsl::__private::{Kind, Widths, feature};
use csp_dsl::{Solver, Step, csp};
use firmware::board::{finish, print_line};

firmware::forbid_panics!();

csp! {
    const LENGTH: [u8; 22] = [4, 5, 2, 7, 8, 3, 2, 2, 1, 7, 9, 5, 1, 4, 9, 9, 6, 5, 3, 2, 5, 4];
    /// The task that has to wait for each of the others.
    const NEXT: [usize; 21] = [6, 2, 8, 8, 10, 8, 13, 9, 13, 13, 18, 16, 15, 18, 18, 20, 18, 20, 21, 20, 21];
    const DEMAND: [[u8; 22]; 3] = [
        [0, 4, 4, 3, 2, 4, 4, 5, 1, 5, 6, 3, 2, 3, 7, 4, 1, 4, 0, 4, 4, 3],
        [6, 6, 4, 6, 7, 2, 3, 4, 4, 0, 1, 0, 7, 4, 7, 5, 2, 3, 1, 6, 3, 7],
        [4, 2, 5, 6, 5, 3, 5, 1, 0, 3, 4, 3, 1, 5, 2, 4, 7, 0, 0, 5, 1, 4],
    ];
    const CAPACITY: [u8; 3] = [15, 15, 16];

    #[csp(learn = 40_000)]
    model Project {
        given deadline: u8 in 0..=120;
        var start: [u8; 22] in 0..=120;
        for i in 0..21 { start[i] + LENGTH[i] <= start[NEXT[i]]; }
        for r in 0..3 { cumulative(start, LENGTH, DEMAND[r], CAPACITY[r]); }
        start[21] + LENGTH[21] <= deadline;
        minimize start[21] + LENGTH[21];
    }
}

/// CP-SAT's answer.
const SHORTEST: i64 = 35;

#[cfg_attr(any(target_arch = "arm", target_arch = "riscv32"), firmware::board::entry)]
#[cfg_attr(not(any(target_arch = "arm", target_arch = "riscv32")), unsafe(no_mangle))]
fn main() -> ! {
    // The explanations that the project does not need, and the propagators that only large models get.
    type Any = Widths<u32, i64, u16, { feature::ALL }>;
    black_box(&const { Kind::explainers::<Any>(u64::MAX) });
    black_box([
        Kind::Overload.kernel::<Any>(),
        Kind::Relaxation.kernel(),
        Kind::OneTree.kernel(),
        Kind::Knapsack.kernel(),
        Kind::Projection.kernel(),
    ]);
    finish(prove().is_some())
}

#[inline(never)]
fn prove() -> Option<()> {
    let (solver, mut best) = (&mut const { Solver::new() }, 0);
    solver.load(black_box(Project { deadline: 120 })).ok()?;
    loop {
        match solver.step(black_box(1000)) {
            Step::Found(better) => best = better.objective(),
            Step::Paused => {}
            Step::Done => break,
        }
    }
    print_line("project", &[best as u64, solver.stats().failures]);
    (solver.is_complete() && best == SHORTEST).then_some(())
}
