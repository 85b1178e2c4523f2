//! Parts on a board, none overlapping.

use csp_dsl::csp;

/// A rectangle with another on top of it: width, height, top width, top height, and the top's shift to the right.
pub type Part = [i8; 5];

csp! {
    pub const MAX_PARTS: usize = 12;
    pub const MAX_SIDE: i8 = 24;

    /// A rectangle of no area takes no room, which covers both missing tops and unused parts.
    pub model Board {
        given width, height: i8 in 1..=MAX_SIDE;
        given part_width, part_height, top_width, top_height: [i8; MAX_PARTS] in 0..=MAX_SIDE;
        given shift: [i8; MAX_PARTS] in -MAX_SIDE..=MAX_SIDE;
        /// The lower left corner of each part's base.
        var x, y: [i8; MAX_PARTS] in 0..MAX_SIDE;

        for i in 0..MAX_PARTS {
            x[i] + part_width[i] <= width;
            x[i] + shift[i] >= 0;
            x[i] + shift[i] + top_width[i] <= width;
            y[i] + part_height[i] + top_height[i] <= height;
            // Left free, an unused part would multiply the layouts.
            if part_width[i] == 0 { x[i] == 0; y[i] == 0; }
        }
        no_overlap_2d(
            [x, for i in 0..MAX_PARTS { x[i] + shift[i] }],
            [y, for i in 0..MAX_PARTS { y[i] + part_height[i] }],
            [part_width, top_width],
            [part_height, top_height],
        );
    }
}

impl Board {
    /// `None` if there are more than [`MAX_PARTS`] parts.
    pub fn new([width, height]: [i8; 2], parts: &[Part]) -> Option<Self> {
        let mut padded = [[0; 5]; MAX_PARTS];
        padded.get_mut(..parts.len())?.copy_from_slice(parts);
        let [part_width, part_height, top_width, top_height, shift] = [0, 1, 2, 3, 4].map(|k| padded.map(|p| p[k]));
        Some(Board { width, height, part_width, part_height, top_width, top_height, shift })
    }
}
