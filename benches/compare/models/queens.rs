//! Queens on a board, none attacking another. Data: the size.

use csp_dsl::csp;

use crate::workload::{Input, Ours, Workload};

csp! {
    const N: usize = 12;
    const LARGE: usize = 100;

    model Queens {
        var q: [u8; N] in 0..N;
        all_different(q);
        all_different(for i in 0..N { q[i] + i });
        all_different(for i in 0..N { q[i] - i });
    }

    model Pairwise {
        var q: [u8; N] in 0..N;
        for i in 0..N {
            for j in i + 1..N {
                q[i] != q[j];
                q[i].abs_diff(q[j]) != j - i;
            }
        }
    }

    model Large {
        var q: [u8; LARGE] in 0..LARGE;
        all_different(q);
        all_different(for i in 0..LARGE { q[i] + i });
        all_different(for i in 0..LARGE { q[i] - i });
    }
}

pub const GLOBAL: Workload = Workload {
    name: "queens-global",
    task: "count 12 queens, three `all_different`",
    model: "queens",
    answer: 14_200,
    input: Input::Fixed(&[N as i32]),
    ours: Ours::Compiled(|_| count!(Queens)),
};

pub const PAIRWISE: Workload = Workload {
    name: "queens-pairwise",
    task: "count 12 queens, pairwise `!=`",
    model: "queens_pairwise",
    answer: 14_200,
    input: Input::Fixed(&[N as i32]),
    ours: Ours::Compiled(|_| count!(Pairwise)),
};

pub const FIRST_OF_100: Workload = Workload {
    name: "queens-100",
    task: "first solution of 100 queens",
    model: "queens_first",
    answer: 1,
    input: Input::Fixed(&[LARGE as i32]),
    ours: Ours::Compiled(|_| solve!(Large, |solver| solver.next().is_some_and(|found| is_peaceful(&found.q)).into())),
};

fn is_peaceful(q: &[u8]) -> bool {
    (0..q.len()).all(|i| (0..i).all(|j| ![0, i - j].contains(&q[i].abs_diff(q[j]).into())))
}
