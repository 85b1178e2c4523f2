//! Langford's problem: copies of each number `k` in a row, with `k` places between them. Data: copies, numbers.

use csp_dsl::csp;

use crate::workload::{Input, Ours, Workload};

csp! {
    const COPIES: usize = 3;
    const N: usize = 10;

    model Langford {
        var place: [[u8; COPIES]; N] in 0..N * COPIES;
        for i in 0..N {
            for c in 1..COPIES { place[i][c] == place[i][c - 1] + i + 2; }
        }
        all_different(place);
    }
}

pub const WORKLOAD: Workload = Workload {
    name: "langford",
    task: "count L(3, 10), reversals included",
    model: "langford",
    answer: 10,
    input: Input::Fixed(&[COPIES as i32, N as i32]),
    ours: Ours::Compiled(|_| count!(Langford)),
};
