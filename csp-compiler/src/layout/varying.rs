//! The tables of what is settled on loading.

use alloc::vec::Vec;

use csp_runtime::internal::{Array, Cut, Derived, Varying, existence_length, number};

use super::Layout;
use super::pack::Pool;
use crate::collections::{Collect, Sort};

/// The owned form of `Varying`, which documents the fields.
#[derive(Clone, Debug, Default)]
pub struct VaryingImage<X> {
    pub derived: Vec<Derived<X>>,
    pub lengths: Vec<X>,
    pub cuts: Vec<Cut<X>>,
    pub arrays: Vec<Array<X>>,
    pub positions: Vec<X>,
}

impl<X: Copy> VaryingImage<X> {
    pub(super) fn map<Y>(&self, id: impl Fn(X) -> Y + Copy) -> VaryingImage<Y> {
        let cut = |&Cut { positions, length, stride }| Cut {
            positions: positions.map(id),
            length: id(length),
            stride: id(stride),
        };
        let array = |&Array { positions, ends, filler }| Array {
            positions: positions.map(id),
            ends: ends.map(id),
            filler: id(filler),
        };
        VaryingImage {
            derived: self
                .derived
                .iter()
                .map(|own| Derived { var: id(own.var), expression: id(own.expression) })
                .collect_vec(),
            lengths: self.lengths.iter().copied().map(id).collect_vec(),
            cuts: self.cuts.iter().map(cut).collect_vec(),
            arrays: self.arrays.iter().map(array).collect_vec(),
            positions: self.positions.iter().copied().map(id).collect_vec(),
        }
    }

    pub(super) fn borrow(&self) -> Varying<'_, X> {
        let VaryingImage { derived, lengths, cuts, arrays, positions } = self;
        Varying { derived, lengths, cuts, arrays, positions }
    }
}

impl Layout<'_> {
    pub(super) fn place_varying(&mut self) {
        let (flat, ids, image) = (self.flat, &self.ids, &mut self.image);
        let Some(varying) = &flat.varying else { return };
        let mut pool = Pool::holding(core::mem::take(&mut image.predicates));
        let start = pool.add_expression(&varying.expressions, [0; 4]);
        image.predicates = pool.items;

        let mut positions = Vec::from_iter(0..flat.declared.len() as u32);
        positions.order_by_key(|&position| flat[flat.declared[position as usize]].rank);
        let range = |positions: [usize; 2]| positions.map(|position| position as u32);
        let derived = varying
            .derived
            .iter()
            .map(|&(var, root)| Derived { var: ids[var.0], expression: start + number(root) as u32 });
        let cuts = varying.cuts.iter().map(|cut| Cut {
            positions: range(cut.positions),
            length: ids[cut.length],
            stride: cut.stride as u32,
        });
        let arrays = varying.arrays.iter().map(|array| Array {
            positions: range(array.positions),
            ends: array.ends.map(|end| ids[end]),
            filler: ids[array.filler],
        });
        image.varying = VaryingImage {
            derived: derived.collect_vec(),
            lengths: varying.lengths.iter().map(|length| ids[length.0]).collect_vec(),
            cuts: cuts.collect_vec(),
            arrays: arrays.collect_vec(),
            positions,
        };
        image.sizes.existence = existence_length(ids.len() as u32);
    }
}
