//! Balanced incomplete block designs with sorted rows and columns. Data: v, b, r, k, λ.

use csp_dsl::csp;

use crate::workload::{Input, Ours, Workload, integers};

csp! {
    const V: usize = 7;
    const B: usize = 28;
    const R: usize = 12;
    const K: usize = 3;
    const LAMBDA: usize = 4;

    model Design {
        var member: [[u8; B]; V] in 0..=1;
        for i in 0..V {
            sum(member[i]) == R;
            for j in 0..i {
                sum(for b in 0..B { member[i][b] * member[j][b] }) == LAMBDA;
            }
        }
        for b in 0..B { sum(for i in 0..V { member[i][b] }) == K; }
        for i in 1..V { lex_le(member[i], member[i - 1]); }
        for b in 1..B { lex_le(for i in 0..V { member[i][b] }, for i in 0..V { member[i][b - 1] }); }
    }
}

pub const WORKLOAD: Workload = Workload {
    name: "bibd",
    task: "count (7, 28, 12, 3, 4) designs, `lex_le`",
    model: "bibd",
    answer: 3_209,
    input: Input::Made(|| vec![integers(&[V, B, R, K, LAMBDA])]),
    ours: Ours::Compiled(|_| count!(Design)),
};
