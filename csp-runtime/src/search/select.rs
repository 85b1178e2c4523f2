//! Which variable to branch on.

use super::Engine;
use crate::random::mix;
use crate::shape::{Id, Int, Shape, Word};
use crate::state::{Store, bits};
use crate::strategy::{Inference, Level, RestartPolicy, Search, VariableOrder};
use crate::tables::{Branch, traits};

/// The weight of an average variable before any failure.
pub const INITIAL_WEIGHT: u16 = 16;

/// The most that `Tables::weight_limit` may be.
pub const MAX_WEIGHT_LIMIT: u16 = 1 << 13;

/// The least `size / weight` so far.
#[derive(Clone, Copy)]
struct Best {
    size: u32,
    weight: u32,
    position: usize,
}

impl Best {
    /// Loses to any candidate.
    const NONE: Self = Best { size: 1, weight: 0, position: usize::MAX };

    #[inline(always)]
    fn offer(&mut self, position: usize, size: u32, weight: u32) {
        let size = size.min(u32::from(u16::MAX));
        if size * self.weight < self.size * weight {
            *self = Best { size, weight, position };
        }
    }

    #[inline(always)]
    fn position(self) -> Option<usize> {
        (self.weight > 0).then_some(self.position)
    }
}

impl<S: Shape> Engine<'_, S> {
    /// The position among the branches of the next variable, or `None` if all are decided.
    #[inline(always)]
    pub(super) fn select<T: Search>(&mut self, strategy: &mut T) -> Option<usize> {
        if T::Variables::IS_DEFAULT {
            return self.least_size_over_weight::<T>();
        }
        let (noise, view) = (strategy.restart_policy().noise(), self.view::<T>(None));
        let open = self.store.tables().declared().iter().enumerate().filter(|(_, branch)| self.is_open::<T>(branch.0));
        let tie = |position: usize| if noise == 0 { 0 } else { mix(noise ^ position as u32) };
        open.map(|(position, _)| (strategy.variable_order().key(view.variable(position)), tie(position), position))
            .min()
            .map(|best| best.2)
    }

    #[inline(always)]
    fn is_open<T: Search>(&self, var: S::Id) -> bool {
        if T::Inference::LEVEL == Level::Mac {
            !self.store.is_fixed(var)
        } else {
            bits::contains(self.unassigned, var.index())
        }
    }

    #[inline(always)]
    pub(super) fn weight(&self, var: S::Id) -> u32 {
        self.weights.get(var.index()).filter(|_| S::WEIGHTS).map_or(INITIAL_WEIGHT, |&weight| weight).into()
    }

    #[inline(always)]
    fn least_size_over_weight<T: Search>(&self) -> Option<usize> {
        let tables = self.store.tables();
        let (declared, orders_first) = (tables.declared(), S::ORDERS && T::Inference::LEVEL == Level::Mac);
        let (mut best, mut timed) = (Best::NONE, Best::NONE);
        if const { S::LANE_COUNT > 0 } && T::Inference::LEVEL == Level::Mac {
            // The declared variables are the first lanes.
            self.store.each_open_lane(declared.len(), |lane| {
                let var = Id::new(lane as usize);
                best.offer(lane as usize, self.store.word(var).count(), self.weight(var));
            });
        } else {
            for (position, &Branch(var, _, traits)) in declared.iter().enumerate() {
                if self.is_open::<T>(var) {
                    let rank = if orders_first && traits & traits::TIMED != 0 { &mut timed } else { &mut best };
                    rank.offer(position, self.store.size(var), self.weight(var));
                }
            }
        }
        if orders_first {
            let pairs = tables.branches.iter().enumerate().skip(declared.len()).zip(tables.orders);
            for ((position, _), &[x, y]) in pairs.filter(|((_, branch), _)| !self.store.is_fixed(branch.0)) {
                best.offer(
                    position,
                    self.store.size(x).saturating_add(self.store.size(y)),
                    self.weight(x) + self.weight(y),
                );
            }
        }
        let position = best.position().or(timed.position())?;
        match declared.get(position) {
            Some(&Branch(.., traits)) if S::SPLITS && traits & traits::WIDE != 0 => self.widest::<T>(traits),
            Some(&Branch(.., traits)) if S::PROPAGATORS && traits & traits::ORDERED != 0 => {
                declared.iter().position(|branch| branch.2 & traits::ORDERED != 0 && self.is_open::<T>(branch.0))
            }
            _ => Some(position),
        }
    }

    /// Bisection refutes whole boxes only if all their sides shrink together, so here the largest domain goes first.
    fn widest<T: Search>(&self, like: u8) -> Option<usize> {
        let kind = |traits: u8| traits & (traits::WIDE | traits::TIMED);
        let branches = self.store.tables().declared().iter().enumerate();
        let wide = branches.filter(|(_, branch)| kind(branch.2) == kind(like) && self.is_open::<T>(branch.0));
        // The logarithm of width times weight.
        let score = |var| {
            let gap = (self.store.max(var) - self.store.min(var)).to_i64() as u64;
            u64::BITS + u32::BITS - gap.leading_zeros() - self.weight(var).leading_zeros()
        };
        wide.rev().max_by_key(|(_, branch)| score(branch.0)).map(|(position, _)| position)
    }

    /// Breaks the ties among weights anew, so that a restart takes another path.
    pub(super) fn perturb(&mut self, noise: u32) {
        for (weight, index) in self.weights.iter_mut().zip(0_u32..) {
            *weight = *weight - *weight / 4 + (mix(noise ^ index) & 1) as u16;
        }
    }
}

/// Raises the weights of the variables of a constraint that failed.
#[cfg_attr(not(target_os = "none"), inline)]
#[cfg_attr(target_os = "none", inline(never))]
pub(super) fn blame<S: Shape>(store: &Store<'_, S>, weights: &mut [u16], vars: &[S::Id]) {
    const PENALTY: u16 = 2;
    let mut heaviest = 0;
    for var in vars {
        debug_assert!(weights.is_empty() || var.index() < weights.len());
        if let Some(weight) = weights.get_mut(var.index()) {
            // Two weights and a size must multiply within `u32`.
            *weight = (*weight + PENALTY).min(2 * MAX_WEIGHT_LIMIT);
            heaviest |= *weight;
        }
    }
    if heaviest >= store.tables().weight_limit {
        weights.iter_mut().for_each(|weight| *weight -= *weight / 2);
    }
}
