//! Places 1,000 queens by min-conflicts from several seeds, and fails if a placement is wrong or takes a second.

use std::error::Error;
use std::time::{Duration, Instant};

use csp_dsl::{LocalSearch, MinConflicts, csp};

const GOAL: Duration = Duration::from_secs(1);
const SEEDS: u64 = 5;

csp! {
    const N: usize = 1000;

    #[csp(heap)]
    model Queens {
        var q: [u16; N] in 0..N;
        all_different(q);
        all_different(for i in 0..N { q[i] + i });
        all_different(for i in 0..N { q[i] - i });
    }
}

fn is_peaceful(q: &[u16]) -> bool {
    (0..N).all(|i| usize::from(q[i]) < N && (0..i).all(|j| ![0, i - j].contains(&q[i].abs_diff(q[j]).into())))
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{N} queens\nstart   seed  repairs      ms");
    let mut slowest = Duration::ZERO;
    for (start, settings) in [("greedy", MinConflicts::new()), ("random", MinConflicts::new().random_start())] {
        for seed in 0..SEEDS {
            let (began, mut search) = (Instant::now(), LocalSearch::new());
            search.load(Queens, settings.seed(seed))?;
            let placement = search.step(u32::MAX)?.ok_or("the search paused")?;
            let time = began.elapsed();
            if !is_peaceful(&placement.q) {
                return Err(format!("queens attack each other after a {start} start with seed {seed}").into());
            }
            println!("{start:<8}{seed:>4}{:>9}{:>8.1}", search.steps(), time.as_secs_f64() * 1000.0);
            slowest = slowest.max(time);
        }
    }
    // `cargo test --all-targets` runs this too, unoptimised.
    if slowest >= GOAL && !cfg!(debug_assertions) {
        return Err(format!("the slowest run took {slowest:.2?}; the goal is {GOAL:?}").into());
    }
    Ok(())
}
