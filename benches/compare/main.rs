//! Times `csp-dsl` beside other solvers: `cargo bench --bench compare -- --help`.

#[macro_use]
#[path = "../support/goals.rs"]
mod goals;
#[path = "../support/instance.rs"]
mod instance;
#[path = "../support/protocol.rs"]
mod protocol;
#[path = "../support/scratch.rs"]
mod scratch;

mod chart;
mod gecode;
mod models;
mod options;
mod ours;
mod process;
mod race;
mod table;
mod workload;

use std::process::ExitCode;
use std::{env, fs};

use gecode::Gecode;
use options::{Mode, Options};
use race::Race;
use scratch::Result;
use workload::{Loaded, Workload};

fn main() -> ExitCode {
    scratch::bench_main(|| {
        let arguments: Vec<String> = env::args().skip(1).filter(|argument| argument != "--bench").collect();
        match &arguments[..] {
            [flag, name, seconds] if flag == ours::WORKER_FLAG => ours::work(name, seconds),
            _ => run(&Options::parse(arguments)?),
        }
    })
}

fn run(options: &Options) -> Result<()> {
    match options.mode {
        Mode::Help => print!("{}", options::USAGE),
        Mode::Once => load(options)?.iter().try_for_each(|loaded| ours::run_once(loaded, options.data.as_deref()))?,
        Mode::Tune => Gecode::build()?.tune(&load(options)?)?,
        Mode::Compare => compare(options)?,
    }
    Ok(())
}

/// The chosen workloads whose files are there.
fn load(options: &Options) -> Result<Vec<Loaded>> {
    let chosen: Vec<&Workload> = models::all().filter(|workload| options.selects(workload.name)).collect();
    if chosen.is_empty() {
        let names: Vec<&str> = models::all().map(|workload| workload.name).collect();
        return Err(format!("no workload matches; there are: {}", names.join(" ")).into());
    }
    chosen.into_iter().filter_map(|workload| workload.load(options.data.as_deref()).transpose()).collect()
}

fn compare(options: &Options) -> Result<()> {
    let workloads = load(options)?;
    let race = Race::prepare(options)?;
    let rows: Vec<race::Row> = workloads.iter().map(|loaded| race.run(loaded)).collect();
    print!("{}", table::markdown(&rows));
    let faults: Vec<String> = rows.iter().flat_map(race::Row::faults).collect();
    if !faults.is_empty() {
        return Err(faults.join("\nerror: ").into());
    }
    if let Some(path) = &options.chart {
        fs::write(path, chart::svg(&rows)?).map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    }
    Ok(())
}
