//! Lays out parts on a circuit board, by backtracking or by min-conflicts.

#[path = "../common/cli.rs"]
mod cli;
mod model;

use std::io::Write;
use std::process::ExitCode;

use csp_dsl::{Error, MinConflicts};
use pico_args::Arguments;

use model::{Board, BoardSolution, MAX_PARTS, MAX_SIDE, Part};

const USAGE: &str = "\
Usage: circuit_board [NAME | WIDTHxHEIGHT PART...] [--count | --min-conflicts SEED]

Lays out up to 12 parts on a board of up to 24x24, without turning them.
  NAME                   a built-in board: strip, tight (the default), hooks or shapes
  PART                   WIDTH,HEIGHT or, for one rectangle on another, WIDTH,HEIGHT,TOP_WIDTH,TOP_HEIGHT,TOP_SHIFT
  --count                count all layouts
  --min-conflicts SEED   use local search

Example: circuit_board 5x5 3,1,1,4,0 2,1,2,2,-1 2,2";

const BUILT_IN: [(&str, &str); 4] = [
    ("strip", "10x3 3,2 5,2 7,1 2,3"),
    ("tight", "10x10 4,4 5,5 3,3 2,4 4,2 6,1 4,1 1,9 2,5 2,2"),
    ("hooks", "5x5 3,1,1,4,0 2,1,2,2,-1 2,2,1,3,1"),
    ("shapes", "10x10 2,1,1,2,1 10,1,4,5,6 3,3,4,2,0 6,1,3,1,3 3,2,2,2,1 4,3,5,1,0"),
];

struct Options {
    count: bool,
    seed: Option<u64>,
    board: String,
}

fn options(args: &mut Arguments) -> Result<Options, pico_args::Error> {
    let count = args.contains("--count");
    let seed = args.opt_value_from_str("--min-conflicts")?;
    let words: Vec<String> = std::iter::from_fn(|| args.opt_free_from_str().transpose()).collect::<Result<_, _>>()?;
    Ok(Options { count, seed, board: if words.is_empty() { "tight".to_owned() } else { words.join(" ") } })
}

fn parse_board(text: &str) -> Result<Board, String> {
    let text = BUILT_IN.iter().find(|(name, _)| *name == text).map_or(text, |(_, board)| board);
    let (size, parts) = text.split_once(' ').unwrap_or((text, ""));
    let Some(&[width @ 1..=MAX_SIDE, height @ 1..=MAX_SIDE]) = numbers(size).as_deref() else {
        return Err(format!(
            "'{size}' is not a built-in board or a size from 1x1 to {MAX_SIDE}x{MAX_SIDE}; see --help"
        ));
    };
    let parts: Vec<Part> = parts.split_whitespace().map(parse_part).collect::<Result<_, _>>()?;
    Board::new([width, height], &parts).ok_or(format!("{} parts, but there is room for {MAX_PARTS}", parts.len()))
}

fn parse_part(text: &str) -> Result<Part, String> {
    let are_sides = |sides: &[i8]| sides.iter().all(|side| (1..=MAX_SIDE).contains(side));
    match numbers(text).unwrap_or_default()[..] {
        [w, h] if are_sides(&[w, h]) => Ok([w, h, 0, 0, 0]),
        [w, h, top_w, top_h, shift] if are_sides(&[w, h, top_w, top_h]) => Ok([w, h, top_w, top_h, shift]),
        _ => Err(format!("'{text}' is not a part such as 3,2 or 3,1,1,4,0 with sides from 1 to {MAX_SIDE}")),
    }
}

fn numbers(text: &str) -> Option<Vec<i8>> {
    text.split([',', 'x', '×']).map(|number| number.parse().ok()).collect()
}

/// The board from the top down, with a letter for each part.
fn draw(board: &Board, layout: &BoardSolution) -> String {
    let mut cells = vec![vec!['·'; board.width as usize]; board.height as usize];
    for (i, letter) in (0..MAX_PARTS).zip('A'..) {
        let (x, y) = (layout.x[i], layout.y[i]);
        let base = [x, y, board.part_width[i], board.part_height[i]];
        let top = [x + board.shift[i], y + board.part_height[i], board.top_width[i], board.top_height[i]];
        for [x, y, width, height] in [base, top].map(|rectangle| rectangle.map(|number| number as usize)) {
            cells[y..y + height].iter_mut().for_each(|row| row[x..x + width].fill(letter));
        }
    }
    let rule = "──".repeat(board.width as usize);
    let row = |row: &Vec<char>| format!("│{} │\n", row.iter().flat_map(|&cell| [' ', cell]).collect::<String>());
    format!("┌{rule}─┐\n{}└{rule}─┘", cells.iter().rev().map(row).collect::<String>())
}

fn report(options: Options, out: &mut dyn Write) -> cli::Outcome {
    let board = parse_board(&options.board)?;
    if options.count && options.seed.is_some() {
        return Err("min-conflicts cannot count layouts; leave out one of the two options".into());
    }
    if options.count {
        writeln!(out, "Layouts: {}", board.count()?)?;
        return Ok(ExitCode::SUCCESS);
    }
    let layout = match options.seed {
        Some(seed) => board.min_conflicts(MinConflicts::new().seed(seed).max_steps(200_000)),
        None => board.solve(),
    };
    match &layout {
        Ok(layout) => writeln!(out, "{}", draw(&board, layout))?,
        Err(Error::Unsatisfiable) => writeln!(out, "The parts do not fit.")?,
        Err(Error::GaveUp) => {
            writeln!(out, "Min-conflicts gave up. Another seed, or backtracking, may find a layout.")?
        }
        Err(error) => return Err(error.clone().into()),
    }
    Ok(if layout.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn main() -> ExitCode {
    cli::run(USAGE, options, report)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_built_in_boards_have_their_known_counts() {
        let counts = ["strip", "hooks", "shapes"].map(|name| parse_board(name).unwrap().count());
        assert_eq!(counts, [Ok(16), Ok(1), Ok(11)]);
    }

    #[test]
    fn both_searches_fill_the_tight_board() {
        let board = parse_board("tight").unwrap();
        // Other seeds succeed too, but some take seconds without optimisation.
        for layout in [board.solve(), board.min_conflicts(MinConflicts::new().seed(1))] {
            // A part that another overlapped would show fewer cells than its area.
            let drawing = draw(&board, &layout.unwrap());
            let areas: Vec<_> = ('A'..='J').map(|letter| drawing.matches(letter).count()).collect();
            assert_eq!(areas, [16, 25, 9, 8, 8, 6, 4, 9, 10, 4]);
        }
    }

    #[test]
    fn min_conflicts_gives_up_where_backtracking_proves_that_nothing_fits() {
        let board = parse_board("3x3 2,2 2,2").unwrap();
        assert_eq!(board.solve(), Err(Error::Unsatisfiable));
        assert_eq!(board.min_conflicts(MinConflicts::new().max_steps(50)), Err(Error::GaveUp));
    }

    #[test]
    fn errors_quote_the_argument() {
        for (text, cause) in [("big", "'big'"), ("0x3", "'0x3'"), ("4x4 2,0", "'2,0'"), ("4x4 1,1,1", "'1,1,1'")] {
            assert!(parse_board(text).err().unwrap().contains(cause));
        }
        assert!(parse_board(&format!("9x9{}", " 1,1".repeat(13))).err().unwrap().contains("13 parts"));
    }
}
