//! Completions of a Latin square with random holes. Data: the order, then the cells, with 0 for a hole.

use std::array;

use csp_dsl::csp;
use fastrand::Rng;

use crate::instance::Data;
use crate::protocol::Outcome;
use crate::workload::{Input, Ours, Workload, integers};

csp! {
    const N: usize = 20;

    model Quasigroup {
        given clues: [[u8; N]; N] in 0..=N;
        var cell: [[u8; N]; N] in 1..=N;
        for i in 0..N {
            all_different(cell[i]);
            all_different(for row in 0..N { cell[row][i] });
            for j in 0..N {
                if clues[i][j] != 0 { cell[i][j] == clues[i][j]; }
            }
        }
    }
}

pub const WORKLOAD: Workload = Workload {
    name: "quasigroup",
    task: "count completions of order 20",
    model: "quasigroup",
    answer: 571,
    input: Input::Made(|| vec![instance()]),
    ours: Ours::Compiled(solve),
};

const HOLES: usize = 162;

fn solve(mut data: Data) -> Outcome {
    assert_eq!(data.size(), N);
    count!(Quasigroup { clues: array::from_fn(|_| array::from_fn(|_| data.size() as u8)) })
}

/// A cyclic square with its rows, columns and symbols shuffled.
fn instance() -> Vec<i32> {
    let mut rng = Rng::with_seed(1);
    let [rows, columns, symbols, places] = [N, N, N, N * N].map(|length| {
        let mut order: Vec<usize> = (0..length).collect();
        rng.shuffle(&mut order);
        order
    });
    let cell = |k: usize| if places[k] < HOLES { 0 } else { symbols[(rows[k / N] + columns[k % N]) % N] + 1 };
    integers(&[vec![N], (0..N * N).map(cell).collect()].concat())
}
