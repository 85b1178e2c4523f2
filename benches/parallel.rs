//! Counts the placements of 14 queens on one thread and on all: `cargo bench --features rayon --bench parallel`.
//! `RAYON_NUM_THREADS` sets how many that is.

use std::time::{Duration, Instant};

use csp_dsl::{Error, csp};

csp! {
    const N: usize = 14;

    model Queens {
        var q: [u8; N] in 0..N;
        all_different(q);
        all_different(for i in 0..N { q[i] + i });
        all_different(for i in 0..N { q[i] - i });
    }
}

/// OEIS A000170.
const PLACEMENTS: u64 = 365_596;
const ROUNDS: usize = 5;

fn time(count: fn(Queens) -> Result<u64, Error>) -> Duration {
    let start = Instant::now();
    assert_eq!(count(std::hint::black_box(Queens)), Ok(PLACEMENTS));
    start.elapsed()
}

fn main() {
    // By turns, so that a change in the machine's load falls on both.
    let (mut alone, mut together): (Vec<_>, Vec<_>) =
        (0..ROUNDS).map(|_| (time(Queens::count), time(Queens::par_count))).unzip();
    let [alone, together] = [&mut alone, &mut together].map(|times| *times.select_nth_unstable(ROUNDS / 2).1);
    println!("{N} queens, {PLACEMENTS} placements, median of {ROUNDS} runs");
    println!("count:     {alone:.2?}");
    println!("par_count: {together:.2?} on {} threads", rayon::current_num_threads());
    println!("speed-up:  {:.2}", alone.div_duration_f64(together));
}
