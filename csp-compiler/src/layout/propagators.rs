//! The table of propagators, the pools that it points into, and who wakes whom.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::{
    self as runtime, Change, Code, Kind, MAX_RUN, Op, PLACE, PREDICATE_SCRATCH, Watch, number,
};

use super::{Layout, RowsImage};
use crate::encode::code;
use crate::flat::{Flat, Mask, Number, Propagator};

/// A pool in which equal runs are stored once.
struct Pool<T> {
    items: Vec<T>,
    starts: BTreeMap<Vec<T>, u32>,
}

impl<T: Copy + Ord> Pool<T> {
    fn new() -> Self {
        Pool { items: Vec::new(), starts: BTreeMap::new() }
    }

    fn add(&mut self, run: &[T]) -> [u32; 2] {
        let start = self.starts.get(run).copied().unwrap_or_else(|| {
            self.starts.insert(run.to_vec(), self.items.len() as u32);
            self.items.extend_from_slice(run);
            (self.items.len() - run.len()) as u32
        });
        [start, start + run.len() as u32]
    }
}

struct Pools {
    numbers: Pool<i128>,
    masks: Pool<Mask>,
    supports: Pool<u32>,
    expressions: Pool<Code>,
}

/// When a propagator gets its turn.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Cheap,
    /// By how many variables it has.
    Costly(usize),
    /// Others enforce its constraint too.
    Redundant,
    /// Nothing that it watches ever changes.
    Once,
}

fn rank(flat: &Flat, propagator: &Propagator) -> Rank {
    match propagator.kind {
        Kind::HiddenSingles
        | Kind::ShiftedHiddenSingles
        | Kind::HallIntervals
        | Kind::WordHallIntervals
        | Kind::EdgeFinding => Rank::Redundant,
        Kind::Arcs | Kind::ArcLanes | Kind::ArcPairs
            if propagator.guard.is_none() && flat[propagator.vars[0].0].is_frozen() =>
        {
            Rank::Once
        }
        Kind::TimeTable => Rank::Costly(0),
        Kind::Predicate => Rank::Costly(propagator.vars.iter().filter(|(var, _)| !flat[*var].is_frozen()).count()),
        _ => Rank::Cheap,
    }
}

/// The integers that a propagator needs within one run.
fn scratch(propagator: &Propagator, word_bits: u32, allowance: u32) -> usize {
    let n = propagator.vars.len();
    let place = if may_suspend(propagator, allowance) { PLACE } else { 0 };
    place
        + match propagator.kind {
            Kind::HallIntervals => 3 * n,
            Kind::WordHallIntervals => n + word_bits as usize,
            Kind::Circuit | Kind::Regular => 2 * n,
            Kind::EdgeFinding => 5 * (n / 2),
            Kind::TimeTable => 8 * (n / 3),
            Kind::Predicate => PREDICATE_SCRATCH,
            _ => 0,
        }
}

/// About how many steps a propagator takes at most, if nothing suspends it.
fn steps(propagator: &Propagator) -> u64 {
    let (n, numbers) = (propagator.vars.len() as u64, propagator.numbers.len() as u64);
    match propagator.kind {
        Kind::Distinct | Kind::EdgeFinding => n * n,
        Kind::HallIntervals | Kind::ShiftedHiddenSingles => 2 * n * n,
        Kind::Inverse | Kind::TimeTable => n * n / 2,
        Kind::Regular => n * numbers / 2,
        Kind::Arcs | Kind::ArcLanes | Kind::ArcPairs => 64 * n,
        Kind::ElementOfConstants | Kind::ElementOfVariables | Kind::Table => 16 * (n + numbers),
        // It calls Rust code, which may be slow.
        Kind::Predicate => u64::from(MAX_RUN) / 2,
        _ => n + numbers,
    }
}

/// Whether a propagator can use up its `Allowance`.
fn may_suspend(propagator: &Propagator, allowance: u32) -> bool {
    matches!(propagator.kind, Kind::Distinct | Kind::EdgeFinding | Kind::Inverse | Kind::TimeTable | Kind::Regular)
        && steps(propagator) >= allowance.into()
}

/// A bound on every number that a propagator works out.
fn magnitude(flat: &Flat, propagator: &Propagator) -> i128 {
    let vars = propagator.vars.iter().map(|&(var, _)| flat[var].bounds.magnitude());
    let numbers = propagator.values().map(i128::abs);
    match propagator.kind {
        Kind::LinearLe | Kind::LinearEq | Kind::Divisible => {
            [1].into_iter().chain(vars).zip(numbers).fold(0, |sum, (a, b)| a.saturating_mul(b).saturating_add(sum))
        }
        Kind::Product => vars.take(2).fold(1, i128::saturating_mul),
        Kind::Square => vars.take(1).fold(1, |_, x| x.saturating_mul(x)),
        // Its numbers are only compared, or taken as bits.
        Kind::Regular => vars.max().unwrap_or(0),
        Kind::Count | Kind::MaskCount | Kind::EdgeFinding | Kind::TimeTable => vars.chain(numbers).sum(),
        _ => vars.max().unwrap_or(0) + numbers.max().unwrap_or(0) + propagator.vars.len() as i128,
    }
}

