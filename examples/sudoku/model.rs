//! The rules of sudoku.

use csp_dsl::csp;

/// Rows of digits, with 0 for a blank.
pub type Grid = [[u8; 9]; 9];

csp! {
    pub model Sudoku {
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

/// Arto Inkala's puzzle of 2012.
pub const INKALA: Grid = [
    [8, 0, 0, 0, 0, 0, 0, 0, 0],
    [0, 0, 3, 6, 0, 0, 0, 0, 0],
    [0, 7, 0, 0, 9, 0, 2, 0, 0],
    [0, 5, 0, 0, 0, 7, 0, 0, 0],
    [0, 0, 0, 0, 4, 5, 7, 0, 0],
    [0, 0, 0, 1, 0, 0, 0, 3, 0],
    [0, 0, 1, 0, 0, 0, 0, 6, 8],
    [0, 0, 8, 5, 0, 0, 0, 1, 0],
    [0, 9, 0, 0, 0, 0, 4, 0, 0],
];
