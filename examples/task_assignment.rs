//! Assigns tasks to processors at the least cost, so that all are done by a deadline.

#[path = "common/cli.rs"]
mod cli;

use std::io::Write;
use std::process::ExitCode;

use csp_dsl::csp;

const USAGE: &str = "\
Usage: task_assignment [DEADLINE]

Finds the cheapest way to run six tasks on three processors within DEADLINE ticks (default 11).";

const TASK_NAMES: [&str; TASKS] = ["filter", "log", "audit", "pack", "render", "io"];
const PROCESSOR_NAMES: [&str; PROCESSORS] = ["big", "little", "dsp"];

csp! {
    const TASKS: usize = 6;
    const PROCESSORS: usize = 3;
    const LENGTH: [u8; TASKS] = [6, 3, 5, 4, 7, 2];
    /// What a tick costs on each processor.
    const RATE: [u8; PROCESSORS] = [3, 1, 2];

    model Plan {
        given deadline: u32;
        /// The processor of each task.
        var on: [usize; TASKS] in 0..PROCESSORS;

        for p in 0..PROCESSORS {
            (0..TASKS).filter(|&t| on[t] == p).map(|t| LENGTH[t]).sum() <= deadline;
        }
        on[0] != on[2]; // The audit checks the filter, so one fault must not hit both.
        on[1] == on[5]; // The log and io share a buffer.
        on[4] != 1; // Rendering needs floating point.

        minimize (0..TASKS).map(|t| LENGTH[t] * RATE[on[t]]).sum();
    }
}

fn report(deadline: u32, out: &mut dyn Write) -> cli::Outcome {
    // Each plan is cheaper than the one before, so a caller short of time may stop at any of them.
    let plans: Vec<_> = Plan { deadline }.solver()?.collect();
    let Some(best) = plans.last() else {
        writeln!(out, "No plan meets a deadline of {deadline}.")?;
        return Ok(ExitCode::FAILURE);
    };
    for (p, processor) in PROCESSOR_NAMES.into_iter().enumerate() {
        let bar = |t: usize| format!("[{:─^width$}]", TASK_NAMES[t], width = 3 * usize::from(LENGTH[t]) - 2);
        let bars: String = (0..TASKS).filter(|&t| best.on[t] == p).map(bar).collect();
        writeln!(out, "{processor:<7}{} a tick │{bars}", RATE[p])?;
    }
    let costs: Vec<_> = plans.iter().map(|plan| plan.objective().to_string()).collect();
    writeln!(out, "\nCost within {deadline} ticks: {} (proven least)", costs.join(" → "))?;
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    cli::run(USAGE, |args| Ok(args.opt_free_from_str()?.unwrap_or(11)), report)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The cost of every valid plan.
    fn brute_force(deadline: u32) -> Vec<i64> {
        let plans = (0..3_usize.pow(6)).map(|code| [1, 3, 9, 27, 81, 243].map(|unit| code / unit % 3));
        let load = |on: [usize; 6], p| (0..6).filter(|&t| on[t] == p).map(|t| u32::from(LENGTH[t])).sum::<u32>();
        plans
            .filter(|&on| (0..3).all(|p| load(on, p) <= deadline) && on[0] != on[2] && on[1] == on[5] && on[4] != 1)
            .map(|on| (0..3).map(|p| i64::from(load(on, p)) * i64::from(RATE[p])).sum())
            .collect()
    }

    #[test]
    fn optima_and_counts_match_brute_force() {
        for deadline in 0..30 {
            let (plan, costs) = (Plan { deadline }, brute_force(deadline));
            assert_eq!(plan.solve().ok().map(|best| best.objective()), costs.iter().copied().min());
            assert_eq!(plan.count(), Ok(costs.len() as u64));
        }
    }
}
