//! Builds a time-triggered table for periodic tasks on one core, without pre-emption, and draws it.

#[path = "common/cli.rs"]
mod cli;

use std::io::Write;
use std::process::ExitCode;

use csp_dsl::csp;
use pico_args::Arguments;

const USAGE: &str = "\
Usage: schedule [COST COST]

Schedules two tasks with periods of 5 and 7 ticks. Their jobs take COST ticks each (default 2 and 4).";

csp! {
    const TASKS: usize = 2;
    const PERIOD: [usize; TASKS] = [5, 7];
    /// The least common multiple of the periods, after which the table repeats.
    const CYCLE: usize = 35;
    const MAX_JOBS: usize = CYCLE / PERIOD[0];

    model Table {
        given cost: [usize; TASKS] in 1..=CYCLE;
        /// Whether a task's jobs start exactly one period apart.
        given strict: bool;
        var start: [[usize; MAX_JOBS]; TASKS] in 0..CYCLE;

        for (task, period) in PERIOD.enumerate() {
            for job in 0..CYCLE / period {
                start[task][job] >= job * period;
                start[task][job] + cost[task] <= (job + 1) * period;
                if strict { start[task][job] == start[task][0] + job * period; }
            }
            for unused in CYCLE / period..MAX_JOBS { start[task][unused] == 0; }
        }
        no_overlap(
            for task in 0..TASKS { for job in 0..CYCLE / PERIOD[task] { start[task][job] } },
            for task in 0..TASKS { for _ in 0..CYCLE / PERIOD[task] { cost[task] } },
        );
    }
}

/// A row for each task, two characters a tick, with a mark where each period begins.
fn gantt_chart(cost: [usize; TASKS], table: TableSolution) -> String {
    let mut chart: String = (0..=CYCLE).step_by(5).map(|tick| format!("{tick:>10}")).collect();
    for (task, period) in PERIOD.into_iter().enumerate() {
        chart += &format!("\n{:<9}", format!("{} in {period}", cost[task]));
        for tick in 0..CYCLE {
            let start = table.start[task][tick / period];
            chart.push(if tick % period == 0 { '│' } else { ' ' });
            chart.push(if (start..start + cost[task]).contains(&tick) { '█' } else { '·' });
        }
        chart.push('│');
    }
    chart
}

fn report(cost: [usize; TASKS], out: &mut dyn Write) -> cli::Outcome {
    const ENOUGH: usize = 1000;
    for (strict, rule) in [(true, "strictly periodic starts"), (false, "each job anywhere in its period")] {
        // Short jobs leave room for a billion tables.
        let tables: Vec<_> = Table { cost, strict }.solver()?.take(ENOUGH).collect();
        writeln!(out, "Tables with {rule}: {}{}", tables.len(), if tables.len() == ENOUGH { " or more" } else { "" })?;
        if let Some(&table) = tables.first() {
            writeln!(out, "\n{}", gantt_chart(cost, table))?;
            return Ok(ExitCode::SUCCESS);
        }
    }
    Ok(ExitCode::FAILURE)
}

fn options(args: &mut Arguments) -> Result<[usize; TASKS], pico_args::Error> {
    Ok(match args.opt_free_from_str()? {
        Some(first) => [first, args.free_from_str()?],
        None => [2, 4],
    })
}

fn main() -> ExitCode {
    cli::run(USAGE, options, report)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strict_starts_allow_no_table_and_free_ones_twelve() {
        assert_eq!([true, false].map(|strict| Table { cost: [2, 4], strict }.count()), [Ok(0), Ok(12)]);
    }

    #[test]
    fn charts_show_every_job_in_full_and_never_two_at_once() {
        for table in (Table { cost: [2, 4], strict: false }).solver().unwrap() {
            let chart = gantt_chart([2, 4], table);
            let [_, fast, slow] = chart.lines().collect::<Vec<_>>()[..] else { panic!("{chart}") };
            assert_eq!([fast, slow].map(|row| row.matches('█').count()), [7 * 2, 5 * 4]);
            assert!(!fast.chars().zip(slow.chars()).any(|pair| pair == ('█', '█')), "{chart}");
        }
    }
}
