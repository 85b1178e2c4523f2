//! Sequences in which entry `i` says how often `i` occurs. Data: the length.

use csp_dsl::csp;

use crate::workload::{Input, Ours, Workload};

csp! {
    const N: usize = 100;

    model Sequence {
        var s: [u8; N] in 0..N;
        for i in 0..N {
            count(for j in 0..N { s[j] == i }) == s[i];
        }
        sum(s) == N;
    }
}

pub const WORKLOAD: Workload = Workload {
    name: "magic-sequence",
    task: "count those of length 100",
    model: "magic_sequence",
    answer: 1,
    input: Input::Fixed(&[N as i32]),
    ours: Ours::Compiled(|_| count!(Sequence)),
};
