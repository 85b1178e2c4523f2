//! A warm start as a guide.

use super::guide::Guide;
use super::state::DepthFirst;
use super::view::view;
use crate::state::{Failure, Shape};
use crate::strategy::{Hint, Hints, Inspect, Strategy};

/// Hinted variables go first until there have been so many failures. Hints that do not fit together must not pin the order.
const PATIENCE: u64 = 32;

impl<S: Shape> Guide<S> for Hints<'_> {
    #[inline]
    fn restrict(&self, search: &mut DepthFirst<'_, S>) -> Result<(), Failure> {
        self.iter().try_for_each(|(position, hint)| match hint {
            Hint::Fix(value) => search.assign(position, value),
            Hint::Try(_) => Ok(()),
            Hint::Impossible => Err(Failure),
        })
    }

    #[inline]
    fn variable(&mut self, search: &DepthFirst<'_, S>) -> Option<usize> {
        if search.control.stats.failures >= PATIENCE {
            return None;
        }
        let view = view::<S, Strategy>(search, None);
        let is_open = |&(position, hint): &(usize, Hint)| {
            view.decided(position).is_none()
                && hint.value().is_some_and(|value| view.next(position, value) == Some(value))
        };
        self.iter().find(is_open).map(|(position, _)| position)
    }

    #[inline]
    fn picks(&self, _: &DepthFirst<'_, S>, position: usize) -> bool {
        self.get(position).is_some()
    }

    #[inline]
    fn value(&mut self, _: &DepthFirst<'_, S>, position: usize) -> Option<i64> {
        self.get(position).and_then(Hint::value)
    }
}
