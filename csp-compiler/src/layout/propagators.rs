//! The table of propagators, the pools that it points into, and who wakes whom.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::{
    self as runtime, Change, Code, Facts, HEAT, Kind, List, MAX_RUN, Needs, PLACE, Priority, Suspends, Watch,
    tournament_length,
};

use super::pack::{Number, Packed, Pool};
use super::{Layout, RowsImage};
use crate::collections::{Collect, PushAll, Sort};
use crate::flat::{Mask, Propagator, Variable};

#[derive(Default)]
struct Pools {
    numbers: Pool<i128>,
    masks: Pool<Mask>,
    supports: Pool<u32>,
    expressions: Pool<Code>,
}

/// A propagator on its way into the tables.
struct Entry {
    kind: Kind,
    packed: Packed,
    priority: Priority,
}

impl Layout<'_> {
    pub(super) fn place_propagators(&mut self) {
        let flat = self.flat;
        let magnitudes = &flat.variables.iter().map(|variable| variable.bounds.magnitude()).collect_vec();
        let are_frozen = &Vec::from_iter(flat.variables.iter().map(Variable::is_frozen));
        let facts = Facts { magnitudes, are_frozen, word_bits: self.image.word_bits, vars: &[], numbers: &[] };
        let mut entries = flat.propagators.iter().map(|propagator| self.entry(propagator, facts)).collect_vec();
        entries.order_by_key(|entry| entry.priority);

        let sizes = &mut self.image.sizes;
        [sizes.cheap, sizes.needed, sizes.steady, sizes.watched] =
            [Priority::Costly(0), Priority::Redundant, Priority::Paced, Priority::Once]
                .map(|next| entries.partition_point(|entry| entry.priority < next) as u32);
        (sizes.once, sizes.groups) = (entries.len() as u32 - sizes.watched, sizes.watched.div_ceil(32));
        sizes.flags = sizes.groups;
        self.place_watches(&entries);

        let mut pools = Pools::default();
        entries.iter().for_each(|entry| self.place(entry, &mut pools));
        let image = &mut self.image;
        for (variables, values) in &flat.lists {
            let values = values.iter().map(|&value| i128::from(value)).collect_vec();
            image.magnitude = values.iter().fold(image.magnitude, |most, value| most.max(value.abs()));
            image.lists.push(List {
                variables: [variables.start as u32, variables.end as u32],
                values: pools.numbers.add(&values),
            });
        }
        (image.numbers, image.masks, image.supports) = (pools.numbers.items, pools.masks.items, pools.supports.items);
        image.predicates = pools.expressions.items;
    }

    /// Packs a propagator, and makes room for what it needs.
    fn entry(&mut self, propagator: &Propagator, facts: Facts<'_>) -> Entry {
        let (kind, packed, image) =
            (propagator.constraint.kind(), Packed::new(&propagator.constraint), &mut self.image);
        let vars = &packed.vars.iter().map(|(var, _)| var.0 as u32).collect_vec();
        let numbers = &packed
            .numbers
            .iter()
            .map(|number| if let Number::Value(value) = number { *value } else { 0 })
            .collect_vec();
        let needs = kind.needs(&Facts { vars, numbers, ..facts });
        let Needs { magnitude, priority, scratch, steps, suspends } = needs.expect("a field reads what it has written");

        let is_long = suspends == Suspends::WhenLong && steps >= image.allowance.into();
        self.suspends |= is_long || suspends == Suspends::Always;
        image.sizes.scratch = image.sizes.scratch.max((scratch + if is_long { PLACE } else { 0 }) as u32);
        image.longest_unit = image.longest_unit.max(steps.min(2 * u64::from(MAX_RUN)) as u32);
        image.magnitude = image.magnitude.max(magnitude);
        image.kinds |= 1 << kind as u32;
        let Some(guard) = propagator.guard else { return Entry { kind, packed, priority } };
        let (kind, packed) = packed.guarded(kind, guard);
        // Its guard may change after the root.
        Entry { kind, packed, priority: if priority == Priority::Once { Priority::Cheap } else { priority } }
    }

    fn place_watches(&mut self, entries: &[Entry]) {
        let mut watches: Vec<Vec<Watch<u32>>> = vec![Vec::new(); self.order.len()];
        for (Entry { packed, .. }, index) in entries.iter().zip(0_u32..) {
            let (group, mask) = (index / 32, 1 << (index % 32));
            for &(var, wake) in packed.vars.iter().filter(|(var, _)| !self.flat[*var].is_frozen()) {
                let (row, Some(change)) = (&mut watches[self.id(var) as usize], wake) else { continue };
                // A group has at most one entry for each of the three kinds of change.
                match row.iter_mut().rev().take(3).find(|watch| (watch.group, watch.change) == (group, change)) {
                    Some(watch) => watch.mask |= mask,
                    None => row.push(Watch { group, change, mask }),
                }
            }
        }
        if self.flat.has_tournament {
            let sizes = &mut self.image.sizes;
            sizes.tournament = tournament_length(self.flat.declared.len()) as u32;
            for (position, var) in self.flat.declared.iter().enumerate() {
                let heat = (position / HEAT) as u32;
                let watch = Watch { group: sizes.groups + 1 + heat / 32, change: Change::Any, mask: 1 << (heat % 32) };
                watches[self.ids[var.0] as usize].push(watch);
            }
        }
        watches.truncate(watches.iter().rposition(|row| !row.is_empty()).map_or(0, |last| last + 1));
        self.image.watches = RowsImage::new(watches);
    }

    fn place(&mut self, Entry { kind, packed, .. }: &Entry, pools: &mut Pools) {
        let image = &mut self.image;
        let take = |used: &mut u32, length: usize| core::mem::replace(used, *used + length as u32);
        let numbers = packed.numbers.iter().map(|number| match number {
            Number::Value(value) => *value,
            Number::Masks(masks) => pools.masks.add(masks)[0].into(),
            Number::Supports(rows) => pools.supports.add(rows)[0].into(),
            Number::Expression(words, root) => pools.expressions.add_expression(words, *root).into(),
            Number::Flags(length) => take(&mut image.sizes.flags, *length).into(),
            Number::Scratch(length) => take(&mut image.sizes.scratch, *length).into(),
        });
        let numbers = pools.numbers.add(&Vec::from_iter(numbers));
        let start = image.scopes.len() as u32;
        image.scopes.push_all(packed.vars.iter().map(|(var, _)| self.ids[var.0]));
        image.kinds |= 1 << *kind as u32;
        image.propagators.push(runtime::Propagator {
            kind: *kind as u8,
            scope: [start, image.scopes.len() as u32],
            numbers,
        });
    }
}
