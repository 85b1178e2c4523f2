//! The numbers 1 to 19 in a hexagon whose lines all add up to 38. Data: each cell's line in each direction.

use csp_dsl::csp;

use crate::workload::{Input, Ours, Workload, integers};

csp! {
    const LINE: [[usize; 19]; 3] = [
        [0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4],
        [2, 3, 4, 1, 2, 3, 4, 0, 1, 2, 3, 4, 0, 1, 2, 3, 0, 1, 2],
        [0, 1, 2, 0, 1, 2, 3, 0, 1, 2, 3, 4, 1, 2, 3, 4, 2, 3, 4],
    ];

    model Hexagon {
        var cell: [u8; 19] in 1..=19;
        all_different(cell);
        for direction in 0..3 {
            for line in 0..5 {
                sum(for i in 0..19 { if LINE[direction][i] == line { cell[i] } }) == 38;
            }
        }
    }
}

pub const WORKLOAD: Workload = Workload {
    name: "magic-hexagon",
    task: "count, rotations and reflections included",
    model: "magic_hexagon",
    answer: 12,
    input: Input::Made(|| vec![integers(LINE.as_flattened())]),
    ours: Ours::Compiled(|_| count!(Hexagon)),
};
