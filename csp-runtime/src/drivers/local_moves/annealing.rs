//! Which moves are accepted: simulated annealing, in runs of growing length.
//!
//! Nothing is known of the size of a model's numbers. So what falls during a run is the share of worsening moves that are
//! accepted, and the temperature is steered to match it.

use crate::base::{Divide, Generator};

/// One doubling of the temperature, in units of heat.
const OCTAVE: u32 = 1 << 24;
/// What an accepted worsening move takes off the heat.
const COOLING: u32 = OCTAVE / 32;
/// The most heat, at which costs still have room in an `i64`.
const HOTTEST: u32 = 54 * OCTAVE;
/// Runs begin at a rarity between the first two, and end at the third.
const HOT: u32 = 16;
const COOL: u32 = 7 * 16;
const FROZEN: u32 = 13 * 16;
const FIRST_RARITY: u32 = 6 * 16;

#[derive(Clone, Copy, Debug)]
pub struct Annealing {
    /// The logarithm of the temperature.
    heat: u32,
    /// One worsening move in 2 to the power of a sixteenth of this is to be accepted.
    rarity: u32,
    /// How many moves are made at each rarity, and how many are left at this one.
    stay: u32,
    left: u32,
    /// The rarity at which this run began. The next may begin there too, if this one has paid.
    first: u32,
    pub has_paid: bool,
}

impl Annealing {
    pub const ZERO: Self = Annealing { heat: 0, rarity: 0, stay: 0, left: 0, first: 0, has_paid: false };

    /// Begins a run that is longer than the last. The first makes about `moves` moves.
    pub fn reheat(&mut self, moves: u32, generator: &mut Generator) {
        if self.stay == 0 {
            (self.heat, self.stay, self.first) = (8 * OCTAVE, (moves / 64).max(1), FIRST_RARITY);
        } else if !core::mem::take(&mut self.has_paid) || generator.one_in(2) {
            self.first = HOT + generator.below(COOL - HOT);
        }
        self.stay = self.stay.saturating_add(self.stay.div_ceil(4));
        (self.rarity, self.left) = (self.first, self.stay);
    }

    pub fn is_over(&self) -> bool {
        self.rarity >= FROZEN
    }

    pub fn temperature(&self) -> i64 {
        power_of_two(self.heat) as i64
    }

    /// The most that the next move may cost. It is exponentially distributed, as the Metropolis rule asks.
    pub fn threshold(&self, generator: &mut Generator) -> i64 {
        let bits = generator.next() | 1;
        // Minus the logarithm of a uniform number, in sixteenths.
        let luck = 16 * bits.leading_zeros() + (!(bits << bits.leading_zeros()) >> 27 & 15);
        self.temperature().saturating_mul(luck.into()) >> 4
    }

    /// Takes note of a move.
    pub fn record(&mut self, is_worse: bool, is_accepted: bool) {
        self.heat = match (is_worse, is_accepted) {
            (false, _) => self.heat,
            (true, true) => self.heat.saturating_sub(COOLING),
            (true, false) => {
                (self.heat + COOLING.divide(power_of_two(self.rarity * (OCTAVE / 16)) as u32)).min(HOTTEST)
            }
        };
        self.left = self.left.saturating_sub(1);
        if self.left == 0 {
            // What matters happens in a narrow band, which each run takes to be near its beginning.
            let pace = if self.rarity < self.first + 3 * 16 { 1 } else { 4 };
            (self.rarity, self.left) = (self.rarity + pace, self.stay);
        }
    }

    /// Lowers the temperature by so many halvings.
    pub fn scale_down(&mut self, halvings: u32) {
        self.heat = self.heat.saturating_sub(halvings * OCTAVE);
    }
}

/// Of an exponent in units of heat, on straight lines between the whole powers.
fn power_of_two(heat: u32) -> u64 {
    let (mantissa, exponent) = (u64::from(OCTAVE + heat % OCTAVE), heat / OCTAVE);
    if exponent < 24 { mantissa >> (24 - exponent) } else { mantissa.wrapping_shl(exponent - 24) }
}
