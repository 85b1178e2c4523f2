//! Random binary constraints near the phase transition, with a fixed number of constraints and of rows in each.
//!
//! Data: variables, values, then for each constraint its two variables, its number of rows, and the rows.

use fastrand::Rng;

use crate::instance::Data;
use crate::workload::{Goal, Input, Ours, Workload};

pub const WORKLOAD: Workload = Workload {
    name: "random-binary",
    task: "count, 5 seeds of 30 variables × 15 values",
    model: "random_binary",
    answer: 14,
    input: Input::Made(|| (1..=5).map(instance).collect()),
    ours: Ours::Generated(Goal::Count, block),
};

const VARIABLES: i32 = 30;
const VALUES: i32 = 15;
const CONSTRAINTS: usize = 130;
/// A few solutions are expected of each instance: 15^30 × (123/225)^130 ≈ 15.
const ROWS: usize = 123;

fn instance(seed: u64) -> Vec<i32> {
    let mut rng = Rng::with_seed(seed);
    let mut pick = |mut pairs: Vec<[i32; 2]>, count| {
        rng.shuffle(&mut pairs);
        pairs.truncate(count);
        pairs.sort_unstable();
        pairs
    };
    let scopes = (0..VARIABLES).flat_map(|a| (a + 1..VARIABLES).map(move |b| [a, b])).collect();
    let mut data = vec![VARIABLES, VALUES];
    for [a, b] in pick(scopes, CONSTRAINTS) {
        data.extend([a, b, ROWS as i32]);
        data.extend(pick((0..VALUES * VALUES).map(|k| [k / VALUES, k % VALUES]).collect(), ROWS).as_flattened());
    }
    data
}

fn block(mut data: Data) -> String {
    let (variables, values) = (data.size(), data.size());
    let table = |_| {
        let (a, b, rows) = (data.size(), data.size(), data.size());
        format!("\n            table([x[{a}], x[{b}]], {:?});", data.pairs(rows))
    };
    let tables: String = (0..CONSTRAINTS).map(table).collect();
    format!(
        "
        #[csp(allow_unsatisfiable)]
        model Instance {{
            var x: [u8; {variables}] in 0..{values};{tables}
        }}"
    )
}
