//! Which variables have been in conflicts of late (VSIDS), as a binary heap.

use crate::model::{Ledger, UNUSED};

/// The first increment. It grows with each conflict, which is how older ones fade.
const FIRST_INCREMENT: u64 = 1 << 16;

#[derive(Clone, Copy, Debug)]
pub struct Scale {
    queued: u32,
    increment: u64,
}

impl Scale {
    pub const ZERO: Self = Scale { queued: 0, increment: 0 };
}

pub struct Activity<'a> {
    pub scale: &'a mut Scale,
    /// By variable.
    pub ledgers: &'a mut [Ledger],
    /// Every variable that is open, and perhaps others. The most active is first.
    pub queue: &'a mut [u32],
}

impl Activity<'_> {
    /// Empties the queue and the lists of watches too.
    pub fn clear(&mut self) {
        *self.scale = Scale { queued: 0, increment: FIRST_INCREMENT };
        self.ledgers.iter_mut().for_each(|ledger| *ledger = UNUSED.3);
    }

    pub fn first(&self) -> Option<usize> {
        self.queue.first().filter(|_| self.scale.queued > 0).map(|&var| var as usize)
    }

    #[inline]
    pub fn enqueue(&mut self, var: usize) -> Option<()> {
        if self.ledgers.get(var)?.place == 0 {
            self.scale.queued += 1;
            self.sift_up(var as u32, self.scale.queued)?;
        }
        Some(())
    }

    pub fn dequeue(&mut self) -> Option<()> {
        self.ledgers.get_mut(self.first()?)?.place = 0;
        let (last, mut place) = (self.at(self.scale.queued)?, 1);
        self.scale.queued -= 1;
        while 2 * place <= self.scale.queued {
            let right = (2 * place + 1).min(self.scale.queued);
            let child = if self.of(self.at(right)?)? > self.of(self.at(2 * place)?)? { right } else { 2 * place };
            if self.of(self.at(child)?)? <= self.of(last)? {
                break;
            }
            self.put(self.at(child)?, place)?;
            place = child;
        }
        if self.scale.queued > 0 { self.put(last, place) } else { Some(()) }
    }

    pub fn bump(&mut self, var: usize) -> Option<()> {
        self.raise(var, self.scale.increment)
    }

    pub fn raise(&mut self, var: usize, by: u64) -> Option<()> {
        let ledger = self.ledgers.get_mut(var)?;
        ledger.activity = ledger.activity.saturating_add(by);
        match ledger.place {
            0 => Some(()),
            place => self.sift_up(var as u32, place),
        }
    }

    pub fn decay(&mut self) {
        self.scale.increment += self.scale.increment / 16;
        if self.scale.increment >> 48 != 0 {
            self.scale.increment >>= 16;
            self.ledgers.iter_mut().for_each(|ledger| ledger.activity >>= 16);
        }
    }

    fn sift_up(&mut self, var: u32, mut place: u32) -> Option<()> {
        while place > 1 && self.of(self.at(place / 2)?)? < self.of(var)? {
            self.put(self.at(place / 2)?, place)?;
            place /= 2;
        }
        self.put(var, place)
    }

    fn at(&self, place: u32) -> Option<u32> {
        self.queue.get(place.wrapping_sub(1) as usize).copied()
    }

    fn of(&self, var: u32) -> Option<u64> {
        self.ledgers.get(var as usize).map(|ledger| ledger.activity)
    }

    fn put(&mut self, var: u32, place: u32) -> Option<()> {
        *self.queue.get_mut(place.wrapping_sub(1) as usize)? = var;
        self.ledgers.get_mut(var as usize).map(|ledger| ledger.place = place)
    }
}
