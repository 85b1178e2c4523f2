//! Magic squares, rotations and reflections included. Data: the order.

use csp_dsl::csp;

use crate::workload::{Input, Ours, Workload};

csp! {
    const N: usize = 4;
    const TOTAL: usize = N * (N * N + 1) / 2;

    model Magic {
        var cell: [[u8; N]; N] in 1..=N * N;
        all_different(cell);
        for i in 0..N {
            sum(cell[i]) == TOTAL;
            sum(for row in 0..N { cell[row][i] }) == TOTAL;
        }
        sum(for i in 0..N { cell[i][i] }) == TOTAL;
        sum(for i in 0..N { cell[i][N - 1 - i] }) == TOTAL;
    }
}

pub const WORKLOAD: Workload = Workload {
    name: "magic-square",
    task: "count those of order 4",
    model: "magic_square",
    answer: 7_040,
    input: Input::Fixed(&[N as i32]),
    ours: Ours::Compiled(|_| count!(Magic)),
};
