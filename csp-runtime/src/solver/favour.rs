//! A portfolio that leans towards one driver, for parallel search and for tests.

use super::stepping::Solver;
use crate::drivers::{Driver, Portfolio};
use crate::model::{Model, Storage};
use crate::strategy::Search;

#[doc(hidden)]
impl<M: Model, T: Search> Solver<M, T> {
    /// Starts afresh, with most of the time for one driver. False if there is no portfolio.
    pub fn favour(&mut self, driver: Driver, seed: u32) -> bool {
        self.rewind(true);
        self.extra.portfolio.parts().map(|(portfolio, ..)| *portfolio = Portfolio::favouring(driver, seed)).is_some()
    }

    /// How many proposals of local moves the propagators have accepted, and how many refused; at most 255.
    pub fn proposals(&self) -> [u8; 2] {
        self.extra.portfolio.scalars().map_or([0; 2], |portfolio| portfolio.proposals)
    }
}
