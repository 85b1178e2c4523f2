//! What a model gets against creeping bounds, within the memory that it may use.

use csp_runtime::internal::{Drift, RESERVED_SLOTS, feature, workings_length};

use crate::flat::Creep;
use crate::portfolio::LARGE_SOLVER;
use crate::program::Program;

/// Propagation counts as creeping after so many revisions for each propagator, at least.
const PATIENCE: usize = 8;
/// Search keeps so many snapshots, if it had them.
const FEWEST_SNAPSHOTS: u32 = 2;
/// A tableau with fewer variables is of little use, if the loop has more.
const SMALLEST_TABLEAU: usize = 4;

impl Program {
    /// Adds the largest tableau that fits in place of snapshots, and at least what it takes to leave a fixpoint.
    pub(crate) fn add_remedies(&mut self) {
        let Some(Creep { is_traced, length, tableau }) = self.image.creep else { return };
        let (room, old) = (self.room(), self.image.sizes);
        let (is_traced, tableau) = if self.options.is_depth_first { (false, 0) } else { (is_traced, tableau) };
        let reserved = if self.image.landscape.is_empty() { 0 } else { RESERVED_SLOTS.into() };
        let tableaus = (tableau.clamp(1, SMALLEST_TABLEAU)..=tableau).rev().chain([0]);
        for tableau in tableaus {
            let sizes = &mut self.image.sizes;
            // The engine looks for these at the ends of the flags and of the scratch space.
            let workings = if is_traced { workings_length(tableau) as u32 } else { 0 };
            (sizes.tableau, sizes.workings, sizes.snapshots) = (tableau as u32, workings, old.snapshots);
            (sizes.flags, sizes.scratch) = (old.flags + Drift::words(is_traced), old.scratch + workings);
            self.image.choose_widths();
            while self.ram() > room && self.image.sizes.snapshots > reserved + FEWEST_SNAPSHOTS {
                self.image.sizes.snapshots -= 1;
            }
            if self.ram() <= room || tableau == 0 && self.fits() && self.ram() <= LARGE_SOLVER {
                return self.switch_on_remedies(length);
            }
        }
        self.image.sizes = old;
        self.image.choose_widths();
    }

    fn switch_on_remedies(&mut self, length: usize) {
        let image = &mut self.image;
        // A chain may take a round for each link, and propagation is left only at the fourth alarm.
        let rounds = if self.options.allowance.is_some() { 1 } else { PATIENCE.max(length / 4) as u32 };
        let most = (u32::MAX >> (32 - image.id_bits)).min(Drift::MOST_PATIENCE);
        image.sizes.patience = image.sizes.watched.saturating_mul(rounds).clamp(1, most);
        image.longest_unit = image.longest_unit.max(image.sizes.workings);
        image.features |= feature::CREEP
            | if image.sizes.workings > 0 { feature::CYCLES } else { 0 }
            | if image.sizes.tableau > 0 { feature::TABLEAU } else { 0 };
    }
}
