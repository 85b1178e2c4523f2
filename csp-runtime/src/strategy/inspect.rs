//! What a driver shows to a strategy.

use crate::constraints::Assignment;
use crate::model::Network;

/// The state of a search, whatever its shape. Variables go by their position, and values by the user's numbers.
pub(crate) trait Inspect {
    fn count(&self) -> usize;
    /// False for an element past the length of its array, whose one value is a filler.
    fn exists(&self, position: usize) -> bool;
    fn size(&self, position: usize) -> u64;
    fn next(&self, position: usize, from: i64) -> Option<i64>;
    fn previous(&self, position: usize, from: i64) -> Option<i64>;
    fn weight(&self, position: usize) -> u32;
    fn decided(&self, position: usize) -> Option<i64>;
    fn given(&self, number: usize) -> Option<i64>;
    fn check(&self, site: u32, next: &mut dyn FnMut() -> i64) -> bool;
    fn network(&self) -> &Network<'_>;
}

/// The variables that are decided, and up to two more on trial.
pub(crate) struct Decided<'a> {
    pub state: &'a dyn Inspect,
    pub trial: [Option<(usize, i64)>; 2],
}

impl Assignment for Decided<'_> {
    const IS_PARTIAL: bool = true;

    fn variable(&self, number: usize) -> Option<i64> {
        let on_trial = self.trial.into_iter().flatten().find(|&(position, _)| position == number);
        on_trial.map(|(_, value)| value).or_else(|| self.state.decided(number))
    }

    fn given(&self, number: usize) -> Option<i64> {
        self.state.given(number)
    }

    fn check(&self, site: u32, next: &mut dyn FnMut() -> i64) -> Option<bool> {
        Some(self.state.check(site, next))
    }
}
