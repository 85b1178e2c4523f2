//! The shortest tour of random points in a square. Data: cities, then the matrix of distances.

use fastrand::Rng;

use crate::instance::Data;
use crate::workload::{Goal, Input, Ours, Workload};

pub const WORKLOAD: Workload = Workload {
    name: "tsp",
    task: "shortest tour of 14 cities, `circuit`",
    model: "tsp",
    answer: 299,
    input: Input::Made(|| vec![instance()]),
    ours: Ours::Generated(Goal::Optimum, block),
};

const CITIES: i32 = 14;

fn instance() -> Vec<i32> {
    let mut rng = Rng::with_seed(1);
    let cities: Vec<(i32, i32)> = (0..CITIES).map(|_| (rng.i32(0..100), rng.i32(0..100))).collect();
    let distances =
        cities.iter().flat_map(|a| cities.iter().map(|b| ((a.0 - b.0).pow(2) + (a.1 - b.1).pow(2)).isqrt()));
    [CITIES].into_iter().chain(distances).collect()
}

fn block(mut data: Data) -> String {
    let cities = data.size();
    let distance: Vec<&[i32]> = (0..cities).map(|_| data.list(cities)).collect();
    format!(
        "
        const N: usize = {cities};
        const DISTANCE: [[u16; N]; N] = {distance:?};

        model Instance {{
            var next: [u8; N] in 0..N;
            circuit(next);
            minimize sum(for i in 0..N {{ DISTANCE[i][next[i]] }});
        }}"
    )
}
