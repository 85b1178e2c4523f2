//! Solves sudokus, and says whether each has no, one or many solutions.

#[path = "../common/cli.rs"]
mod cli;
#[path = "../common/input.rs"]
mod input;
mod line;
mod model;
mod read;
mod text;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use csp_dsl::Error;

use model::{Grid, INKALA, Sudoku};
use read::Puzzle;

const USAGE: &str = "\
Usage: sudoku [FILE]

Solves the puzzles in FILE (- for standard input), or else a built-in one. Exits with 1 if any has no solution.
A puzzle is one line of 81 cells or 9 lines of 9, with 0 . _ - x * ? or an empty CSV cell for a blank.
Frames, titles, headers, a solution or rating after a puzzle's line, and comments after # or // are skipped.";

const VERDICTS: [&str; 3] = ["no solution", "one solution", "many solutions"];

/// Two solutions are enough to tell "one" from "many".
fn solutions(clues: Grid) -> Result<Vec<Grid>, Error> {
    Ok(Sudoku { clues }.solver()?.take(2).map(|solution| solution.grid).collect())
}

fn show_one(clues: Grid, out: &mut dyn Write) -> cli::Outcome {
    let solutions = solutions(clues)?;
    let frames: Vec<_> = [clues].iter().chain(&solutions).map(text::framed).collect();
    for line in 0..frames[0].len() {
        writeln!(out, "{}", frames.iter().map(|frame| &*frame[line]).collect::<Vec<_>>().join("   "))?;
    }
    writeln!(out, "The puzzle has {}.", VERDICTS[solutions.len()])?;
    Ok(if solutions.is_empty() { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

fn show_many(puzzles: &[Puzzle], out: &mut dyn Write) -> cli::Outcome {
    let (start, mut tally) = (Instant::now(), [0; 3]);
    for &Puzzle { line, clues } in puzzles {
        let solutions = solutions(clues)?;
        tally[solutions.len()] += 1;
        let grid = text::one_line(solutions.first().unwrap_or(&clues));
        writeln!(out, "{grid}  # line {line}: {}", VERDICTS[solutions.len()])?;
    }
    let ([none, one, many], count, time) = (tally, puzzles.len(), start.elapsed());
    writeln!(out, "# {count} puzzles in {time:.1?}: {one} with one solution, {many} with many, {none} with none")?;
    Ok(if none > 0 { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

fn report(file: Option<PathBuf>, out: &mut dyn Write) -> cli::Outcome {
    let Some(file) = file else {
        writeln!(out, "A built-in puzzle. For your own, name a file, or - for standard input.")?;
        return show_one(INKALA, out);
    };
    match &input::read(&file, read::parse)?[..] {
        [puzzle] => show_one(puzzle.clues, out),
        puzzles => show_many(puzzles, out),
    }
}

fn main() -> ExitCode {
    cli::run(USAGE, |args| args.opt_free_from_str(), report)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_built_in_puzzle_has_only_its_published_solution() {
        let published = "812753649943682175675491283154237896369845721287169534521974368438526917796318452";
        assert_eq!(solutions(INKALA).unwrap().iter().map(text::one_line).collect::<Vec<_>>(), [published]);
    }

    #[test]
    fn each_puzzle_gets_its_verdict() {
        let input = format!("{}\n{:.<81}\n{:.<81}", text::one_line(&INKALA), "55", "123");
        let mut out = Vec::new();
        assert_eq!(show_many(&read::parse(&input).unwrap(), &mut out).unwrap(), ExitCode::FAILURE);
        let out = String::from_utf8(out).unwrap();
        for verdict in ["line 1: one solution", "line 2: no solution", "line 3: many solutions"] {
            assert!(out.contains(verdict), "{out}");
        }
    }
}
