//! From variables and propagators to tables, and the narrowest integers that hold them.

mod branches;
mod domains;
mod image;
mod lanes;
mod pack;
mod propagators;
mod varying;
mod weights;

use alloc::vec::Vec;

use csp_runtime::internal::{Kind, feature, traits};

pub use self::image::{Image, Instance, RootImage, RowsImage};
pub use self::lanes::Lanes;
pub use self::varying::VaryingImage;
use crate::collections::{Collect, PushAll, Sort};
use crate::flat::{Flat, Role, Storage, VarId, Variable};
use crate::interval::Interval;

struct Layout<'a> {
    flat: &'a Flat,
    /// By variable: its number in the engine.
    ids: Vec<u32>,
    /// The variables in the engine's order.
    order: Vec<VarId>,
    /// Whether a propagator may stop halfway.
    suspends: bool,
    image: Image,
}

pub fn layout(flat: &mut Flat, allowance: u32) -> Image {
    let image = place(flat, allowance);
    let missing = image.lane_count().map_or(0, |count| count.saturating_sub(image.sizes.words as usize));
    if missing == 0 {
        return image;
    }
    flat.variables.push_all((0..missing).map(|_| Variable::new(Role::Constant, Interval::point(0))));
    place(flat, allowance)
}

fn place(flat: &Flat, allowance: u32) -> Image {
    let mut order = (0..flat.variables.len()).map(VarId).collect_vec();
    order.order_by_key(|&var| match flat[var].storage {
        Storage::Word(_) => (0, flat[var].is_frozen(), flat[var].rank),
        Storage::Bitmap => (1, false, flat[var].rank),
        Storage::Bounds => (2, flat[var].is_frozen(), flat[var].rank),
    });
    let mut ids = alloc::vec![0; order.len()];
    order.iter().zip(0..).for_each(|(var, id)| ids[var.0] = id);

    let mut layout =
        Layout { flat, ids, order, suspends: false, image: Image { allowance, creep: flat.creep, ..Image::default() } };
    layout.place_domains();
    layout.place_neighbours();
    layout.place_propagators();
    layout.place_branches();
    layout.place_varying();
    layout.place_weights();
    let mut image = layout.finish();
    image.choose_widths();
    image
}

impl Layout<'_> {
    fn id(&self, var: VarId) -> u32 {
        self.ids[var.0]
    }

    fn finish(self) -> Image {
        let mut image = self.image;
        // A restart changes nothing where search follows a fixed order.
        let is_free = image.branches.iter().any(|branch| branch.traits & traits::ORDERED == 0);
        image.is_large = is_free && self.flat.is_large();
        image.follows_order = !is_free && image.sizes.splits == 0;
        // Among Booleans, sizes tell nothing, and the latest failures are the best guide.
        image.goes_by_activity = self.flat.is_boolean() && image.is_large && !image.propagators.is_empty();
        let numbered = image.propagators.iter().zip(0..);
        image.connected = numbered.filter(|(own, _)| own.kind == Kind::Connected as u8).map(|(_, at)| at).collect_vec();
        let sizes = image.sizes;
        // Choosing a variable and backtracking pass over the state, and a change over those that it wakes.
        let state = sizes.words + sizes.bounds + sizes.holes + sizes.flags;
        image.longest_unit = image.longest_unit.max(4 * state).max(image.watches.items.len() as u32);
        let features = [
            (feature::BOUNDS, sizes.bounds > 0),
            (feature::HOLES, sizes.holes > 0),
            (feature::SPLITS, sizes.splits > 0),
            (feature::NEIGHBOURS, !image.neighbours.items.is_empty()),
            (feature::SHIFTS, !image.shifts.items.is_empty()),
            (feature::PROPAGATORS, !image.propagators.is_empty() || sizes.tournament > 0),
            (feature::TOURNAMENT, sizes.tournament > 0),
            (feature::OBJECTIVE, image.objective.is_some()),
            (feature::ORDERS, !image.orders.is_empty()),
            (feature::RESTARTS, image.is_large),
            (feature::SUSPENDS, self.suspends),
            (feature::WEIGHTS, sizes.weights > 0),
            (feature::WORDS, sizes.words > 0),
            (feature::ONCE, sizes.once > 0),
            (feature::SYMMETRY, !image.interchangeable.is_empty()),
            (feature::RELAXATION, image.kinds >> Kind::Relaxation as u32 & 1 != 0),
            (feature::VARYING, self.flat.varying.is_some()),
            (feature::HIDDEN, !image.hidden.is_empty()),
            (feature::CONNECTED, !image.connected.is_empty()),
            (feature::ACTIVITY, image.goes_by_activity),
            (feature::RANKS, self.flat.stages > 0),
            (feature::LISTS, !image.lists.is_empty()),
        ];
        image.features = features.iter().filter(|feature| feature.1).map(|feature| feature.0).sum();
        image
    }
}

impl Image {
    pub(crate) fn choose_widths(&mut self) {
        let mut largest = 0;
        self.sizes.map(|size| largest = size.max(largest));
        let lengths = [
            self.neighbours.items.len(),
            self.shifts.items.len(),
            self.watches.items.len(),
            self.scopes.len(),
            self.numbers.len(),
            self.varying.derived.iter().map(|derived| derived.expression as usize).max().unwrap_or(0),
        ];
        let largest = lengths.into_iter().fold(
            largest.max(self.sizes.words + self.sizes.bounds).max(self.sizes.groups + self.sizes.tournament) as usize,
            usize::max,
        );
        // Bytes save a little RAM in the tiniest models; the others share their code more often with one width.
        self.id_bits = if largest <= 0xff && self.word_bits == 8 {
            8
        } else if largest <= 0xffff {
            16
        } else {
            32
        };
        let offsets = [largest, self.masks.len(), self.supports.len(), self.predicates.len()];
        // Differences of such numbers are formed too, and doubled.
        let reach = offsets
            .into_iter()
            .fold(self.magnitude, |most, offset| most.max(offset as i128))
            .saturating_mul(4)
            .saturating_add(512);
        self.int_bits = if reach <= i32::MAX.into() {
            32
        } else if reach <= i64::MAX.into() {
            64
        } else {
            128
        };
    }
}
