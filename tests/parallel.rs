//! Search on all cores. Each model is large enough that its tree is divided, and is checked against plain Rust or a
//! published figure.

use std::collections::HashSet;
use std::fmt::Debug;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering};
use std::thread::{self, ThreadId};

use csp_dsl::builder::Builder;
use csp_dsl::{Error, csp};

fn pool(threads: usize) -> rayon::ThreadPool {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
}

#[track_caller]
fn on_each_pool<T: Debug + PartialEq + Send>(expected: T, run: impl Fn() -> T + Sync) {
    for threads in [1, 2, 5] {
        assert_eq!(pool(threads).install(&run), expected, "with {threads} threads");
    }
}

#[test]
fn ten_queens_have_724_placements() {
    csp! {
        model Queens {
            var q: [u8; 10] in 0..10;
            for i in 0..10 { for j in 0..i { q[i] != q[j] && q[i].abs_diff(q[j]) != i - j; } }
        }
    }
    on_each_pool(Ok(724), || Queens.par_count());
}

#[test]
fn the_work_reaches_several_threads() {
    static THREADS: Mutex<Vec<ThreadId>> = Mutex::new(Vec::new());
    fn note(_: i32, _: i32, _: i32) -> bool {
        THREADS.lock().unwrap().push(thread::current().id());
        true
    }
    csp! { model M { var p: [i32; 8] in 0..8; all_different(p); check(note, p[0], p[4], p[7]); } }
    assert_eq!(pool(2).install(|| M.par_count()), Ok(40_320));
    assert_eq!(HashSet::<&ThreadId>::from_iter(&*THREADS.lock().unwrap()).len(), 2);
}

#[test]
fn wide_domains_are_counted_once_and_the_objective_is_ignored() {
    csp! {
        model M {
            given total: u32 in 0..=1_000_000;
            var x, y, z in 0..=1_000_000;
            701 * x + 1009 * y + z == total;
            z < 2000;
            maximize x - y;
        }
    }
    let rests = (0..=20).flat_map(|x| (0..=20).map(move |y| 14_000 - 701 * x - 1009 * y));
    on_each_pool(Ok(rests.filter(|z| (0..2000).contains(z)).count() as u64), || M { total: 14_000 }.par_count());
    let rests = (0..=1500).flat_map(|x| (0..=1000).map(move |y| 1_000_000 - 701 * x - 1009 * y));
    on_each_pool(Ok(rests.filter(|z| (0..2000).contains(z)).count() as u64), || M { total: 1_000_000 }.par_count());
    assert!(matches!(M { total: 1_000_001 }.par_count(), Err(Error::InvalidGiven { .. })));
}

#[test]
fn task_orders_repeat_no_schedule() {
    csp! { model M { var s: [u8; 5] in 0..=17; no_overlap(s, [2, 3, 4, 3, 2]); for i in 0..5 { s[i] + [2, 3, 4, 3, 2][i] <= 18; } } }
    // Five tasks in any order, with 4 idle instants in the 6 gaps around them: 5! × (9 choose 5).
    on_each_pool(Ok(120 * 126), || M.par_count());
}

