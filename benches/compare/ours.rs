//! Runs a workload in `csp-dsl`.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::instance::{self, Data};
use crate::process::Process;
use crate::protocol::{self, Outcome};
use crate::scratch::{self, Result};
use crate::workload::{Goal, Instances, Loaded, Ours};

/// Makes the benchmark's own program a solver, so that it is pinned and timed like the others.
pub const WORKER_FLAG: &str = "--worker";

/// The process for a workload, built first if its model is generated.
pub fn process(loaded: &Loaded, seconds: &str) -> Result<Process> {
    let process = match &loaded.workload.ours {
        Ours::Compiled(_) => Process::new(env::current_exe()?).with(["--bench", WORKER_FLAG]),
        Ours::Generated(goal, block) => Process::new(build(loaded, goal, *block)?),
    };
    Ok(process.with([loaded.workload.name, seconds]))
}

/// The solver's side of the protocol, for a compiled model.
pub fn work(name: &str, seconds: &str) -> Result<()> {
    let workload = crate::models::all().find(|workload| workload.name == name);
    let Some(Ours::Compiled(solve)) = workload.map(|workload| &workload.ours) else {
        return Err(format!("no compiled workload is called {name}").into());
    };
    report(*solve, &instance::read_instances(), seconds.parse()?);
    Ok(())
}

/// Solves a workload exactly once, so that a profiler's counts repeat.
pub fn run_once(loaded: &Loaded, data: Option<&Path>) -> Result<()> {
    let name = loaded.workload.name;
    match &loaded.workload.ours {
        Ours::Compiled(solve) => {
            let program = env::current_exe()?;
            let data = data.map(|data| format!(" --data {}", data.display())).unwrap_or_default();
            println!("{name}: answer, nodes and seconds from {} --bench --once {name}{data}", program.display());
            report(*solve, &loaded.instances, 0.0);
        }
        Ours::Generated(goal, block) => {
            let program = build(loaded, goal, *block)?;
            println!("{name}: answer, nodes and seconds from {}", program.display());
            print!("{}", scratch::run(&mut Command::new(program))?);
        }
    }
    Ok(())
}

fn report(solve: fn(Data) -> Outcome, instances: &Instances, seconds: f64) {
    protocol::report(seconds, || instances.iter().map(|instance| solve(Data(instance))).sum());
}

/// Builds a program with one `csp!` block an instance. Without arguments it solves them once.
fn build(loaded: &Loaded, goal: &Goal, block: fn(Data) -> String) -> Result<PathBuf> {
    let support = Path::new(scratch::ROOT).join("benches/support");
    let (goals, protocol) = (support.join("goals.rs"), support.join("protocol.rs"));
    let goal = match goal {
        Goal::Count => "count",
        Goal::Optimum => "optimum",
    };
    let closure = |instance: &Vec<i32>| {
        format!(
            "    || {{\n        csp_dsl::csp! {{{}\n        }}\n        {goal}!(Instance)\n    }},\n",
            block(Data(instance))
        )
    };
    let closures: String = loaded.instances.iter().map(closure).collect();
    let main = format!(
        r#"#[macro_use]
#[path = {goals:?}]
mod goals;
#[path = {protocol:?}]
mod protocol;

const INSTANCES: &[fn() -> protocol::Outcome] = &[
{closures}];

fn main() {{
    let seconds = std::env::args().nth(2).map_or(0.0, |seconds| seconds.parse().expect("a number of seconds"));
    protocol::report(seconds, || INSTANCES.iter().map(|solve| solve()).sum());
}}
"#
    );
    let name = loaded.workload.name;
    scratch::build_release(&scratch::write_crate(name, &main)?, name)
}
