//! Graceful labellings of a wheel: no two edges span the same difference. Data: vertices, edges, then their ends.

use csp_dsl::csp;

use crate::workload::{Input, Ours, Workload, integers};

csp! {
    const V: usize = 7;
    const E: usize = 12;
    const EDGES: [[usize; 2]; E] =
        [[0, 1], [0, 2], [0, 3], [0, 4], [0, 5], [0, 6], [1, 2], [2, 3], [3, 4], [4, 5], [5, 6], [6, 1]];

    model Graceful {
        var label: [u8; V] in 0..=E;
        all_different(label);
        all_different(for e in 0..E { label[EDGES[e][0]].abs_diff(label[EDGES[e][1]]) });
    }
}

pub const WORKLOAD: Workload = Workload {
    name: "graceful",
    task: "count labellings of a wheel of 6 spokes",
    model: "graceful",
    answer: 552,
    input: Input::Made(|| vec![integers(&[&[V, E], EDGES.as_flattened()].concat())]),
    ours: Ours::Compiled(|_| count!(Graceful)),
};
