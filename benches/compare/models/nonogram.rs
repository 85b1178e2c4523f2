//! The nonogram of a random picture, with an automaton for each clue.
//!
//! Data: the size, then for each row and each column its number of transitions, those, and two accepting states.

use std::array;

use fastrand::Rng;

use crate::instance::Data;
use crate::workload::{Goal, Input, Ours, Workload};

pub const WORKLOAD: Workload = Workload {
    name: "nonogram",
    task: "count solutions, 25×25, `regular`",
    model: "nonogram",
    answer: 4,
    input: Input::Made(|| vec![instance()]),
    ours: Ours::Generated(Goal::Count, block),
};

const SIZE: usize = 25;

fn instance() -> Vec<i32> {
    let mut rng = Rng::with_seed(1);
    let rows: [[bool; SIZE]; SIZE] = array::from_fn(|_| array::from_fn(|_| rng.bool()));
    let columns = array::from_fn(|column| rows.map(|row| row[column]));
    [SIZE as i32].into_iter().chain([rows, columns].as_flattened().iter().flat_map(automaton)).collect()
}

/// Accepts the lines that have the same runs as this one. A state counts the cells matched of the shortest such line.
fn automaton(line: &[bool; SIZE]) -> Vec<i32> {
    let runs = line.split(|filled| !filled).filter(|run| !run.is_empty());
    let mut transitions = vec![[0, 0, 0]];
    let mut state = 0;
    for run in runs {
        let end = state + run.len() as i32;
        transitions.extend((state..end).map(|from| [from, 1, from + 1]));
        state = end + 1;
        transitions.extend([[end, 0, state], [state, 0, state]]);
    }
    [&[transitions.len() as i32], transitions.as_flattened(), &[(state - 1).max(0), state]].concat()
}

fn block(mut data: Data) -> String {
    let size = data.size();
    let rows = (0..size).map(|row| format!("cell[{row}]"));
    let columns = (0..size).map(|column| format!("for row in 0..{size} {{ cell[row][{column}] }}"));
    let regular = |line: String| {
        let transitions: Vec<_> = (0..data.size()).map(|_| (data.size(), data.size(), data.size())).collect();
        format!("\n            regular({line}, {transitions:?}, 0, {:?});", data.list(2))
    };
    let clues: String = rows.chain(columns).map(regular).collect();
    format!(
        "
        model Instance {{
            var cell: [[u8; {size}]; {size}] in 0..=1;{clues}
        }}"
    )
}
