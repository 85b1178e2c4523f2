//! The survey of the portfolio, of warm starts and of loops, which does not fit the smallest board beside the other. That it
//! links proves that no driver can panic, and its output is the same on every target.

#![no_std]
#![no_main]

#[path = "survey/digest.rs"]
mod digest;

use core::hash::{Hash, Hasher};
use core::hint::black_box;

use csp_dsl::__private::Driver;
use csp_dsl::strategy::{Search, WarmStart};
use csp_dsl::{Model, Solver, Step, Strategy};
use digest::Digest;
use firmware::board::{finish, print_line};
use firmware::models::{Knapsack, Workshop};

firmware::forbid_panics!();

csp_dsl::csp! {
    /// Its bounds creep, so it takes a tableau.
    model Loops {
        given wanted: u32 in 0..=1_000_000;
        var x, y: u32 in 0..=1_000_000_000;
        1009 * x == 997 * y + 1;
        minimize (x / 3).abs_diff(wanted) + y.abs_diff(1_000_003);
    }
}

#[cfg_attr(any(target_arch = "arm", target_arch = "riscv32"), firmware::board::entry)]
#[cfg_attr(not(any(target_arch = "arm", target_arch = "riscv32")), unsafe(no_mangle))]
fn main() -> ! {
    // An AVR keeps tables in RAM, and has too little for those of local moves. Nor does it solve loops.
    finish(neighbourhoods().is_some() && (cfg!(target_arch = "avr") || every_driver().and_then(|()| loops()).is_some()))
}

#[inline(never)]
fn neighbourhoods() -> Option<()> {
    let solver = &mut const { Solver::new() };
    solver.load(black_box(Knapsack { room: 700 })).ok()?;
    solver.favour(Driver::Neighbourhoods, 1).then_some(())?;
    improve("knapsack", solver)
}

#[inline(never)]
fn every_driver() -> Option<()> {
    let solver = &mut const { Solver::with(WarmStart::new(Strategy::new())) };
    solver.load(black_box(Workshop { most: 199 })).ok()?;
    solver.hint(Workshop::vars().rank[0], 2).fix(Workshop::vars().next[0], 3);
    solver.favour(Driver::LocalMoves, 1).then_some(())?;
    improve("workshop", solver)?;
    let [accepted, _] = solver.proposals();
    (accepted > 0).then_some(())
}

#[inline(never)]
fn loops() -> Option<()> {
    let solver = &mut const { Solver::new() };
    solver.load(black_box(Loops { wanted: 777_777 })).ok()?;
    improve("loops", solver)?;
    solver.is_complete().then_some(())
}

/// Some models are far from a proof, so this stops after so many steps.
fn improve<M: Model<Solution: Hash>>(name: &str, solver: &mut Solver<M, impl Search>) -> Option<()> {
    let mut digest = Digest::EMPTY;
    for _ in 0..600 {
        if let Step::Found(better) = solver.step(black_box(100)) {
            better.hash(&mut digest);
        }
    }
    print_line(name, &[digest.finish(), solver.bound()? as u64, solver.stats().nodes]);
    Some(())
}
