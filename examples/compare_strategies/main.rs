//! Races the textbook heuristics and levels of inference to the first solution of a sudoku, a map and a board.

#[path = "../circuit_board/model.rs"]
mod board;
#[path = "../common/cli.rs"]
mod cli;
mod map;
#[path = "../sudoku/model.rs"]
mod sudoku;

use std::io::Write;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use csp_dsl::strategy::{
    Backtracking, Declaration, DomWdeg, ForwardChecking, Inference, LeastConstraining, Mac, Mrv, MrvDegree, NoRestarts,
    Search, WithoutAc3,
};
use csp_dsl::{Error, Limit, Model, Solver, Step, Strategy};
use indicatif::{ProgressBar, ProgressStyle};

use board::Board;

const USAGE: &str = "\
Usage: compare_strategies [--limit SECONDS]

Prints the nodes and the time that each strategy takes to a first solution.
  --limit SECONDS   when to stop a run (default 1)";

const ORDERS: [&str; 5] = ["declaration", "MRV", "MRV, degree", "MRV, degree, LCV", "size / weight"];

/// One cell of the table.
struct Run<S> {
    /// `None` if the limit came first.
    solution: Option<S>,
    nodes: u64,
    time: Duration,
}

/// Searches in slices, between which a long run shows how much of its tree is behind it.
fn run<M: Model>(model: M, strategy: impl Search, limit: Duration) -> Result<Run<M::Solution>, Error> {
    const SLICE: Duration = Duration::from_millis(100);
    let mut solver = Solver::with(strategy);
    let (start, mut bar) = (Instant::now(), None);
    solver.load(model)?;
    let solution = loop {
        match solver.step_until(Limit::new().time(SLICE.min(limit.saturating_sub(start.elapsed())))) {
            Step::Found(solution) => break Some(solution),
            Step::Done => return Err(Error::Unsatisfiable),
            Step::Paused if start.elapsed() >= limit => break None,
            Step::Paused => {
                let bar = bar.get_or_insert_with(progress_bar);
                bar.set_message(format!("{} nodes", solver.stats().nodes));
                bar.set_position((solver.progress() * 1000.0) as u64);
            }
        }
    };
    Ok(Run { solution, nodes: solver.stats().nodes, time: start.elapsed() })
}

/// Drawn only on a terminal, and cleared when it is dropped.
fn progress_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:40} {percent}% of the tree, {msg}");
    ProgressBar::new(1000).with_style(style.expect("the template is valid"))
}

/// A run for each of [`ORDERS`]. A strategy is a type, so they are spelled out rather than looped over.
fn column<M: Model>(
    model: M,
    inference: impl Inference + Copy,
    limit: Duration,
) -> Result<[Run<M::Solution>; 5], Error> {
    let base = Strategy::new().inference(inference).restarts(NoRestarts);
    Ok([
        run(model, base.variables(Declaration), limit)?,
        run(model, base.variables(Mrv), limit)?,
        run(model, base.variables(MrvDegree), limit)?,
        run(model, base.variables(MrvDegree).values(LeastConstraining), limit)?,
        run(model, base.variables(DomWdeg), limit)?,
    ])
}

fn columns<M: Model>(model: M, limit: Duration) -> Result<[[Run<M::Solution>; 5]; 3], Error> {
    Ok([
        column(model, WithoutAc3(Backtracking), limit)?,
        column(model, WithoutAc3(ForwardChecking), limit)?,
        column(model, Mac, limit)?,
    ])
}

fn table(title: &str, model: impl Model, limit: Duration, out: &mut dyn Write) -> cli::Outcome {
    writeln!(out, "{title:<18}{:>23}{:>23}{:>23}", "backtracking", "forward checking", "MAC")?;
    writeln!(out, "{:<18}{}", "", format!("{:>12}{:>11}", "nodes", "ms").repeat(3))?;
    let columns = columns(model, limit)?;
    for (row, order) in ORDERS.into_iter().enumerate() {
        let cells = columns.each_ref().map(|column| match &column[row] {
            Run { solution: Some(_), nodes, time } => format!("{nodes:>12}{:>11.3}", time.as_secs_f64() * 1000.0),
            Run { nodes, .. } => format!("{:>12}{:>11}", format!(">{nodes}"), "stopped"),
        });
        writeln!(out, "  {order:<16}{}", cells.concat())?;
    }
    writeln!(out)?;
    Ok(ExitCode::SUCCESS)
}

fn board() -> Board {
    let parts = [[2, 1, 1, 2, 1], [10, 1, 4, 5, 6], [3, 3, 4, 2, 0], [6, 1, 3, 1, 3], [3, 2, 2, 2, 1], [4, 3, 5, 1, 0]];
    Board::new([10, 10], &parts).expect("the model has room for six parts")
}

fn report(limit: Duration, out: &mut dyn Write) -> cli::Outcome {
    table("Sudoku", sudoku::Sudoku { clues: sudoku::INKALA }, limit, out)?;
    table("Map of the USA", map::States, limit, out)?;
    table("Circuit board", board(), limit, out)
}

fn seconds(text: &str) -> Result<Duration, Box<dyn std::error::Error>> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

fn main() -> ExitCode {
    cli::run(USAGE, |args| Ok(args.opt_value_from_fn("--limit", seconds)?.unwrap_or(Duration::from_secs(1))), report)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_strategy_restores_a_blanked_row() {
        let grid = std::array::from_fn(|row| std::array::from_fn(|k| ((row * 3 + row / 3 + k) % 9 + 1) as u8));
        let mut clues = grid;
        clues[4] = [0; 9];
        for run in columns(sudoku::Sudoku { clues }, Duration::MAX).unwrap().as_flattened() {
            assert_eq!(run.solution.map(|solution| solution.grid), Some(grid));
        }
    }

    #[test]
    fn more_inference_visits_fewer_nodes_in_a_fixed_order() {
        let board = Board::new([5, 5], &[[3, 1, 1, 4, 0], [2, 1, 2, 2, -1], [2, 2, 1, 3, 1]]).unwrap();
        let [none, forward, mac] = columns(board, Duration::MAX).unwrap().map(|[declaration, ..]| declaration.nodes);
        assert!(none >= forward && forward >= mac && none > mac, "{none}, {forward}, {mac}");
    }

    #[test]
    fn a_run_stops_at_its_limit() {
        assert!(columns(map::States, Duration::ZERO).unwrap().as_flattened().iter().all(|run| run.solution.is_none()));
    }
}
