//! From variables and propagators to tables, and the narrowest integers that hold them.

mod branches;
mod domains;
mod image;
mod propagators;

use alloc::vec::Vec;

use csp_runtime::internal::feature;

pub use self::image::{Image, Instance, RowsImage};
use crate::flat::{Flat, Storage, VarId};

/// A tree with at most 2 to this power leaves is searched in one run.
const SMALL_TREE: u32 = 24;

struct Layout<'a> {
    flat: &'a Flat,
    /// By variable: its number in the engine.
    ids: Vec<u32>,
    /// The variables in the engine's order.
    order: Vec<VarId>,
    image: Image,
}

pub fn layout(flat: &Flat) -> Image {
    let mut order: Vec<_> = (0..flat.variables.len()).map(VarId).collect();
    order.sort_by_key(|&var| match flat[var].storage {
        Storage::Word(_) => (0, flat[var].is_frozen()),
        Storage::Bitmap => (1, false),
        Storage::Bounds => (2, flat[var].is_frozen()),
    });
    let mut ids = alloc::vec![0; order.len()];
    order.iter().zip(0..).for_each(|(var, id)| ids[var.0] = id);

    let mut layout = Layout { flat, ids, order, image: Image::default() };
    layout.place_domains();
    layout.place_neighbours();
    layout.place_propagators();
    layout.place_branches();
    layout.finish()
}

impl Layout<'_> {
    fn id(&self, var: VarId) -> u32 {
        self.ids[var.0]
    }

    fn finish(self) -> Image {
        let mut image = self.image;
        image.is_large = self.flat.tree_bits() > SMALL_TREE;
        let sizes = image.sizes;
        let features = [
            (feature::BOUNDS, sizes.bounds > 0),
            (feature::HOLES, sizes.holes > 0),
            (feature::SPLITS, sizes.splits > 0),
            (feature::NEIGHBOURS, !image.neighbours.items.is_empty()),
            (feature::SHIFTS, !image.shifts.items.is_empty()),
            (feature::PROPAGATORS, !image.propagators.is_empty()),
            (feature::OBJECTIVE, image.objective.is_some()),
            (feature::ORDERS, !image.orders.is_empty()),
            (feature::RESTARTS, image.is_large),
            (feature::LISTS, !image.lists.is_empty()),
        ];
        image.features = features.iter().filter(|feature| feature.1).map(|feature| feature.0).sum();

        let mut largest = 0;
        sizes.map(|size| largest = size.max(largest));
        let lengths = [
            image.neighbours.items.len(),
            image.shifts.items.len(),
            image.watches.items.len(),
            image.scopes.len(),
            image.numbers.len(),
        ];
        let largest = lengths.into_iter().fold(largest as usize, usize::max);
        // Bytes save a little RAM in the tiniest models; the others share their code more often with one width.
        image.id_bits = if largest <= 0xff && image.word_bits == 8 {
            8
        } else if largest <= 0xffff {
            16
        } else {
            32
        };
        let offsets = [largest, image.masks.len(), image.supports.len(), image.predicates.len()];
        // Differences of such numbers are formed too, and doubled.
        let reach = offsets
            .into_iter()
            .fold(image.magnitude, |most, offset| most.max(offset as i128))
            .saturating_mul(4)
            .saturating_add(512);
        image.int_bits = if reach <= i32::MAX.into() {
            32
        } else if reach <= i64::MAX.into() {
            64
        } else {
            128
        };
        image
    }
}
