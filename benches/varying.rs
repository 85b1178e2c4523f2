//! What a varying length costs, against the same model at a fixed size: `cargo bench --bench varying`.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use csp_dsl::{Model, Solver, csp};

/// Each model once with a constant `N`, and once with a given `n` up to that and up to four times that.
macro_rules! sizes {
    ($name:ident, $size:literal, |$n:ident| $($body:tt)*) => {
        mod $name {
            csp_dsl::csp! {
                pub model Fixed { let $n = $size; $($body)* }
                pub model Full { given $n: usize in 0..=$size; $($body)* }
                pub model Quarter { given $n: usize in 0..=4 * $size; $($body)* }
            }
        }
    };
}

sizes! { queens, 10, |n|
    var q: [u8; n] in 0..n;
    all_different(q);
    all_different(for i in 0..n { q[i] + i });
    all_different(for i in 0..n { q[i] - i });
}

sizes! { pairwise, 8, |n|
    var q: [u8; n] in 0..n;
    for i in 0..n { for j in i + 1..n { q[i] != q[j]; q[i].abs_diff(q[j]) != j - i; } }
}

sizes! { latin, 5, |n|
    var cell: [[u8; n]; n] in 1..=n;
    for i in 0..n { all_different(cell[i]); all_different(for row in cell { row[i] }); }
}

sizes! { rounds, 9, |n|
    var next: [u8; n] in 0..n;
    circuit(next);
}

sizes! { inverses, 8, |n|
    var a, b: [u8; n] in 0..n;
    inverse(a, b);
}

// The tasks just fill the time, so there is one schedule for each order of them.
sizes! { tasks, 7, |n|
    var start: [u16; n] in 0..=30 * n;
    no_overlap(start, for i in 0..n { 20 + i % 3 });
    for i in 0..n { start[i] + 20 + i % 3 <= 146; }
}

const ITEMS: usize = 30;

macro_rules! knapsacks {
    ($($name:ident [$($length:tt)*])*) => {
        csp! {
            struct Item { weight: u8, value: u8 }
            $(model $name<'a> {
                given items: &'a [Item; $($length)*];
                given room: u16;
                var take: [bool; items.len()];
                sum(for (item, taken) in items.iter().zip(take) { if taken { item.weight } }) <= room;
                maximize sum(for (item, taken) in items.iter().zip(take) { if taken { item.value } });
            })*
        }
    };
}
knapsacks! { Fixed [30] Full [..=30] Quarter [..=120] }

/// The most that the full and the quarter-full model may take, in units of the fixed one.
const TARGETS: [f64; 2] = [1.5, 3.0];
const SECONDS: f64 = 2.0;

fn count(model: impl Model) -> i64 {
    let mut solver = Solver::new();
    solver.load(black_box(model)).and_then(|()| solver.count_solutions()).expect("the givens are in range") as i64
}

/// Prints a row, and says whether it meets the targets.
fn compare(name: &str, answer: i64, runs: [&dyn Fn() -> i64; 3]) -> bool {
    let (mut times, begun) = ([const { Vec::<Duration>::new() }; 3], Instant::now());
    // By turns, so that a change in the machine's load falls on all.
    while begun.elapsed().as_secs_f64() < SECONDS {
        for (run, times) in runs.iter().zip(&mut times) {
            let start = Instant::now();
            assert_eq!(run(), answer, "{name}");
            times.push(start.elapsed());
        }
    }
    let [fixed, varying @ ..] = times.map(|mut times| {
        times.sort_unstable();
        times[times.len() / 2]
    });
    let ratios = varying.map(|time| time.div_duration_f64(fixed));
    println!("| {name} | {fixed:.2?} | {:.2} | {:.2} |", ratios[0], ratios[1]);
    ratios.iter().zip(TARGETS).all(|(&ratio, target)| ratio <= target)
}

macro_rules! counts {
    ($name:literal, $answer:expr, $models:ident, $n:literal) => {{
        use $models::{Fixed, Full, Quarter};
        compare($name, $answer, [&|| count(Fixed), &|| count(Full { n: $n }), &|| count(Quarter { n: $n })])
    }};
}

/// Twenty lists whose values go with their weights, which makes them hard. Each has room for half its weight.
fn instances() -> Vec<([Item; ITEMS], u16)> {
    let mut random = fastrand::Rng::with_seed(0);
    let instance = |_| {
        let weights: [u8; ITEMS] = std::array::from_fn(|_| random.u8(10..200));
        let items = weights.map(|weight| Item { weight, value: weight + random.u8(10..30) });
        (items, weights.into_iter().map(u16::from).sum::<u16>() / 2)
    };
    (0..20).map(instance).collect()
}

/// By dynamic programming.
fn best_value((items, room): &([Item; ITEMS], u16)) -> i64 {
    let mut best = vec![0; usize::from(*room) + 1];
    for item in items {
        for left in (item.weight.into()..best.len()).rev() {
            best[left] = best[left].max(best[left - usize::from(item.weight)] + i64::from(item.value));
        }
    }
    best[best.len() - 1]
}

fn main() -> ExitCode {
    let instances = instances();
    macro_rules! optima {
        ($model:ident) => {
            &|| {
                let solutions = instances.iter().map(|(items, room)| black_box($model { items, room: *room }).solve());
                solutions.map(|best| best.expect("taking nothing always fits").objective()).sum()
            }
        };
    }
    println!("| model | fixed size | at full capacity | at a quarter |\n|---|--:|--:|--:|");
    // OEIS A000170, A002860 and A000142.
    let met = [
        counts!("10 queens, `all_different`", 724, queens, 10),
        counts!("8 queens, in pairs", 92, pairwise, 8),
        counts!("Latin squares of order 5", 161_280, latin, 5),
        counts!("circuits of 9", 40_320, rounds, 9),
        counts!("inverse permutations of 8", 40_320, inverses, 8),
        counts!("orders of 7 tasks", 5_040, tasks, 7),
        compare(
            "20 knapsacks of 30",
            instances.iter().map(best_value).sum(),
            [optima!(Fixed), optima!(Full), optima!(Quarter)],
        ),
    ];
    if met.contains(&false) { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}
