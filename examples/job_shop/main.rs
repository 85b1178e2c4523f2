//! The shortest schedule for a job shop from a file. Its size is not known in advance, so it uses the builder.

mod chart;
#[path = "../common/cli.rs"]
mod cli;
#[path = "../common/input.rs"]
mod input;
mod read;
mod shop;

use std::error::Error;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use csp_dsl::builder::{Builder, IntVar};
use csp_dsl::{Limit, Step};
use indicatif::ProgressBar;

use chart::Chart;
use shop::{Schedule, Shop};

const USAGE: &str = "\
Usage: job_shop [--limit SECONDS] [--instance NAME] [--svg PICTURE] [FILE]

Finds the shortest schedule for the job shop in FILE (- for standard input), or else for a built-in one.
The format is that of JSPLIB, of OR-Library or of Taillard.
  --instance NAME   which of several in the file: its name, or its number from 1
  --limit SECONDS   when to stop and print the best so far (default 60)
  --svg PICTURE     draws the schedule into this file";

const BUILT_IN: &str = "3 3\n0 4 1 2 2 3\n1 3 0 2 2 4\n2 2 0 3 1 5";

/// States the problem for schedules that end by `horizon`, and returns the start of each task.
fn model<'b>(model: &'b Builder, shop: &Shop, horizon: i64) -> Vec<Vec<IntVar<'b>>> {
    let start = model.int_grid("start", shop.jobs.len(), shop.machines, 0..=horizon);
    let mut ends = Vec::new();
    for (tasks, start) in shop.jobs.iter().zip(&start) {
        let end: Vec<_> = start.iter().zip(tasks).map(|(start, task)| start + task.duration).collect();
        for (end, next) in end.iter().zip(&start[1..]) {
            model.require(end.le(next));
        }
        ends.extend(end.last().copied());
    }
    for machine in 0..shop.machines {
        let tasks = shop.tasks(&start).filter(|(_, task, _)| task.machine == machine);
        let (starts, durations): (Vec<_>, Vec<_>) = tasks.map(|(_, task, start)| (start, task.duration)).unzip();
        model.require(model.no_overlap(starts, durations));
    }
    let makespan = model.max(ends);
    model.require(makespan.le(horizon));
    model.minimize(makespan);
    start
}

/// The best schedule by the limit, and whether it is proven shortest. `improved` hears of each better makespan.
fn shortest(shop: &Shop, limit: Limit<'_>, mut improved: impl FnMut(i64)) -> Result<(Schedule, bool), Box<dyn Error>> {
    let (mut best, builder) = (shop.greedy_schedule(), Builder::new("JobShop"));
    improved(shop.makespan(&best));
    let start = model(&builder, shop, shop.makespan(&best));
    let compiled = builder.build()?;
    let mut solver = compiled.solver()?;
    while let Step::Found(solution) = solver.step_until(limit) {
        best = start.iter().map(|job| job.iter().map(|&task| solution[task]).collect()).collect();
        improved(solution.objective());
    }
    Ok((best, solver.is_complete()))
}

fn verdict(makespan: i64, is_proven: bool) -> String {
    if is_proven {
        format!("Shortest makespan: {makespan}, proven.")
    } else {
        format!("Best so far: makespan {makespan}, unproven.")
    }
}

