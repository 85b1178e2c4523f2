//! Orders the steps of starting a device so that each follows those it needs. Unlike a graph search, a model can take
//! further rules, such as "straight after", and can list every order.

#[path = "common/cli.rs"]
mod cli;

use std::io::Write;
use std::process::ExitCode;

use csp_dsl::csp;

const USAGE: &str = "\
Usage: topological_sort [--all]

Orders the steps of starting a device.
  --all   print every valid order";

const NAMES: [&str; STEPS] = ["power", "clocks", "watchdog", "pins", "spi", "flash", "radio"];

csp! {
    const STEPS: usize = 7;

    model Startup {
        /// When each step is taken.
        var place: [u8; STEPS] in 0..STEPS;
        all_different(place);

        let [power, clocks, watchdog, pins, spi, flash, radio] = place;

        // A cycle among these is a compile error.
        power < clocks;
        power < pins;
        clocks < watchdog;
        clocks < spi;
        pins < spi;
        spi < flash;
        spi < radio;
    }
}

fn order(startup: StartupSolution) -> [&'static str; STEPS] {
    let mut order = NAMES;
    for (name, place) in NAMES.into_iter().zip(startup.place) {
        order[usize::from(place)] = name;
    }
    order
}

fn report(all: bool, out: &mut dyn Write) -> cli::Outcome {
    for startup in Startup.solver()?.take(if all { usize::MAX } else { 1 }) {
        writeln!(out, "{}", order(startup).join(" → "))?;
    }
    writeln!(out, "\n{} orders are valid.", Startup.count()?)?;
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    cli::run(USAGE, |args| Ok(args.contains("--all")), report)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    fn needs(step: &str) -> &'static [&'static str] {
        match step {
            "clocks" | "pins" => &["power"],
            "watchdog" => &["clocks"],
            "spi" => &["clocks", "pins"],
            "flash" | "radio" => &["spi"],
            _ => &[],
        }
    }

    fn completions(done: Vec<&'static str>) -> BTreeSet<Vec<&'static str>> {
        if done.len() == STEPS {
            return [done].into();
        }
        let is_ready = |step: &&str| !done.contains(step) && needs(step).iter().all(|need| done.contains(need));
        NAMES.into_iter().filter(is_ready).flat_map(|step| completions([&done[..], &[step]].concat())).collect()
    }

    #[test]
    fn the_orders_are_those_of_a_graph_search() {
        let mut orders: Vec<_> = Startup.solver().unwrap().map(order).collect();
        orders.sort_unstable();
        assert_eq!(Vec::from_iter(completions(Vec::new())), orders);
    }
}
