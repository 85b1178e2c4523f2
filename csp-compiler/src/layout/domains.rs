//! The initial domains, and the lists of `!=` neighbours.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::Shift;

use super::{Layout, RowsImage};
use crate::collections::{Collect, PushAll, Sort};
use crate::flat::{Mask, Storage, WORD};

impl Layout<'_> {
    pub(super) fn place_domains(&mut self) {
        let (image, mut widest) = (&mut self.image, 8);
        for variable in self.order.iter().map(|&var| &self.flat[var]) {
            let (sizes, is_live) = (&mut image.sizes, u32::from(!variable.is_frozen()));
            image.bases.push(variable.base());
            image.magnitude = image.magnitude.max(variable.bounds.magnitude()).max(variable.base().abs());
            if variable.is_word() {
                (sizes.words, sizes.live_words) = (sizes.words + 1, sizes.live_words + is_live);
                image.initial_words.push(variable.mask(|_| true));
                widest = widest.max(variable.bounds.max - variable.base() + 1);
                continue;
            }
            (sizes.bounds, sizes.live_bounds) = (sizes.bounds + 1, sizes.live_bounds + is_live);
            image.initial_bounds.push([variable.bounds.min, variable.bounds.max]);
            if variable.storage == Storage::Bitmap {
                image.hole_starts.push(sizes.holes);
                let bits = variable.holes.iter().map(|hole| (hole - variable.base()) as u32);
                image.holes.push_all(bits.map(|bit| (sizes.holes, bit)));
                // Enough for words of 64 bits, or wider.
                (sizes.holes, widest) = (sizes.holes + (variable.bounds.span() as u32).div_ceil(64), widest.max(64));
            }
        }
        if image.sizes.holes > 0 {
            image.hole_starts.push(image.sizes.holes);
        }
        image.word_bits = (widest as u32).next_power_of_two();
        image.bases.truncate(image.bases.iter().rposition(|&base| base != 0).map_or(0, |last| last + 1));
        image.sizes.weights = if self.flat.is_tiny() { 0 } else { self.order.len() as u32 };
        image.givens = self.flat.givens.iter().map(|given| self.ids[given.0]).collect_vec();
    }

    /// All the `!=` on one pair of variables become one entry in the list of each.
    pub(super) fn place_neighbours(&mut self) {
        let words = self.image.sizes.words as usize;
        let mut rows: Vec<Vec<Shift<u32, Mask>>> = vec![Vec::new(); words];
        for edge in self.flat.edges.iter().flat_map(|&edge| [edge, edge.reversed()]) {
            let (owner, other) = (&self.flat[edge.x], &self.flat[edge.y]);
            let distance = owner.base() - edge.offset - other.base();
            if distance.abs() < self.image.word_bits.into() && (!other.is_frozen() || owner.is_frozen()) {
                let (up, down) = if distance >= 0 { (1 << distance, 0) } else { (0, 1 << (WORD - 1 + distance)) };
                rows[self.id(edge.x) as usize].push(Shift { var: self.id(edge.y), up, down });
            }
        }
        for row in &mut rows {
            row.order_by_key(|shift| shift.var);
            row.dedup_by(|next, kept| {
                if next.var == kept.var {
                    (kept.up, kept.down) = (kept.up | next.up, kept.down | next.down);
                }
                next.var == kept.var
            });
        }
        // Givens come last, and mostly have no neighbours.
        let needed = rows.iter().rposition(|row| !row.is_empty()).map_or(0, |last| last + 1);
        rows.truncate(needed.max(self.image.sizes.live_words as usize));
        let is_plain = |shift: &&Shift<u32, Mask>| (shift.up, shift.down) == (1, 0);
        self.image.neighbours =
            RowsImage::new(rows.iter().map(|row| row.iter().filter(is_plain).map(|shift| shift.var)));
        self.image.shifts = RowsImage::new(rows.iter().map(|row| row.iter().filter(|shift| !is_plain(shift)).copied()));
        self.image.sizes.fixed = if needed == 0 { 0 } else { rows.len() as u32 + 1 };
    }
}
