//! Grids as text.

use crate::model::Grid;

/// The lines of a grid in a frame.
pub fn framed(grid: &Grid) -> Vec<String> {
    let mut lines = vec!["┌───────┬───────┬───────┐".to_owned()];
    for (index, row) in grid.iter().enumerate() {
        if index == 3 || index == 6 {
            lines.push("├───────┼───────┼───────┤".to_owned());
        }
        let [a, b, c, d, e, f, g, h, i] = row.map(symbol);
        lines.push(format!("│ {a} {b} {c} │ {d} {e} {f} │ {g} {h} {i} │"));
    }
    lines.push("└───────┴───────┴───────┘".to_owned());
    lines
}

/// A grid as 81 characters.
pub fn one_line(grid: &Grid) -> String {
    grid.as_flattened().iter().copied().map(symbol).collect()
}

fn symbol(cell: u8) -> char {
    if cell == 0 { '.' } else { char::from(b'0' + cell) }
}
