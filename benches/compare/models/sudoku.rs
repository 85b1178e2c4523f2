//! Sudoku. Data: 81 cells, with 0 for a blank.

use std::array;

use csp_dsl::csp;

use crate::instance::Data;
use crate::protocol::Outcome;
use crate::scratch::Result;
use crate::workload::{Input, Instances, Ours, Workload};

csp! {
    model Sudoku {
        given clues: [[u8; 9]; 9] in 0..=9;
        var grid: [[u8; 9]; 9] in 1..=9;
        for i in 0..9 {
            all_different(grid[i]);
            all_different(for row in 0..9 { grid[row][i] });
            all_different(for k in 0..9 { grid[i / 3 * 3 + k / 3][i % 3 * 3 + k % 3] });
            for j in 0..9 {
                if clues[i][j] != 0 { grid[i][j] == clues[i][j]; }
            }
        }
    }
}

pub const TOP95: Workload = Workload {
    name: "sudoku",
    task: "solve `top95.txt`, prove each unique",
    model: "sudoku",
    answer: 95,
    input: Input::File("sudoku/top95.txt", parse),
    ours: Ours::Compiled(solve),
};

fn solve(mut data: Data) -> Outcome {
    let clues = array::from_fn(|_| array::from_fn(|_| data.size() as u8));
    let outcome = count!(Sudoku { clues });
    // Otherwise two solutions of one puzzle could make up for none of another.
    Outcome { answer: (outcome.answer == 1).into(), ..outcome }
}

fn parse(text: &str) -> Result<Instances> {
    let cell = |symbol: char| if symbol == '.' { Some(0) } else { Some(symbol.to_digit(10)? as i32) };
    let puzzle = |line: &str| {
        let cells: Option<Vec<i32>> = line.chars().map(cell).collect();
        cells.filter(|cells| cells.len() == 81).ok_or(format!("`{line}` is not 81 digits and dots").into())
    };
    text.split_whitespace().map(puzzle).collect()
}
