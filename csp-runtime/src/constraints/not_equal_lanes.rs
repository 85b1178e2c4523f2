//! `!=` in a small, dense model: each variable has a lane, and a round works on all lanes at once, which compiles to
//! vector instructions. The results are exactly those of the lists in [`not_equal`](super::not_equal).

use core::hint::black_box;

use super::not_equal::ruled_out;
use crate::base::{Id, Word};
use crate::state::{Domains, Failure, Shape, Store, loses_bound, unroll};

/// How many lanes a model may have; it has at least as many words.
pub const LANE_COUNTS: [usize; 5] = [16, 32, 64, 96, 128];

/// Calls a function with the number of lanes, and a word that holds a set of them.
macro_rules! with_lanes {
    ($function:ident($($argument:expr),*)) => {
        if const { S::LANE_COUNT <= 16 } {
            $function::<S, 16, u32>($($argument),*)
        } else if const { S::LANE_COUNT <= 32 } {
            $function::<S, 32, u32>($($argument),*)
        } else if const { S::LANE_COUNT <= 64 } {
            $function::<S, 64, u64>($($argument),*)
        } else if const { S::LANE_COUNT <= 96 } {
            $function::<S, 96, u128>($($argument),*)
        } else {
            $function::<S, 128, u128>($($argument),*)
        }
    };
}

/// Visits those of the first `count` lanes that have more than one value.
#[inline(always)]
pub(crate) fn each_open_lane<S: Shape>(store: &Domains<'_, S>, count: usize, visit: impl FnMut(u32)) {
    with_lanes!(each_open(store, count, visit));
}

#[inline(always)]
fn each_open<S: Shape, const N: usize, Set: Word>(store: &Domains<'_, S>, count: usize, mut visit: impl FnMut(u32)) {
    let Some(words) = store.words.first_chunk::<N>() else { return store.broken(()) };
    let open = lane_set::<N, Set>(|lane| !words[lane].is_single()) & Set::between(0, count as u32 - 1);
    each(open, |lane| {
        visit(lane as u32);
        Some(())
    });
}

/// Runs rounds until no variable is newly fixed.
#[inline(always)]
pub(crate) fn exclude_in_lanes<S: Shape>(store: &mut Store<'_, S>) -> Result<(), Failure> {
    with_lanes!(run_rounds(store))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn run_rounds<S: Shape, const N: usize, Set: Word>(store: &mut Store<'_, S>) -> Result<(), Failure> {
    let mut round = store.agenda.take_fixed().fold(Set::EMPTY, |set, var| set | Set::ONE.up(var.index() as u32));
    let absent = store.absent_lanes::<Set>();
    let Some(words) = store.domains.words.first_chunk_mut::<N>() else { return store.malformed() };
    let (before, mut previous) = (*words, Set::EMPTY);
    while !round.is_empty() {
        let Some(next) = run_round::<S, N, Set>(words, round) else {
            *words = before;
            store.agenda.set_round(previous.members().map(|var| Id::new(var as usize)));
            return Err(Failure);
        };
        (previous, round) = (round, next & !absent);
    }
    if !absent.is_empty() {
        // Only those can be empty now.
        (0..N).for_each(|lane| words[lane] |= before[lane] & Word::all_if(words[lane].is_empty()));
    }
    if S::PROPAGATORS && store.agenda.active != Id::ZERO {
        wake_lanes::<S, N, Set>(store.agenda.pending, &before, words);
    }
    Ok(())
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn wake_lanes<S: Shape, const N: usize, Set: Word>(pending: &mut [u32], old: &[S::Word; N], new: &[S::Word; N]) {
    let changed = lane_set::<N, Set>(|lane| old[lane] != new[lane]);
    let moved = if const { is_watched::<S>(1) } {
        lane_set::<N, Set>(|lane| loses_bound(old[lane], new[lane]))
    } else {
        changed
    };
    let fixed = if const { is_watched::<S>(2) } { lane_set::<N, Set>(|lane| new[lane].is_single()) } else { changed };
    for (pending, group) in pending.iter_mut().zip(S::LANE_WATCHES.chunks(32)) {
        let mut woken = 0;
        _ = unroll::<S, 32, ()>(
            group.len(),
            #[inline(always)]
            |index| {
                let [any, bounds, fixing] = group.get(index).ok_or(())?.map(Set::truncate);
                woken |= u32::from(!(changed & (any | bounds & moved | fixing & fixed)).is_empty()) << index;
                Ok(())
            },
        );
        *pending |= woken;
    }
}

/// Applies the `!=` of the variables in `round`, and returns those that this fixes or empties. `None` if one of `round` is
/// itself empty.
#[cfg_attr(not(debug_assertions), inline(always))]
fn run_round<S: Shape, const N: usize, Set: Word>(words: &mut [S::Word; N], round: Set) -> Option<Set> {
    let mut gone = [S::Word::EMPTY; N];
    each(
        round,
        #[inline(always)]
        |var| {
            let word = *words.get(var).filter(|word| !word.is_empty())?;
            let rows = S::LANES.as_chunks::<N>().0.get(if S::SHIFTS { 2 * var } else { var }..);
            match rows {
                Some([up, down, ..]) if S::SHIFTS => {
                    (0..N).for_each(|lane| gone[lane] |= ruled_out(word, up[lane], down[lane]))
                }
                Some([differs, ..]) if !S::SHIFTS => (0..N).for_each(|lane| gone[lane] |= word & differs[lane]),
                _ => debug_assert!(false, "a variable without a row has no neighbours, and is never queued"),
            }
            in_memory(&mut gone);
            Some(())
        },
    )?;
    let next =
        lane_set::<N, Set>(|lane| !(words[lane] & gone[lane]).is_empty() & (words[lane] & !gone[lane]).is_single());
    (0..N).for_each(|lane| words[lane] &= !gone[lane]);
    Some(next)
}

/// Visits the members of a set, a register at a time.
#[cfg_attr(not(debug_assertions), inline(always))]
fn each<Set: Word>(set: Set, mut visit: impl FnMut(usize) -> Option<()>) -> Option<()> {
    let (mut bits, mut start) = (set.low(), 0);
    loop {
        for bit in bits.members() {
            visit(start + bit as usize)?;
        }
        if Set::BITS <= 64 || start > 0 {
            return Some(());
        }
        (bits, start) = (set.down(64).low(), 64);
    }
}

/// Whether any propagator waits for this kind of change.
const fn is_watched<S: Shape>(change: usize) -> bool {
    let mut rest = S::LANE_WATCHES;
    while let [first, others @ ..] = rest {
        if first[change] != 0 {
            return true;
        }
        rest = others;
    }
    false
}

/// The lanes that pass a test.
#[inline(always)]
fn lane_set<const N: usize, Set: Word>(test: impl Fn(usize) -> bool) -> Set {
    /// Multiplying by this gathers the low bits of eight bytes in the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut bytes = [0_u8; N];
    (0..N).for_each(|lane| bytes[lane] = test(lane).into());
    in_memory(&mut bytes);
    let octets = bytes.as_chunks().0.iter().map(|&bytes| u64::from_le_bytes(bytes).wrapping_mul(GATHER) >> 56);
    octets.rev().fold(Set::EMPTY, |set, octet| set.up(8) | Set::truncate(octet.into()))
}

/// Kept in memory, an array is made by vector instructions. Otherwise the optimiser takes it apart into its lanes.
#[inline(always)]
fn in_memory<T>(lanes: &mut T) {
    black_box(lanes);
}
