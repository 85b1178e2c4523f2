//! Latin squares. Data: the order.

use csp_dsl::csp;

use crate::workload::{Input, Ours, Workload};

csp! {
    const N: usize = 5;

    model Latin {
        var cell: [[u8; N]; N] in 1..=N;
        for i in 0..N {
            all_different(cell[i]);
            all_different(for row in 0..N { cell[row][i] });
        }
    }
}

pub const WORKLOAD: Workload = Workload {
    name: "latin-square",
    task: "count those of order 5",
    model: "latin_square",
    answer: 161_280,
    input: Input::Fixed(&[N as i32]),
    ours: Ours::Compiled(|_| count!(Latin)),
};
