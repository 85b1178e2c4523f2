//! Further solvers for the comparison: `peers SOLVER MODEL SECONDS`, by the protocol of `../support/protocol.rs`.

#[path = "../../support/instance.rs"]
mod instance;
#[path = "../../support/protocol.rs"]
mod protocol;

mod models;
mod problem;
mod single_purpose;
mod with_huub;
mod with_pumpkin;

use instance::Data;
use problem::Problem;
use protocol::Outcome;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [solver, model, seconds] = &arguments[..] else { return Err("usage: peers SOLVER MODEL SECONDS".into()) };
    let general = |solve: fn(&Problem) -> i64| {
        models::named(model).map(|state| Box::new(move |data: Data| solve(&state(data))) as Box<dyn Fn(Data) -> i64>)
    };
    let solve = match solver.as_str() {
        "huub" => general(with_huub::solve),
        "Pumpkin" => general(with_pumpkin::solve),
        "single-purpose" => single_purpose::named(model).map(|solve| Box::new(solve) as _),
        _ => return Err(format!("unknown solver {solver}").into()),
    };
    let Some(solve) = solve else {
        println!("absent");
        return Ok(());
    };
    let instances = instance::read_instances();
    // A learning solver's decisions are not comparable with nodes, so none are reported.
    let outcome = |instance: &Vec<i32>| Outcome { answer: solve(Data(std::hint::black_box(instance))), nodes: 0 };
    protocol::report(seconds.parse()?, || instances.iter().map(outcome).sum());
    Ok(())
}
