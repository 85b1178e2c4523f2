//! Which kind of neighbourhood to try next, and how large, by how the last tries ended.

use super::relax::Kind;
use crate::base::Generator;
use crate::model::landscape::Landscape;

/// The size that each kind starts with.
const FIRST_SIZE: u16 = 12;

#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    /// By kind: how many variables to set free, or zero before its first try.
    sizes: [u16; Kind::ALL.len()],
    /// By kind: how well it has paid of late.
    merits: [u8; Kind::ALL.len()],
    kind: u8,
}

impl Sizes {
    pub const ZERO: Self = Sizes { sizes: [0; Kind::ALL.len()], merits: [0; Kind::ALL.len()], kind: 0 };

    pub fn choose(&mut self, landscape: &Landscape<'_>, generator: &mut Generator) -> (Kind, u32) {
        let (mut chosen, mut total) = ((Kind::Scattered, FIRST_SIZE), 0);
        for (kind, (size, merit)) in Kind::ALL.into_iter().zip(self.sizes.iter_mut().zip(self.merits)) {
            let chances = if kind.suits(landscape) { 16 + u32::from(merit) } else { 0 };
            *size = u32::from(if *size == 0 { FIRST_SIZE } else { *size }).min(landscape.header.movable) as u16;
            total += chances;
            chosen = if generator.below(total) < chances { (kind, *size) } else { chosen };
        }
        self.kind = chosen.0 as u8;
        (chosen.0, chosen.1.into())
    }

    /// A neighbourhood that was searched to its end could have been larger, and any other was too large.
    pub fn record(&mut self, is_exhausted: bool, has_paid: bool) {
        let kind = usize::from(self.kind);
        if let (Some(size), Some(merit)) = (self.sizes.get_mut(kind), self.merits.get_mut(kind)) {
            let step = 1 + *size / 16;
            *size = if is_exhausted { size.saturating_add(step) } else { size.saturating_sub(step).max(2) };
            *merit = if has_paid { merit.saturating_add(32) } else { *merit - merit.div_ceil(32) };
        }
    }
}
