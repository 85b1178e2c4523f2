//! Runs every propagator and every strategy. That it links proves that none of them can panic. It prints a line for each
//! search, with a hash of the solutions in their order, and the output is the same on every target.

#![no_std]
#![no_main]

mod digest;
mod models;

use core::borrow::Borrow;
use core::hash::{Hash, Hasher};
use core::hint::black_box;

use csp_dsl::__private::{KINDS, Kind};
use csp_dsl::strategy::*;
use csp_dsl::{MinConflicts, Model, Solver, Step, Strategy};
use digest::Digest;
use firmware::board::{finish, print_line};
use firmware::kinds::OF_VARYING;
use firmware::models::{Australia, PUZZLE, Pll};
use models::*;

firmware::forbid_panics!();

#[cfg_attr(any(target_arch = "arm", target_arch = "riscv32"), firmware::board::entry)]
#[cfg_attr(not(any(target_arch = "arm", target_arch = "riscv32")), unsafe(no_mangle))]
fn main() -> ! {
    finish(survey().is_some())
}

/// An AVR has flash for a few searches at a time, so it is built once for each letter in `SURVEY_PART`.
const fn runs(part: u8) -> bool {
    match option_env!("SURVEY_PART") {
        Some(chosen) => chosen.as_bytes()[0] == part,
        None => true,
    }
}

fn survey() -> Option<()> {
    let (default, mut kinds) = (Strategy::new(), 0);
    if const { runs(b'a') } {
        kinds |= search("australia", Australia, default)?
            | search("pll", Pll { hz: 125_000_000 }, default)?
            | search("queens", Queens, default)?
            | search("logic", Logic, default)?
            | search("tour", Tour, default)?;
    }
    if const { runs(b'b') } {
        kinds |= search("sudoku", PUZZLE, default)?
            | search("sums", Sums, default)?
            | search("lamps", Lamps, default)?
            | search("pigeons", Pigeons { holes: 12 }, default)?;
    }
    if const { runs(b'c') } {
        kinds |= search("arithmetic", Arithmetic { target: -360 }, default)?
            | search("patterns", Patterns, default)?
            | search("predicate", Predicate { mask: 0x35 }, default)?;
    }
    if const { runs(b'd') } {
        kinds |= search("ruler", Ruler, default)?
            | search("schedule", Schedule, default)?
            | search("clock", Clock, default)?;
    }
    if const { runs(b'e') } {
        kinds |= search("huge", Huge, default)?;
    }
    if const { runs(b'f') } {
        orders()?;
    }
    if const { runs(b'g') } {
        other_strategies()?;
    }
    if const { runs(b'h') } {
        other_calls()?;
    }
    if option_env!("SURVEY_PART").is_none() { uses_every_kind(kinds) } else { Some(()) }
}

/// Returns the set of the kinds of propagator that the model uses.
#[inline(never)]
fn search<M: Model<Solution: Hash>>(name: &str, model: M, strategy: impl Search) -> Option<u64> {
    let (mut solver, mut digest, mut solutions) = (Solver::with(strategy), Digest::EMPTY, 0);
    solver.load(black_box(model)).ok()?;
    loop {
        match solver.step(black_box(50)) {
            Step::Found(solution) => {
                solution.hash(&mut digest);
                solutions += 1;
            }
            Step::Paused => {}
            Step::Done => break,
        }
    }
    let stats = solver.stats();
    print_line(name, &[solutions, digest.finish(), stats.nodes, stats.failures]);
    let kinds = model.tables().borrow().propagators.iter().fold(0, |kinds, each| kinds | 1 << each.kind as u32);
    solver.is_complete().then_some(kinds)
}

fn uses_every_kind(kinds: u64) -> Option<()> {
    // Only large models get these, and `proof.rs` links them.
    let large = [Kind::Overload, Kind::Relaxation, Kind::OneTree, Kind::Knapsack, Kind::Projection];
    let kinds = large.into_iter().chain(OF_VARYING).fold(kinds, |kinds, kind| kinds | 1 << kind as u32);
    let mut unused = (0..KINDS as u64).filter(|kind| kinds >> kind & 1 == 0).peekable();
    let all_are_used = unused.peek().is_none();
    unused.for_each(|kind| print_line("no model uses the propagator of kind", &[kind]));
    all_are_used.then_some(())
}

fn orders() -> Option<()> {
    let (model, default) = (Mixed { limit: 9 }, Strategy::new());
    search("declaration, smallest", model, default.variables(Declaration).values(Smallest).inference(Backtracking))?;
    search("mrv, largest", model, default.variables(Mrv).values(Largest).inference(ForwardChecking))?;
    search("degree, least constraining", model, default.variables(MrvDegree).values(LeastConstraining))?;
    search("priority, bisect", model, default.variables(Priority(&[2, 0, 1])).values(Bisect).restarts(NoRestarts))?;
    Some(())
}

fn other_strategies() -> Option<()> {
    let (model, default) = (Mixed { limit: 9 }, Strategy::new());
    let (start, mut events) = (MixedSolution { x: [2, 1, 4] }, 0);
    search("random, luby", model, default.values(Random::new(7)).restarts(Luby::new(1).seed(7)).variables(Mrv))?;
    search("previous", model, default.values(Previous::<Mixed>::new(start)).inference(WithoutAc3(Mac)))?;
    let custom = default.variables_by(|x| x.max()).values_by(|_, value| value.abs_diff(2)).on_event(|_| events += 1);
    search("closures", model, custom.inference(WithoutAc3(ForwardChecking)))?;
    print_line("events", &[events]);
    Some(())
}

#[inline(never)]
fn other_calls() -> Option<()> {
    let [model, impossible, invalid] = black_box([9, 1, 21]).map(|limit| Mixed { limit });
    let found = model.min_conflicts(MinConflicts::new().seed(7)).ok()?;
    print_line("min-conflicts", &found.x.map(u64::from));
    model.verify(&found).ok()?;
    model.solve().ok()?;
    invalid.solve().err()?;
    print_line("count", &[model.count().ok()?]);
    print_line("conflict", &[impossible.explain().ok()??.statements().count() as u64]);

    let (mut state, [first, _, last]) = (model.propagate().ok()?, Mixed::vars().x);
    state.fix(first, 2).ok()?;
    print_line("propagation", &[state.size(last), state.values(last).map(u64::from).sum(), state.undo().into()]);
    Some(())
}