#[test]
fn deep_trees_are_divided_without_their_snapshots() {
    csp! { #[csp(max_ram = 800)] model M { var b: [bool; 40]; count(b) == 3; } }
    on_each_pool(Ok(40 * 39 * 38 / 6), || M.par_count());
}

#[test]
fn an_unsatisfiable_model_is_searched_to_the_end() {
    // Langford pairings exist only for n = 0 or 3 modulo 4.
    csp! {
        #[csp(allow_unsatisfiable)]
        model Langford {
            var at: [u8; 9] in 0..18;
            all_different([for k in 0..9 { at[k] }, for k in 0..9 { at[k] + k + 2 }]);
            for k in 0..9 { at[k] + k + 2 < 18; }
        }
    }
    on_each_pool(Err(Error::Unsatisfiable), || Langford.par_solve());
    on_each_pool(Ok(0), || Langford.par_count());
}

#[test]
fn a_lone_solution_is_found_wherever_it_is() {
    for secret in [[0, 9, 1, 8, 2], [5, 5, 0, 7, 3], [9, 9, 9, 9, 9]] {
        let model = Builder::new("Lock");
        let digits = model.ints("digits", 5, 0..10);
        model.require(model.check(&digits, move |guess| guess == secret));
        let lock = model.build().unwrap();
        on_each_pool(Ok(secret.to_vec()), || lock.par_solve().map(|solution| solution.as_slice().to_vec()));
    }
}

#[test]
fn the_shortest_golomb_ruler_with_eight_marks_is_34_long() {
    csp! {
        model Golomb {
            var mark: [u8; 8] in 0..=50;
            mark[0] == 0;
            strictly_increasing(mark);
            all_different(for i in 0..8 { for j in 0..i { mark[i] - mark[j] } });
            mark[1] < mark[7] - mark[6];
            minimize mark[7];
        }
    }
    on_each_pool(Ok([0, 1, 4, 9, 15, 22, 32, 34]), || Golomb.par_solve().map(|ruler| ruler.mark));
}

#[test]
fn knapsacks_reach_the_optimum_of_dynamic_programming() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2 {
        let items = [(); 15]
            .map(|()| random.usize(100..1000))
            .map(|weight| (weight, 1000 * weight as i64 + random.i64(0..999)));
        let mut best = vec![0; items.iter().map(|item| item.0).sum::<usize>() / 2 + 1];
        for (weight, value) in items {
            (weight..best.len()).rev().for_each(|room| best[room] = best[room].max(best[room - weight] + value));
        }
        let model = Builder::new("Knapsack");
        let take = model.ints("take", items.len(), 0..=1);
        model.require(model.sum(take.iter().zip(items).map(|(take, item)| take * item.0)).lt(best.len()));
        model.maximize(model.sum(take.iter().zip(items).map(|(take, item)| take * item.1)));
        let knapsack = model.build().unwrap();
        on_each_pool(Ok(best[best.len() - 1]), || knapsack.par_solve().map(|solution| solution.objective()));
    }
}

#[test]
fn one_machine_runs_its_shortest_tasks_first() {
    let (model, mut durations) = (Builder::new("Queue"), [7, 2, 9, 4, 6, 3, 8, 5]);
    let starts = model.ints("start", durations.len(), 0..=1_000_000);
    model.require(model.no_overlap(&starts, durations));
    model.minimize(model.sum(&starts));
    let queue = model.build().unwrap();
    durations.sort_unstable();
    let waiting = (0..durations.len()).map(|position| durations[..position].iter().sum::<i64>()).sum();
    on_each_pool(Ok(waiting), || queue.par_solve().map(|solution| solution.objective()));
}

#[test]
fn a_wide_objective_is_not_improved_one_value_at_a_time() {
    // The lock takes so long to open that the tree is divided before the first solution.
    let model = Builder::new("Creep");
    let (digits, x, y) = (model.ints("digits", 5, 0..10), model.int("x", 0..=1 << 30), model.int("y", 0..=1 << 30));
    model.require(model.check(&digits, |guess| guess == [9; 5]) & (x + y).le(1 << 30));
    model.maximize(x.min(y));
    let creep = model.build().unwrap();
    on_each_pool(Ok(1 << 29), || creep.par_solve().map(|solution| solution.objective()));
}

/// Searching on would take hours.
#[test]
fn a_panic_in_a_check_stops_every_thread_and_reaches_the_caller() {
    static CALLS: AtomicU32 = AtomicU32::new(0);
    fn fragile(_: [u8; 15]) -> bool {
        // Late enough for the tree to be divided.
        assert!(CALLS.fetch_add(1, Ordering::Relaxed) != 100_000, "broken predicate");
        false
    }
    csp! { model M { var q: [u8; 15] in 0..15; all_different(q); check(fragile, q); } }
    let searches: [fn(); 2] = [|| _ = M.par_count(), || _ = M.par_solve()];
    for search in searches {
        CALLS.store(0, Ordering::Relaxed);
        let panic = std::panic::catch_unwind(|| pool(3).install(search)).unwrap_err();
        assert_eq!(panic.downcast_ref(), Some(&"broken predicate"));
    }
}
