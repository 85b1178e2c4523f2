//! How soon the default solver has a schedule for thousands of tasks, and how near it is to the bound that their work sets.

use std::error::Error;
use std::time::{Duration, Instant};

use csp_dsl::builder::Builder;
use fastrand::Rng;

const RESOURCES: usize = 4;
const CAPACITY: i64 = 20;

fn main() -> Result<(), Box<dyn Error>> {
    println!("| tasks | build | first schedule | over the bound | 2 s later |\n|--:|--:|--:|--:|--:|");
    for tasks in [1_000, 3_000, 10_000] {
        let mut random = Rng::with_seed(1);
        let mut draw = |most| Vec::from_iter((0..tasks).map(|_| random.i64(1..=most)));
        let (lengths, demands) = (draw(9), [(); RESOURCES].map(|()| draw(5)));

        let (began, model) = (Instant::now(), Builder::new("Project"));
        let start = model.ints("start", tasks, 0..=lengths.iter().sum());
        for (task, before) in (100..tasks).map(|task| (task, task - random.usize(1..=100))) {
            model.require((start[before] + lengths[before]).le(start[task]));
        }
        demands.iter().for_each(|demands| model.require(model.cumulative(&start, &lengths, demands, CAPACITY)));
        model.minimize(model.max(start.iter().zip(&lengths).map(|(start, &length)| start + length)));
        let (compiled, built) = (model.build()?, began.elapsed());

        let mut solver = compiled.solver()?;
        let (first, found) = (solver.next().ok_or("no schedule")?.objective(), began.elapsed() - built);
        let later = solver.solve_within(Duration::from_secs(2)).map_or(first, |answer| answer.solution.objective());
        let work = demands.iter().map(|demands| demands.iter().zip(&lengths).map(|(a, b)| a * b).sum::<i64>()).max();
        let [first, later] =
            [first, later].map(|end| 100.0 * ((end * CAPACITY) as f64 / work.unwrap_or(1) as f64 - 1.0));
        println!(
            "| {tasks} | {:.2} s | {:.2} s | {first:.1}% | {later:.1}% |",
            built.as_secs_f64(),
            found.as_secs_f64()
        );
    }
    Ok(())
}
