//! The survey of varying lengths, computed givens, filters, wishes and distances. That it links proves that they cannot panic, and its
//! output is the same on every target.

#![no_std]
#![no_main]

#[path = "survey/digest.rs"]
mod digest;

use core::borrow::Borrow;
use core::hash::{Hash, Hasher};
use core::hint::black_box;

use csp_dsl::{MinConflicts, Model, Solver};
use digest::Digest;
use firmware::board::{finish, print_line};
use firmware::kinds::OF_VARYING;

firmware::forbid_panics!();

csp_dsl::csp! {
    struct Parcel { weight: u8, stop: u8 }

    #[csp(depth_first, explain)]
    model Queens {
        given n: usize in 0..=6;
        var q: [u8; n] in 0..n;
        all_different(q);
        all_different(for i in 0..n { q[i] + i });
        all_different(for i in 0..n { q[i] - i });
    }

    #[csp(depth_first)]
    model Round<'a> {
        given parcels: &'a [Parcel; ..=5];
        given room: u16;
        given heavy: [u8; ..=5] = parcels.iter().map(|parcel| parcel.weight).filter(|&weight| weight > 4);
        given stops: usize in 1..=4;
        given longest: u8 in 0..stops;
        var next: [u8; stops] in 0..stops;
        var take: [bool; parcels.len()];
        var unload: [u8; 2] in 0..5;
        no_overlap(unload, for parcel in parcels[..2] { parcel.weight });
        circuit(next);
        next[0] <= longest;
        sum(for (parcel, taken) in parcels.iter().zip(take) { if taken { parcel.weight } }) + max(heavy) <= room;
        all_different(for (parcel, taken) in parcels.iter().zip(take) { if taken { parcel.stop } });
    }

    #[csp(depth_first)]
    model Series {
        var note: [u8; 6] in 0..6;
        all_different(note);
        all_different(note.windows(2).map(|pair| pair[0].abs_diff(pair[1])));
    }

    /// Its ranks take two stages.
    #[csp(depth_first)]
    model Wishes {
        var on: [bool; 5];
        #[csp(hidden)] var half: u8 in 1..=2;
        connected(on, [(0, 1), (1, 2), (2, 3), (3, 4), (4, 1)]);
        count(on) == 2 * half;
        maximize (100_000_000 * (on[0] ^ on[3]) as u32, 100_000_000 * half - on[1] as u32);
    }
}

#[cfg_attr(any(target_arch = "arm", target_arch = "riscv32"), firmware::board::entry)]
#[cfg_attr(not(any(target_arch = "arm", target_arch = "riscv32")), unsafe(no_mangle))]
fn main() -> ! {
    // An AVR has flash for the first alone.
    finish(search("queens", Queens { n: 5 }).is_some() && (cfg!(target_arch = "avr") || others().is_some()))
}

fn others() -> Option<()> {
    let parcels = &[(3, 0), (5, 1), (2, 1), (7, 2)].map(|(weight, stop)| Parcel { weight, stop });
    let kinds = search("round", Round { parcels, room: 17, stops: 3, longest: 2 })?;
    let kinds = kinds | search("wishes", Wishes)? | search("series", Series)?;
    OF_VARYING.iter().all(|&kind| kinds >> kind as u32 & 1 == 1).then_some(())?;
    other_calls()
}

/// Returns the set of the kinds of propagator that the model uses.
#[inline(never)]
fn search<M: Model<Solution: Hash>>(name: &str, model: M) -> Option<u64> {
    let (solver, mut digest) = (&mut const { Solver::new() }, Digest::EMPTY);
    solver.load(black_box(model)).ok()?;
    let solutions = solver.by_ref().fold(0, |count, solution| {
        solution.hash(&mut digest);
        count + 1
    });
    print_line(name, &[solutions, digest.finish(), solver.stats().nodes]);
    let kinds = model.tables().borrow().propagators.iter().fold(0, |kinds, each| kinds | 1 << each.kind as u32);
    solver.is_complete().then_some(kinds)
}

#[inline(never)]
fn other_calls() -> Option<()> {
    let [model, impossible] = black_box([5, 3]).map(|n| Queens { n });
    model.verify(&model.min_conflicts(MinConflicts::new().seed(7)).ok()?).ok()?;
    print_line("conflict", &[impossible.explain().ok()??.statements().count() as u64]);
    let (mut state, [first, second, .., absent]) = (model.propagate().ok()?, Queens::vars().q);
    state.fix(first, 2).ok()?;
    print_line("propagation", &[state.size(second), state.size(absent)]);
    Some(())
}
