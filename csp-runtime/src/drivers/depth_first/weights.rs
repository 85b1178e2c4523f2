//! The weights of dom/wdeg: how often each variable was in a constraint that failed.

use core::marker::PhantomData;

use super::scope::{Scope, scope};
use crate::base::{Id, fill, large, mix};
use crate::state::{Revision, Shape, Store, Tables};

/// The weight of an average variable before any failure.
pub const INITIAL_WEIGHT: u16 = 16;

/// The most that `Tables::weight_limit` may be.
pub const MAX_WEIGHT_LIMIT: u16 = 1 << 13;

/// By variable. Empty where the tree is too small for them to matter.
pub struct Weights<'a, S>(&'a mut [u16], PhantomData<S>);

impl<'a, S: Shape> Weights<'a, S> {
    #[inline(always)]
    pub fn new(weights: &'a mut [u16]) -> Self {
        Weights(weights, PhantomData)
    }

    #[inline(always)]
    pub fn reset(&mut self, tables: &Tables<'_, S>) {
        if S::WEIGHTS {
            fill(self.0, INITIAL_WEIGHT);
            self.0.iter_mut().zip(tables.weights).for_each(|(weight, &initial)| *weight = initial.into());
        }
    }

    #[inline(always)]
    pub fn of(&self, var: S::Id) -> u32 {
        self.0.get(var.index()).filter(|_| S::WEIGHTS).map_or(INITIAL_WEIGHT, |&weight| weight).into()
    }

    /// Raises the weights of the variables in a revision that failed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn blame(&mut self, store: &Store<'_, S>, revision: Revision) {
        let tables = store.tables();
        match revision {
            _ if !S::WEIGHTS => {}
            // Lanes cannot tell which variable of a round is at fault, and lists must search as lanes do.
            Revision::NotEqual => self.raise(store, store.agenda.round()),
            Revision::Propagator(index) => match scope(tables, index) {
                Some(Scope::ArcsFrom(source)) => self.raise(store, &[source, store.wiped]),
                Some(Scope::All(vars)) => self.raise(store, vars),
                None => store.broken(()),
            },
        }
    }

    large!(
        pub fn raise(&mut self, store: &Store<'_, S>, vars: &[S::Id]) {
            const PENALTY: u16 = 2;
            let mut heaviest = 0;
            for var in vars {
                debug_assert!(self.0.is_empty() || var.index() < self.0.len());
                if let Some(weight) = self.0.get_mut(var.index()) {
                    // Two weights and a size must multiply within `u32`.
                    *weight = (*weight + PENALTY).min(2 * MAX_WEIGHT_LIMIT);
                    heaviest |= *weight;
                }
            }
            if heaviest >= store.tables().weight_limit {
                self.0.iter_mut().for_each(|weight| *weight -= *weight / 2);
            }
        }
    );

    /// Breaks the ties among weights anew, so that a restart takes another path.
    #[inline]
    pub fn perturb(&mut self, noise: u32) {
        for (weight, index) in self.0.iter_mut().zip(0_u32..) {
            *weight = *weight - *weight / 4 + (mix(noise ^ index) & 1) as u16;
        }
    }
}
