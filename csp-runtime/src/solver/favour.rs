//! A portfolio that leans towards one driver, for parallel search and for tests, and what else those need.

use super::stepping::Solver;
use crate::drivers::{Driver, Turns};
use crate::model::{Model, Storage};
use crate::propagation::ac3;
use crate::state::Root;
use crate::strategy::Search;

#[doc(hidden)]
impl<M: Model, T: Search> Solver<M, T> {
    /// Starts afresh, with most of the time for one driver. False if there is no portfolio.
    pub fn favour(&mut self, driver: Driver, seed: u32) -> bool {
        self.rewind(true);
        self.extra.portfolio.parts().map(|(portfolio, ..)| portfolio.own = Turns::favouring(driver, seed)).is_some()
    }

    /// Shows `read` the state once the declared variables have these values. `None` if they are no solution.
    pub fn at_solution<R>(&mut self, values: &[i64], read: impl FnOnce(Root<'_, M::Shape>) -> R) -> Option<R> {
        self.with_search(|search, _, _| {
            search.store.reset().ok()?;
            for (position, &value) in values.iter().enumerate() {
                if search.store.exists(position) {
                    search.assign(position, value).ok()?;
                }
            }
            let store = &mut search.store;
            ac3(store, &mut { u32::MAX }, |_, _| ())?.ok()?;
            Some(read(Root { words: store.words, bounds: store.bounds, flags: store.flags }))
        })?
    }

    /// How many proposals of local moves the propagators have accepted, and how many refused; at most 255.
    pub fn proposals(&self) -> [u8; 2] {
        self.extra.portfolio.scalars().map_or([0; 2], |portfolio| portfolio.own.proposals)
    }
}
