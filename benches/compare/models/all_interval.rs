//! Permutations whose neighbours are all different distances apart. Data: the length.

use csp_dsl::csp;

use crate::workload::{Input, Ours, Workload};

csp! {
    const N: usize = 10;

    model Series {
        var note: [u8; N] in 0..N;
        all_different(note);
        all_different(for i in 1..N { note[i].abs_diff(note[i - 1]) });
    }
}

pub const WORKLOAD: Workload = Workload {
    name: "all-interval",
    task: "count series of length 10",
    model: "all_interval",
    answer: 296,
    input: Input::Fixed(&[N as i32]),
    ours: Ours::Compiled(|_| count!(Series)),
};
