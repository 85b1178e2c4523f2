//! Time and memory of large models, at a tenth of their size and at all of it. An argument selects those whose names contain it.

mod jobs;

use std::error::Error;
use std::process::{Command, ExitCode};
use std::time::Instant;
use std::{env, fs};

use csp_dsl::builder::Builder;

use self::jobs::{JOBS, Job};

const WORKER_FLAG: &str = "--worker";

/// The most memory that this process has held, where the system tells.
fn peak_megabytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"))?;
    Some(kibibytes.trim().parse::<f64>().ok()? * 1024.0 / 1e6)
}

/// The median of three runs, by time.
fn measure(job: usize, size: usize) -> Result<[f64; 2], Box<dyn Error>> {
    let mut runs = [run(job, size)?, run(job, size)?, run(job, size)?];
    runs.sort_by(|a, b| a[0].total_cmp(&b[0]));
    Ok(runs[1])
}

/// Seconds and megabytes of a job, in a process of its own.
fn run(job: usize, size: usize) -> Result<[f64; 2], Box<dyn Error>> {
    let output = Command::new(env::current_exe()?).args([WORKER_FLAG, &job.to_string(), &size.to_string()]).output()?;
    let figures = String::from_utf8(output.stdout)?;
    let (seconds, megabytes) = figures.trim().split_once(' ').ok_or(String::from_utf8(output.stderr)?)?;
    Ok([seconds.parse()?, megabytes.parse()?])
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let arguments = Vec::from_iter(env::args().skip(1).filter(|argument| argument != "--bench"));
    if let [flag, job, size] = &arguments[..]
        && flag == WORKER_FLAG
    {
        let began = Instant::now();
        (JOBS[job.parse::<usize>()?].run)(&Builder::new("Large"), size.parse()?);
        println!("{} {}", began.elapsed().as_secs_f64(), peak_megabytes().unwrap_or(f64::NAN));
        return Ok(ExitCode::SUCCESS);
    }
    println!("| model | size | time | memory | at a tenth of the size |\n|---|--:|--:|--:|--:|");
    let mut code = ExitCode::SUCCESS;
    for (job, &Job { name, size, targets, .. }) in JOBS.iter().enumerate() {
        if arguments.iter().all(|part| name.contains(part)) {
            let ([tenth, less], [seconds, megabytes]) = (measure(job, size / 10)?, measure(job, size)?);
            println!("| {name} | {size} | {seconds:.2} s | {megabytes:.0} MB | {tenth:.3} s, {less:.0} MB |");
            code = if seconds > targets[0] || megabytes > targets[1] { ExitCode::FAILURE } else { code };
        }
    }
    Ok(code)
}
