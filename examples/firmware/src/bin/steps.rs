//! Counts the instructions of the longest `step`. QEMU's `-icount 6` makes each instruction take 64 ns of the board's
//! time, which SysTick measures at 16 MHz.

#![no_std]
#![no_main]

use core::hint::black_box;

use cortex_m::peripheral::{Peripherals, SYST, syst::SystClkSource};
use csp_dsl::{Model, Solver, Step};
use firmware::board::{entry, finish, print_line};
use firmware::models::{Australia, PUZZLE, Pll};

firmware::print_panics!();

csp_dsl::csp! {
    /// Propagation alone would refute this only one value at a time.
    model Creep {
        given gap: u8 in 0..=1;
        var x, y: u32 in 0..=10_000;
        x + gap <= y;
        y + gap <= x;
    }

    /// Takes a tableau, and a search for factors.
    model Timer {
        given ticks: u32 in 1..=100_000_000;
        var prescaler, reload: u16;
        minimize ((prescaler + 1) * (reload + 1)).abs_diff(ticks);
    }
}

const MAX_TICKS: u32 = (1 << 24) - 1;

#[entry]
fn main() -> ! {
    let mut timer = Peripherals::take().unwrap().SYST;
    timer.set_clock_source(SystClkSource::Core);
    timer.set_reload(MAX_TICKS);
    timer.enable_counter();
    measure("australia", Australia);
    measure("sudoku", PUZZLE);
    measure("pll", Pll { hz: 125_000_000 });
    measure("creep", Creep { gap: 1 });
    measure("timer", Timer { ticks: 1_000_003 });
    finish(true)
}

/// Prints the instructions of `load`, of the longest `step(1)`, of the longest `step(100)` and of the whole search.
#[inline(never)]
fn measure<M: Model>(name: &str, model: M) {
    let mut solver = Solver::new();
    let [[load, single, _], [_, hundred, total]] = [1, 100].map(|budget| {
        let (load, mut longest, mut total) = (instructions(|| solver.load(black_box(model)).unwrap()), 0, 0);
        let mut is_done = false;
        while !is_done {
            let step = instructions(|| is_done = matches!(black_box(&solver.step(budget)), Step::Done));
            (longest, total) = (longest.max(step), total + step);
        }
        [load, longest, total]
    });
    print_line(name, &[load, single, hundred, total]);
}

fn instructions(work: impl FnOnce()) -> u64 {
    let start = SYST::get_current();
    work();
    u64::from(start.wrapping_sub(SYST::get_current()) & MAX_TICKS) * 125 / 128
}