fn report(shop: &Shop, limit: Limit<'_>, picture: Option<PathBuf>, out: &mut dyn Write) -> cli::Outcome {
    let (spinner, began) = (ProgressBar::new_spinner(), Instant::now());
    spinner.enable_steady_tick(Duration::from_millis(100));
    let (schedule, is_proven) = shortest(shop, limit, |makespan| {
        let news = format!("makespan {makespan} after {:.2} s", began.elapsed().as_secs_f64());
        // Without a terminal, progress is a log.
        if spinner.is_hidden() { _ = writeln!(std::io::stderr(), "{news}") } else { spinner.set_message(news) }
    })?;
    spinner.finish_and_clear();

    for (job, starts) in schedule.iter().enumerate() {
        writeln!(out, "job {job} starts its tasks at {starts:?}")?;
    }
    let title = &verdict(shop.makespan(&schedule), is_proven);
    writeln!(out, "{title}")?;
    if let Some(path) = picture {
        let svg = Chart { shop, schedule: &schedule, title }.to_string();
        std::fs::write(&path, svg).map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    }
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    let parse = |args: &mut pico_args::Arguments| {
        let seconds = args.opt_value_from_str("--limit")?.unwrap_or(60.0);
        let instance: Option<String> = args.opt_value_from_str("--instance")?;
        Ok((seconds, instance, args.opt_value_from_str("--svg")?, args.opt_free_from_str::<PathBuf>()?))
    };
    cli::run(USAGE, parse, |(seconds, instance, picture, file), out| {
        let time = Duration::try_from_secs_f64(seconds).map_err(|error| format!("--limit: {error}"))?;
        let parse = |text: &str| read::parse(text, instance.as_deref());
        let shop = file.map_or_else(|| parse(BUILT_IN), |file| input::read(&file, parse))?;
        report(&shop, Limit::new().time(time), picture, out)
    })
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicBool;

    use super::*;

    fn is_valid(shop: &Shop, schedule: &Schedule) -> bool {
        let tasks: Vec<_> =
            shop.tasks(schedule).map(|(job, task, at)| (job, task.machine, at..at + task.duration)).collect();
        tasks.iter().enumerate().all(|(position, (job, machine, time))| {
            tasks[..position].iter().all(|(other_job, other_machine, other)| {
                let is_apart = machine != other_machine || time.clone().all(|instant| !other.contains(&instant));
                is_apart && (job != other_job || other.end <= time.start)
            })
        })
    }

    /// Tries every order in which the jobs can take their next step.
    fn brute_force(shop: &Shop, jobs: &[(usize, i64)], machines: &[i64]) -> i64 {
        let options = jobs.iter().enumerate().filter_map(|(job, &(step, free))| {
            let (task, mut jobs, mut machines) = (shop.jobs[job].get(step)?, jobs.to_vec(), machines.to_vec());
            machines[task.machine] = free.max(machines[task.machine]) + task.duration;
            jobs[job] = (step + 1, machines[task.machine]);
            Some(brute_force(shop, &jobs, &machines))
        });
        options.min().unwrap_or(*machines.iter().max().unwrap())
    }

    #[test]
    fn random_shops_take_as_long_as_brute_force_says() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20 {
            let mut job = || [(); 3].map(|()| format!("{} {}", random.u8(0..3), random.u8(1..30))).join(" ");
            let shop = read::parse(&format!("3 3\n{}\n{}\n{}", job(), job(), job()), None).unwrap();
            let (schedule, is_proven) = shortest(&shop, Limit::new(), drop).unwrap();
            assert!(is_proven && is_valid(&shop, &schedule));
            assert_eq!(shop.makespan(&schedule), brute_force(&shop, &[(0, 0); 3], &[0; 3]));
        }
    }

    #[test]
    fn tasks_may_take_no_time() {
        assert_eq!(
            shortest(&read::parse("1 1\n0 0", None).unwrap(), Limit::new(), drop).unwrap(),
            (vec![vec![0]], true)
        );
    }

    #[test]
    fn a_stopped_search_has_a_valid_but_unproven_schedule() {
        let shop = read::parse(BUILT_IN, None).unwrap();
        let (schedule, is_proven) = shortest(&shop, Limit::new().cancel(&AtomicBool::new(true)), drop).unwrap();
        assert!(!is_proven && is_valid(&shop, &schedule));
    }

    #[test]
    fn the_chart_has_a_bar_for_each_task() {
        let shop = read::parse("1 2\n1 3 0 6", None).unwrap();
        let svg = Chart { shop: &shop, schedule: &vec![vec![0, 3]], title: "" }.to_string();
        assert!(svg.contains(r#"<rect x="90.0" y="79" width="300.0""#), "{svg}");
        assert!(svg.contains(r#"<rect x="390.0" y="47" width="600.0""#), "{svg}");
    }
}
