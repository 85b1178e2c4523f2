//! Colours a graph from a DIMACS file with the fewest colours. Its size is not known in advance, so it uses the builder.

#[path = "../common/cli.rs"]
mod cli;
mod graph;
#[path = "../common/input.rs"]
mod input;

use std::error::Error;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use csp_dsl::builder::{BuildError, Builder, CompiledModel};
use csp_dsl::{Limit, Step};

use graph::Graph;

const USAGE: &str = "\
Usage: graph_coloring [--limit SECONDS] [FILE]

Finds the fewest colours for the DIMACS graph in FILE (- for standard input), or else for a built-in one.
  --limit SECONDS   when to stop and print the best so far (default 60)";

/// Five vertices in a ring, and one joined to them all.
const WHEEL: &str = "p edge 6 10\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\ne 6 1\ne 6 2\ne 6 3\ne 6 4\ne 6 5";

/// Can the graph be coloured with so many colours?
fn model(graph: &Graph, clique: &[usize], colors: usize) -> Result<CompiledModel, BuildError> {
    let model = Builder::new("Coloring");
    let color = model.ints("color", graph.0.len(), 0..colors);
    for (a, b) in graph.edges() {
        model.require(color[a].ne(color[b]));
    }
    // Colours can swap names, so the clique may as well take the first ones.
    for (position, &vertex) in clique.iter().enumerate() {
        model.require(color[vertex].eq(position));
    }
    model.build()
}

/// What is known: a colouring, and that none has fewer than `at_least` colours.
struct Bounds {
    best: Vec<usize>,
    at_least: usize,
}

impl Bounds {
    fn at_most(&self) -> usize {
        self.best.iter().max().map_or(0, |last| last + 1)
    }
}

/// Closes in from both sides by turns. Either may be by far the easier: few colours prune hard, and many leave slack.
fn fewest_colors(graph: &Graph, limit: Limit<'_>) -> Result<Bounds, Box<dyn Error>> {
    let clique = graph.greedy_clique();
    let mut bounds = Bounds { best: graph.greedy_coloring(), at_least: clique.len() };
    while bounds.at_least < bounds.at_most() && !limit.is_reached() {
        let mut targets = vec![bounds.at_least, bounds.at_most() - 1];
        targets.dedup();
        let models = targets.iter().map(|&colors| model(graph, &clique, colors)).collect::<Result<Vec<_>, _>>()?;
        let mut solvers = models.iter().map(CompiledModel::solver).collect::<Result<Vec<_>, _>>()?;
        for side in (0..targets.len()).cycle().take_while(|_| !limit.is_reached()) {
            match solvers[side].step(10_000) {
                Step::Paused => continue,
                Step::Found(solution) => {
                    bounds.best = solution.as_slice().iter().map(|&color| color as usize).collect()
                }
                Step::Done if solvers[side].is_complete() => bounds.at_least = targets[side] + 1,
                Step::Done => return Err(csp_dsl::Error::Internal.into()),
            }
            break;
        }
    }
    Ok(bounds)
}

fn report(graph: &Graph, limit: Limit<'_>, out: &mut dyn Write) -> cli::Outcome {
    let bounds = fewest_colors(graph, limit)?;
    writeln!(out, "{} vertices, {} edges", graph.0.len(), graph.edges().count())?;
    for color in 0..bounds.at_most() {
        let members = (0..graph.0.len()).filter(|&vertex| bounds.best[vertex] == color);
        writeln!(out, "colour {}:{}", color + 1, members.map(|vertex| format!(" {}", vertex + 1)).collect::<String>())?;
    }
    match (bounds.at_most(), bounds.at_least) {
        (colors, at_least) if colors <= at_least => writeln!(out, "Fewest colours: {colors}, proven.")?,
        (colors, at_least) => {
            writeln!(out, "Best so far: {colors} colours, unproven; at least {at_least} are needed.")?
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    let parse = |args: &mut pico_args::Arguments| {
        Ok((args.opt_value_from_str("--limit")?.unwrap_or(60.0), args.opt_free_from_str::<PathBuf>()?))
    };
    cli::run(USAGE, parse, |(seconds, file), out| {
        let time = Duration::try_from_secs_f64(seconds).map_err(|error| format!("--limit: {error}"))?;
        let parse = |text: &str| Graph::parse(text, |warning| _ = writeln!(std::io::stderr(), "warning: {warning}"));
        let graph = file.map_or_else(|| parse(WHEEL), |file| input::read(&file, parse))?;
        report(&graph, Limit::new().time(time), out)
    })
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicBool;

    use super::*;

    fn last_line(text: &str, limit: Limit<'_>) -> String {
        let mut out = Vec::new();
        report(&Graph::parse(text, drop).unwrap(), limit, &mut out).unwrap();
        String::from_utf8(out).unwrap().lines().last().unwrap().to_owned()
    }

    #[test]
    fn an_odd_wheel_needs_four_colors() {
        assert_eq!(last_line(WHEEL, Limit::new()), "Fewest colours: 4, proven.");
        assert_eq!(last_line("p edge 0 0", Limit::new()), "Fewest colours: 0, proven.");
    }

    #[test]
    fn a_stopped_search_is_unproven() {
        let line = last_line(WHEEL, Limit::new().cancel(&AtomicBool::new(true)));
        assert_eq!(line, "Best so far: 4 colours, unproven; at least 3 are needed.");
    }

    #[test]
    fn random_graphs_need_as_many_colors_as_brute_force_says() {
        const N: u32 = 7;
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..40 {
            let pairs = (1..=N).flat_map(|a| (1..a).map(move |b| format!("e {a} {b}\n")));
            let edges: String = pairs.filter(|_| random.bool()).collect();
            let graph = Graph::parse(&format!("p edge {N} 0\n{edges}"), drop).unwrap();
            let is_proper = |color: &dyn Fn(usize) -> usize| graph.edges().all(|(a, b)| color(a) != color(b));
            let suffice = |&k: &usize| (0..k.pow(N)).any(|code| is_proper(&|vertex| code / k.pow(vertex as u32) % k));
            let (fewest, bounds) = ((1..).find(suffice).unwrap(), fewest_colors(&graph, Limit::new()).unwrap());
            assert_eq!((bounds.at_least, bounds.at_most()), (fewest, fewest));
            assert!(is_proper(&|vertex| bounds.best[vertex]));
        }
    }
}
