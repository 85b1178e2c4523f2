//! The `!=` constraints of a small, dense model, as rows with a lane for each variable.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::{LANE_COUNTS, Shift, Watch, Word};

use super::Image;
use crate::collections::PushAll;
use crate::flat::Mask;

/// The owned form of `Shape::LANES` and `Shape::LANE_WATCHES`, which document them.
#[derive(Clone, Debug, Default)]
pub struct Lanes {
    pub count: usize,
    pub rows: Vec<Mask>,
    pub watches: Vec<[u128; 3]>,
}

impl Image {
    /// How many lanes the model should have, if they are quicker than lists.
    pub(super) fn lane_count(&self) -> Option<usize> {
        let (n, watched) = (self.sizes.live_words as usize, self.sizes.watched as usize);
        let pairs = self.neighbours.items.len() + self.shifts.items.len();
        let position = |lane: usize| self.varying.positions.get(lane).map_or(lane, |&position| position as usize);
        let are_words_first = (0..self.branches.len()).all(|lane| self.branches[position(lane)].var as usize == lane)
            && self.branches.len() <= n
            && self.sizes.tournament == 0;
        let suits =
            self.word_bits <= 32 && are_words_first && self.orders.is_empty() && self.sizes.fixed as usize == n + 1;
        // Lists cost by the neighbour; lanes by the register and by the propagator that may have to wake.
        let pays = (n > LANE_COUNTS[0] / 2 || watched > 0)
            && 24 * pairs >= n * (n * self.word_bits as usize / 8 + 2 * watched);
        LANE_COUNTS.into_iter().find(|&count| count >= n && suits && pays)
    }

    /// Empty if the model has none.
    pub fn lanes(&self) -> Lanes {
        let Some(count) = self.lane_count() else { return Lanes::default() };
        let (n, watched) = (self.sizes.live_words as usize, self.sizes.watched as usize);
        let (has_shifts, full) = (!self.shifts.items.is_empty(), Mask::MAX >> (Mask::BITS - self.word_bits));
        let mut lanes = Lanes { count, rows: Vec::new(), watches: vec![[0; 3]; watched] };
        for var in 0..n {
            let (mut ups, mut downs) = (vec![0; count], vec![0; count]);
            self.neighbours.row(var).iter().for_each(|&other| ups[other as usize] = if has_shifts { 1 } else { full });
            for &Shift { var: other, up, down } in self.shifts.row(var) {
                (ups[other as usize], downs[other as usize]) = (up & full, down >> (Mask::BITS - self.word_bits));
            }
            lanes.rows.push_all(ups.into_iter().chain(downs.into_iter().filter(|_| has_shifts)));
            for &Watch { group, change, mask } in self.watches.row(var) {
                mask.members().for_each(|bit| lanes.watches[(32 * group + bit) as usize][change as usize] |= 1 << var);
            }
        }
        lanes
    }
}
