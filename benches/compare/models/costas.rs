//! Costas arrays: permutations in which no two pairs of dots are the same vector apart. Data: the order.

use csp_dsl::csp;

use crate::workload::{Input, Ours, Workload};

csp! {
    const N: usize = 9;

    model Costas {
        var row: [u8; N] in 0..N;
        all_different(row);
        for shift in 1..N - 1 {
            all_different(for i in shift..N { row[i] - row[i - shift] });
        }
    }
}

pub const WORKLOAD: Workload = Workload {
    name: "costas",
    task: "count arrays of order 9",
    model: "costas",
    answer: 760,
    input: Input::Fixed(&[N as i32]),
    ours: Ours::Compiled(|_| count!(Costas)),
};
