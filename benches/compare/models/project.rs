//! The shortest schedule of a random project with shared resources.
//!
//! Data: tasks, resources, their common capacity, the durations, each resource's demands, then the precedences.

use fastrand::Rng;

use crate::instance::Data;
use crate::workload::{Goal, Input, Ours, Workload};

pub const WORKLOAD: Workload = Workload {
    name: "project",
    task: "shortest schedule of 14 tasks, `cumulative`",
    model: "project",
    answer: 38,
    input: Input::Made(|| vec![instance()]),
    ours: Ours::Generated(Goal::Optimum, block),
};

const TASKS: i32 = 14;
const RESOURCES: i32 = 2;
const CAPACITY: i32 = 10;

fn instance() -> Vec<i32> {
    let mut rng = Rng::with_seed(1);
    let mut data = vec![TASKS, RESOURCES, CAPACITY];
    data.extend((0..TASKS).map(|_| rng.i32(1..=9)));
    data.extend((0..TASKS * RESOURCES).map(|_| rng.i32(1..=7)));
    // Three tasks can start at once, and each of the others waits for an earlier one.
    data.extend((3..TASKS).flat_map(|task| [rng.i32(0..task), task]));
    data
}

fn block(mut data: Data) -> String {
    let (tasks, resources, capacity) = (data.size(), data.size(), data.size());
    let duration = data.list(tasks);
    let demand: Vec<&[i32]> = (0..resources).map(|_| data.list(tasks)).collect();
    let before: Vec<(i32, i32)> = data.remaining_pairs().iter().map(|&pair| pair.into()).collect();
    let (horizon, precedences) = (duration.iter().sum::<i32>(), before.len());
    format!(
        "
        const N: usize = {tasks};
        const DURATION: [u8; N] = {duration:?};
        const DEMAND: [[u8; N]; {resources}] = {demand:?};
        const BEFORE: [(usize, usize); {precedences}] = {before:?};

        model Instance {{
            var start: [u16; N] in 0..={horizon};
            for (a, b) in BEFORE {{ start[a] + DURATION[a] <= start[b]; }}
            for r in 0..{resources} {{ cumulative(start, DURATION, DEMAND[r], {capacity}); }}
            minimize max(for t in 0..N {{ start[t] + DURATION[t] }});
        }}"
    )
}
