//! Sums and differences of one-word domains. They work on bit numbers; the bases are folded into the constant.

use core::hint::select_unpredictable;

use super::linear::{cite_excess, cite_imbalance};
use super::support::constraint::{Propagate, constraint};
use super::support::field::{Index, Number, OnAny, OnBounds, Var, Vars, View};
use super::support::needs::{Facts, Needs};
use crate::base::{Int, Word};
use crate::state::{Failure, Outcome, Past, Shape, Status, Store, unrolled};

/// A ternary sum is made arc consistent once the values of an operand lie this close together.
const MAX_SHIFTS: u32 = 16;

constraint! {
    /// The first `added` variables, less the others, are at most `limit`.
    SumLe { vars: Vars<OnBounds>, limit: Number, added: Index }
}

impl<S: Shape> Propagate<S> for SumLe<View<'_, S>> {
    #[inline(always)]
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        sum::<S, false>(store, self.vars, self.limit, self.added)
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let (terms, bases) = signed(past, self.vars, self.added);
        cite_excess(past, terms, self.limit + bases)
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.value_plus_number())
    }
}

constraint! {
    /// The first `added` variables, less the others, are `total`.
    SumEq { vars: Vars<OnBounds>, total: Number, added: Index }
}

impl<S: Shape> Propagate<S> for SumEq<View<'_, S>> {
    #[inline(always)]
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        sum::<S, true>(store, self.vars, self.total, self.added)
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let (terms, bases) = signed(past, self.vars, self.added);
        cite_imbalance(past, terms, self.total + bases)
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.value_plus_number())
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn sum<S: Shape, const EQUAL: bool>(store: &mut Store<'_, S>, vars: &[S::Id], limit: S::Int, added: usize) -> Outcome {
    // How far the sum may rise above its least value, and fall below its greatest.
    let (mut rise, mut fall, mut widest) = (limit.to_i64() as i32, -(limit.to_i64() as i32), 0);
    let (mut open, mut rest) = (0_u32, rise);
    unrolled!(8, for i, var in vars => {
        let Some(word) = store.as_word(var) else { return store.malformed() };
        let (min, max) = (word.first() as i32, word.last() as i32);
        (rise, fall) = if i < added { (rise - min, fall + max) } else { (rise + max, fall - min) };
        widest = widest.max(max - min);
        open |= u32::from(min < max).wrapping_shl(i as u32);
        rest -= select_unpredictable(min < max, 0, if i < added { min } else { -min });
    })?;
    let slack = if EQUAL { rise.min(fall) } else { rise };
    if slack < 0 {
        return Err(Failure);
    } else if EQUAL && vars.len() <= 32 && !open.is_single() && open.without_first().is_single() {
        return pair(store, vars, [open.first() as usize, open.last() as usize], added, rest);
    } else if widest <= slack {
        return Status::Fixpoint.or_entailed(fall <= 0);
    }
    let (mut is_exact, fall) = (true, if EQUAL { fall } else { i32::MAX });
    unrolled!(6, for i, var in vars => {
        let Some(old) = store.as_word(var) else { return store.malformed() };
        let (min, max) = (old.first() as i32, old.last() as i32);
        if max - min > slack {
            let (up, down) = if i < added { (rise, fall) } else { (fall, rise) };
            let (min, max) = ((max - down.min(max - min)) as u32, (min + up.min(max - min)) as u32);
            let new = old & Word::between(min, max);
            store.replace_word(var, old, new)?;
            // A hole at the new bound takes more off the sum than the other terms were told.
            is_exact &= !EQUAL || new.has(min) & new.has(max);
        }
    })?;
    Ok(if is_exact { Status::Fixpoint } else { Status::Unsettled })
}

/// The terms of a sum, and what their bases add up to.
#[inline(always)]
fn signed<'v, S: Shape>(
    past: &Past<'_, '_, S>,
    vars: &'v [S::Id],
    added: usize,
) -> (impl Iterator<Item = (S::Id, S::Int)> + Clone + use<'v, S>, S::Int) {
    let terms = vars.iter().enumerate().map(move |(i, &var)| (var, if i < added { S::Int::ONE } else { -S::Int::ONE }));
    (terms.clone(), terms.fold(Int::ZERO, |sum, (var, sign)| sum + sign * past.now.base(var)))
}

