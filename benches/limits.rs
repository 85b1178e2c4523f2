//! How late `step_until` returns on large models: the worst of many short limits in a row.

use std::process::ExitCode;
use std::time::{Duration, Instant};

use csp_dsl::builder::Builder;
use csp_dsl::{Limit, Step};

const TARGET: Duration = Duration::from_millis(50);

fn inverse(model: &Builder, n: usize) {
    model.require(model.inverse(model.ints("a", n, 0..n), model.ints("b", n, 0..n)));
}

fn circuit(model: &Builder, n: usize) {
    model.require(model.circuit(model.ints("next", n, 0..n)));
}

fn fixed_at_once(model: &Builder, n: usize) {
    let x = model.ints("x", n, 0..2 * n);
    model.require(model.all_different(&x));
    x.windows(2).for_each(|pair| model.require((pair[0] + 1).eq(pair[1])));
}

fn no_overlap(model: &Builder, n: usize) {
    model.require(model.no_overlap(model.ints("start", n, 0..3 * n), (0..n).map(|i| 1 + i % 3)));
}

fn cumulative(model: &Builder, n: usize) {
    let starts = model.ints("start", n, 0..n);
    model.require(model.cumulative(&starts, (0..n).map(|i| n + i * 7919 % n), vec![1; n], n));
}

fn regular(model: &Builder, n: usize) {
    let transitions = (0..60).flat_map(|from| (0..8).map(move |value| (from, value, (from * from + value) % 60)));
    model.require(model.regular(model.ints("x", n, 0..8), transitions, 0, [1]));
}

fn sum(model: &Builder, n: usize) {
    model.require(model.sum(model.ints("x", n, 0..100).iter().zip(0..).map(|(x, i)| x * (1 + i % 7))).eq(50 * n));
}

fn element(model: &Builder, n: usize) {
    let (index, result) = (model.ints("index", 2, 0..n), model.int("result", 0..1000));
    index.iter().for_each(|index| model.require(result.eq(model.element((0..n).map(|i| i * 7919 % 1000), index))));
}

fn path(model: &Builder, n: usize) {
    model.ints("color", n, 0..3).windows(2).for_each(|pair| model.require(pair[0].ne(pair[1])));
}

fn main() -> ExitCode {
    type Job = fn(&Builder, usize);
    let jobs: [(&str, Job, usize); 10] = [
        ("`inverse`", inverse, 1000),
        ("`inverse`", inverse, 100_000),
        ("`circuit`", circuit, 100_000),
        ("`all_different`, all fixed at once", fixed_at_once, 100_000),
        ("`no_overlap`", no_overlap, 10_000),
        ("`cumulative`", cumulative, 10_000),
        ("`regular`", regular, 50_000),
        ("a sum", sum, 400_000),
        ("indexing", element, 2_000_000),
        ("colouring a path", path, 400_000),
    ];
    println!("| model | size | latest return |\n|---|--:|--:|");
    let mut worst = Duration::ZERO;
    for (name, job, n) in jobs {
        let model = Builder::new("Large");
        job(&model, n);
        let model = model.build().unwrap();
        let (mut solver, mut latest, limit) = (model.solver().unwrap(), Duration::ZERO, Duration::from_millis(20));
        for _ in 0..100 {
            let start = Instant::now();
            let step = solver.step_until(Limit::new().time(limit));
            latest = latest.max(start.elapsed().saturating_sub(limit));
            if step == Step::Done {
                break;
            }
        }
        println!("| {name} | {n} | {:.0} ms |", 1000.0 * latest.as_secs_f64());
        worst = worst.max(latest);
    }
    if worst <= TARGET { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
