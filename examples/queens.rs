//! Places queens on a chessboard so that none attacks another.
//!
//! Arrays have their length at compile time, so the model has room for the largest board and a given says how much of
//! it is used.

#[path = "common/cli.rs"]
mod cli;

use std::io::Write;
use std::process::ExitCode;

use csp_dsl::{Error, csp};

const USAGE: &str = "\
Usage: queens [SIZE] [--count]

Places SIZE queens (1 to 32, default 8) on a board of that size, none attacking another.
  --count   count all placements instead; each queen past 12 takes about six times as long";

csp! {
    const MAX: usize = 32;

    model Queens {
        given size: u8 in 1..=MAX;
        /// Where the queen of each row stands.
        var column: [u8; MAX] in 0..MAX;

        for row in 0..MAX {
            if row < size {
                column[row] < size;
                for above in 0..row {
                    column[row] != column[above];
                    column[row].abs_diff(column[above]) != row - above;
                }
            } else {
                column[row] == 0;
            }
        }
    }
}

fn report((count, size): (bool, u8), out: &mut dyn Write) -> cli::Outcome {
    let queens = Queens { size };
    if count {
        writeln!(out, "Placements on {size}×{size}: {}", queens.count()?)?;
        return Ok(ExitCode::SUCCESS);
    }
    let placement = match queens.solve() {
        Err(Error::Unsatisfiable) => {
            writeln!(out, "{size} queens do not fit on {size}×{size}.")?;
            return Ok(ExitCode::FAILURE);
        }
        result => result?,
    };
    for &queen in &placement.column[..size.into()] {
        let squares: Vec<_> = (0..size).map(|column| if column == queen { "♛" } else { "·" }).collect();
        writeln!(out, "{}", squares.join(" "))?;
    }
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    cli::run(USAGE, |args| Ok((args.contains("--count"), args.opt_free_from_str()?.unwrap_or(8))), report)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_those_of_oeis_a000170() {
        for (size, count) in (1..).zip([1, 0, 0, 2, 10, 4, 40, 92]) {
            assert_eq!(Queens { size }.count(), Ok(count));
        }
    }

    #[test]
    fn no_queen_attacks_another_on_the_largest_board() {
        let column = Queens { size: 32 }.solve().unwrap().column;
        assert!((0..32).all(|a| (0..a).all(|b| ![0, a - b].contains(&column[a].abs_diff(column[b]).into()))));
    }
}
