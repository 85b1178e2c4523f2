//! The shortest ruler whose marks are all different distances apart. Data: the number of marks.

use csp_dsl::csp;

use crate::workload::{Input, Ours, Workload};

csp! {
    const N: usize = 9;

    model Golomb {
        var mark: [u8; N] in 0..=N * N;
        mark[0] == 0;
        strictly_increasing(mark);
        all_different(for i in 0..N { for j in i + 1..N { mark[j] - mark[i] } });
        mark[1] - mark[0] < mark[N - 1] - mark[N - 2];
        minimize mark[N - 1];
    }
}

pub const WORKLOAD: Workload = Workload {
    name: "golomb",
    task: "shortest ruler of 9 marks",
    model: "golomb",
    answer: 44,
    input: Input::Fixed(&[N as i32]),
    ours: Ours::Compiled(|_| optimum!(Golomb)),
};