impl Layout<'_> {
    pub(super) fn place_propagators(&mut self) {
        let flat = self.flat;
        let mut sorted: Vec<_> =
            flat.propagators.iter().map(|propagator| (rank(flat, propagator), propagator)).collect();
        sorted.sort_by_key(|&(rank, _)| rank);
        let (sizes, word_bits, allowance) = (&mut self.image.sizes, self.image.word_bits, self.image.allowance);
        [sizes.cheap, sizes.needed, sizes.watched] = [Rank::Costly(0), Rank::Redundant, Rank::Once]
            .map(|next| sorted.partition_point(|&(rank, _)| rank < next) as u32);
        (sizes.once, sizes.groups) = (sorted.len() as u32 - sizes.watched, sizes.watched.div_ceil(32));
        sizes.flags = sizes.groups;
        sizes.scratch =
            flat.propagators.iter().map(|propagator| scratch(propagator, word_bits, allowance)).max().unwrap_or(0)
                as u32;

        let mut pools =
            Pools { numbers: Pool::new(), masks: Pool::new(), supports: Pool::new(), expressions: Pool::new() };
        let mut watches: Vec<Vec<Watch<u32>>> = vec![Vec::new(); self.order.len()];
        for ((_, propagator), index) in sorted.into_iter().zip(0_u32..) {
            let record = self.place(propagator, &mut pools);
            self.image.kinds |= 1 << record.0 as u32;
            self.image.propagators.push(record);
            let guard = propagator.guard.map(|guard| (guard, Some(Change::Fixed)));
            for &(var, wake) in propagator.vars.iter().chain(&guard).filter(|(var, _)| !flat[*var].is_frozen()) {
                let (row, Some(wake)) = (&mut watches[self.id(var) as usize], wake) else { continue };
                match row.iter_mut().rev().take(3).find(|watch| (watch.0, watch.1) == (index / 32, wake)) {
                    Some(watch) => watch.2 |= 1 << (index % 32),
                    None => row.push(Watch(index / 32, wake, 1 << (index % 32))),
                }
            }
        }
        for (variables, values) in &flat.lists {
            let values: Vec<_> = values.iter().map(|&value| i128::from(value)).collect();
            self.image.magnitude = values.iter().fold(self.image.magnitude, |most, value| most.max(value.abs()));
            self.image
                .lists
                .push(runtime::List([variables.start as u32, variables.end as u32], pools.numbers.add(&values)));
        }
        let image = &mut self.image;
        watches.truncate(watches.iter().rposition(|row| !row.is_empty()).map_or(0, |last| last + 1));
        image.watches = RowsImage::new(watches);
        (image.numbers, image.masks, image.supports) = (pools.numbers.items, pools.masks.items, pools.supports.items);
        image.predicates = pools.expressions.items;
    }

    fn place(&mut self, propagator: &Propagator, pools: &mut Pools) -> runtime::Propagator<u32> {
        let image = &mut self.image;
        image.kinds |= 1 << propagator.kind as u32;
        image.longest_unit = image.longest_unit.max(steps(propagator).min(2 * u64::from(MAX_RUN)) as u32);
        self.suspends |= may_suspend(propagator, image.allowance) || propagator.kind == Kind::Predicate;
        image.magnitude = image.magnitude.max(magnitude(self.flat, propagator));
        let (kind, mut numbers) = match propagator.guard {
            Some(_) => (Kind::Guarded, vec![propagator.kind as i128]),
            None => (propagator.kind, Vec::new()),
        };
        let take = |used: &mut u32, length: usize| core::mem::replace(used, *used + length as u32);
        for number in &propagator.numbers {
            numbers.push(match number {
                Number::Value(value) => *value,
                Number::Flags(length) => take(&mut image.sizes.flags, *length).into(),
                Number::Scratch(length) => take(&mut image.sizes.scratch, *length).into(),
                Number::Masks(masks) => pools.masks.add(masks)[0].into(),
                Number::Supports(rows) => pools.supports.add(rows)[0].into(),
                Number::Expression(words, root) => place_expression(&mut pools.expressions, words, *root).into(),
            });
        }
        let start = image.scopes.len() as u32;
        let vars = propagator.guard.into_iter().chain(propagator.vars.iter().map(|&(var, _)| var));
        image.scopes.extend(vars.map(|var| self.ids[var.0]));
        runtime::Propagator(kind, [start, image.scopes.len() as u32], pools.numbers.add(&numbers))
    }
}

/// Adds an expression to the pool, moving the offsets in it along, and returns its root.
fn place_expression(pool: &mut Pool<Code>, words: &[Code], root: Code) -> u32 {
    let end = pool.items.len();
    let start = pool.add(words)[0];
    let mut rest = &mut pool.items[end..];
    while let [header, tail @ ..] = rest {
        let (op, count) = (header[0], number(*header) >> 8);
        let (offsets, skipped) = if op == Op::Const as u8 {
            (0, 2)
        } else if op <= Op::Given as u8 {
            (0, 0)
        } else {
            (count, 0)
        };
        tail[..offsets].iter_mut().for_each(|offset| *offset = code(number(*offset) + start as usize));
        rest = &mut tail[offsets + skipped..];
    }
    start + number(root) as u32
}