/// Makes the last two open terms of a sum arc consistent. They must come to `rest`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn pair<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], [i, j]: [usize; 2], added: usize, rest: i32) -> Outcome {
    let (Some(&x), Some(&y)) = (vars.get(i), vars.get(j)) else { return store.malformed() };
    let (xs, ys) = (store.word(x), store.word(y));
    let mirror = if j < added { rest } else { -rest } - (S::Word::BITS as i32 - 1);
    let [x_supported, y_supported] = if (i < added) == (j < added) {
        [ys.reverse().shift(mirror), xs.reverse().shift(mirror)]
    } else {
        [ys.shift(rest), xs.shift(-rest)]
    };
    store.retain(x, x_supported)?;
    store.retain(y, y_supported)?;
    Status::Fixpoint.or_entailed((xs & x_supported).is_single())
}

constraint! {
    /// `z == x + y + c`, by shifting one operand by each value of the other.
    TernarySum { x: Var<OnAny>, y: Var<OnAny>, z: Var<OnAny>, c: Number }
}

impl<S: Shape> Propagate<S> for TernarySum<View<'_, S>> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let TernarySum { x, y, z, c } = self;
        let (Some(xs), Some(ys), Some(zs)) = (store.as_word(x), store.as_word(y), store.as_word(z)) else {
            return store.malformed();
        };
        // Search soon leaves the upper half of a long word empty.
        let ([x_kept, y_kept, z_kept], status) = if const { S::Word::BITS > 64 } && (xs | ys | zs).down(64).is_empty() {
            let (kept, status) = ternary_supports([xs.low(), ys.low(), zs.low()], c);
            (kept.map(|word| S::Word::truncate(word.into())), status)
        } else {
            ternary_supports([xs, ys, zs], c)
        };
        store.retain(x, x_kept)?;
        store.retain(y, y_kept)?;
        store.retain(z, z_kept)?;
        Ok(status)
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let vars = [self.x, self.y, self.z];
        let (terms, bases) = signed(past, &vars, 2);
        cite_imbalance(past, terms, bases - self.c)
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.value_plus_number())
    }
}

/// What `z == x + y + c` leaves of these domains. While both operands are spread wide, only their bounds count.
#[cfg_attr(not(debug_assertions), inline(always))]
fn ternary_supports<W: Word, I: Int>([xs, ys, zs]: [W; 3], c: I) -> ([W; 3], Status) {
    let is_swapped = ys.last() - ys.first() < xs.last() - xs.first();
    let (few, many) = if is_swapped { (ys, xs) } else { (xs, ys) };
    if few.last() - few.first() >= MAX_SHIFTS {
        let c = c.to_i64() as i32;
        let ends = |word: W| (word.first() as i32, word.last() as i32);
        let ((x_min, x_max), (y_min, y_max), (z_min, z_max)) = (ends(xs), ends(ys), ends(zs));
        let within = |min: i32, max: i32| W::at_least(min) & !W::at_least(max + 1);
        let kept = [
            xs & within(z_min - c - y_max, z_max - c - y_min),
            ys & within(z_min - c - x_max, z_max - c - x_min),
            zs & within(x_min + y_min + c, x_max + y_max + c),
        ];
        return (kept, Status::Unsettled);
    }
    let [mut few_kept, mut many_kept, mut sums_kept] = [W::EMPTY; 3];
    for bit in few.members() {
        let distance = c + Int::from_u32(bit);
        let sums = many.shift(distance) & zs;
        sums_kept |= sums;
        many_kept |= sums.shift(-distance);
        few_kept |= W::ONE.up(bit) & Word::all_if(!sums.is_empty());
    }
    let status = if few_kept.is_single() & many_kept.is_single() { Status::Entailed } else { Status::Fixpoint };
    (if is_swapped { [many_kept, few_kept, sums_kept] } else { [few_kept, many_kept, sums_kept] }, status)
}
