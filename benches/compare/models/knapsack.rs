//! A random 0/1 knapsack with several limits. Data: items, their profits, then each limit and its weights.

use fastrand::Rng;

use crate::instance::Data;
use crate::workload::{Goal, Input, Ours, Workload};

pub const WORKLOAD: Workload = Workload {
    name: "knapsack",
    task: "best of 24 items under 3 limits",
    model: "knapsack",
    answer: 913,
    input: Input::Made(|| vec![instance()]),
    ours: Ours::Generated(Goal::Optimum, block),
};

const ITEMS: usize = 24;
const LIMITS: usize = 3;

fn instance() -> Vec<i32> {
    let mut rng = Rng::with_seed(1);
    let mut amounts = || -> Vec<i32> { (0..ITEMS).map(|_| rng.i32(10..100)).collect() };
    let mut data = [vec![ITEMS as i32], amounts()].concat();
    for _ in 0..LIMITS {
        let weights = amounts();
        data.push(weights.iter().sum::<i32>() / 2);
        data.extend(weights);
    }
    data
}

fn block(mut data: Data) -> String {
    let items = data.size();
    let profit = data.list(items);
    let (capacity, weight): (Vec<_>, Vec<_>) = (0..LIMITS).map(|_| (data.size(), data.list(items))).unzip();
    format!(
        "
        const N: usize = {items};
        const PROFIT: [u16; N] = {profit:?};
        const CAPACITY: [u16; {LIMITS}] = {capacity:?};
        const WEIGHT: [[u16; N]; {LIMITS}] = {weight:?};

        model Instance {{
            var take: [u8; N] in 0..=1;
            for k in 0..{LIMITS} {{
                sum(for i in 0..N {{ WEIGHT[k][i] * take[i] }}) <= CAPACITY[k];
            }}
            maximize sum(for i in 0..N {{ PROFIT[i] * take[i] }});
        }}"
    )
}
