//! Whose turn it is. This is stride scheduling: the driver that is furthest behind goes next, and effort puts a driver ahead
//! the faster, the longer it has not paid.

use crate::base::Divide;

/// The members of the portfolio.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Driver {
    /// The search of the whole tree.
    DepthFirst = 0,
    /// Simulated annealing.
    LocalMoves,
    /// Large-neighbourhood search, and before the first solution, restarts with random choices.
    Neighbourhoods,
    /// Lazy clause generation, on the whole problem.
    Learning,
    /// The same on neighbourhoods.
    LearnedNeighbourhoods,
    /// The search of independent parts, one by one.
    Parts,
}

impl Driver {
    /// Each at its number.
    pub const ALL: [Driver; DRIVERS] = [
        Self::DepthFirst,
        Self::LocalMoves,
        Self::Neighbourhoods,
        Self::Learning,
        Self::LearnedNeighbourhoods,
        Self::Parts,
    ];
}

const DRIVERS: usize = 6;

/// A driver that never pays still gets one part in so many of what one gets that does. So the portfolio is complete.
pub const LONGEST_STRIDE: u8 = 16;

/// A turn that has ended.
#[derive(Clone, Copy, Debug)]
pub struct Turn {
    pub driver: Driver,
    /// The effort that it took, and that it was meant to.
    pub effort: u64,
    pub length: u64,
    pub has_paid: bool,
    /// The driver's stride while it pays, and the most that it grows to.
    pub strides: [u8; 2],
}

#[derive(Clone, Copy, Debug)]
pub struct Shares {
    /// By driver: how far it is ahead of the last, and how many of its turns in a row have not paid.
    leads: [u64; DRIVERS],
    misses: [u8; DRIVERS],
    /// The driver whose share does not shrink, counted from 1.
    favourite: u8,
}

impl Shares {
    pub const ZERO: Self = Shares { leads: [0; DRIVERS], misses: [0; DRIVERS], favourite: 0 };

    pub fn favouring(driver: Driver) -> Self {
        Shares { favourite: driver as u8 + 1, ..Self::ZERO }
    }

    pub fn favourite(&self) -> Option<Driver> {
        Driver::ALL.get(usize::from(self.favourite).wrapping_sub(1)).copied()
    }

    pub fn record(&mut self, Turn { driver, effort, length, has_paid, strides: [shortest, longest] }: Turn) {
        let (index, favourite) = (driver as usize, self.favourite());
        let (Some(lead), Some(misses)) = (self.leads.get_mut(index), self.misses.get_mut(index)) else { return };
        *misses = if has_paid { 0 } else { misses.saturating_add(effort.divide(length).clamp(1, 16) as u8) };
        let stride = match favourite {
            None => (1_u8 << (*misses / 3).min(7)).saturating_mul(shortest).min(longest),
            Some(favourite) if favourite == driver => 1,
            Some(_) => LONGEST_STRIDE,
        };
        *lead = lead.saturating_add(effort.saturating_mul(stride.into()));
    }

    /// Of those that are ready. Depth-first search always is.
    #[inline(always)]
    pub fn next(&mut self, is_ready: impl Fn(Driver) -> bool) -> Driver {
        let (mut next, mut least) = (Driver::DepthFirst, u64::MAX);
        for (&driver, &lead) in Driver::ALL.iter().zip(&self.leads) {
            if is_ready(driver) && (lead < least || lead == least && self.favourite() == Some(driver)) {
                (next, least) = (driver, lead);
            }
        }
        self.leads.iter_mut().for_each(|lead| *lead = lead.saturating_sub(least));
        next
    }
}
