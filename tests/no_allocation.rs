//! Nothing that a model does touches the heap, even with the feature `alloc` on.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::fmt::Write;

use csp_dsl::strategy::{ForwardChecking, LeastConstraining, Luby, MrvDegree};
use csp_dsl::{Error, MinConflicts, Solver, Step, Strategy, csp};

thread_local! {
    /// By thread, since tests run side by side.
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call goes on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations(work: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    work();
    ALLOCATIONS.get() - before
}

csp! {
    #[csp(explain)]
    model Queens {
        given first: u8 in 0..6;
        var q: [u8; 6] in 0..6;
        q[0] == first;
        for i in 0..6 { for j in 0..i { q[i] != q[j]; q[i].abs_diff(q[j]) != i - j; } }
    }

    model Tasks {
        var start: [u16; 3] in 0..5000;
        var next: [u8; 3] in 0..3;
        no_overlap(start, [4, 2, 3]);
        cumulative(start, [4, 2, 3], [1, 2, 1], 2);
        circuit(next);
        table(next, [[1, 2, 0], [2, 0, 1], [0, 0, 0]]);
        check(|a, b| a < b, next[0], next[1]);
        minimize max([start[0] + 4, start[1] + 2, start[2] + 3]);
    }
}

/// The six queens have one solution with a queen here, and none with one in the corner.
const SOLVABLE: Queens = Queens { first: 1 };
const UNSOLVABLE: Queens = Queens { first: 0 };
const SOLUTION: QueensSolution = QueensSolution { q: [1, 3, 5, 0, 2, 4] };

#[test]
fn a_model_that_asks_for_the_heap_is_counted() {
    csp! { #[csp(heap)] model M { var x in 0..3; } }
    assert_ne!(allocations(|| assert_eq!(M.count(), Ok(3))), 0);
}

#[test]
fn a_portfolio_and_a_warm_start_allocate_nothing() {
    csp! {
        model Tour {
            var next: [u8; 40] in 0..40;
            circuit(next);
            minimize sum(for i in 0..40 { (next[i] * (i + 3) + i) % 41 });
        }
    }
    let work = || {
        let mut solver = Tour.solver().unwrap().warm_start();
        solver.hint(Tour::vars().next[0], 5).favour(csp_dsl::__private::Driver::LocalMoves, 1);
        assert!((0..1000).any(|_| solver.step(1000) != Step::Done && solver.proposals()[0] > 0));
    };
    assert_eq!(allocations(work), 0);
}

#[test]
fn learning_allocates_nothing_after_loading() {
    csp! {
        #[csp(learn = 8_000)]
        model Inline { var x: [u8; 10] in 0..9; for i in 0..10 { for j in 0..i { (x[i] + i) % 9 != (x[j] + j) % 9; } } }
        #[csp(heap)]
        model OnHeap { var x: [u8; 10] in 0..9; for i in 0..10 { for j in 0..i { (x[i] + i) % 9 != (x[j] + j) % 9; } } }
    }
    fn learn<M: csp_dsl::Model>(mut solver: Solver<M>) {
        assert!(solver.favour(csp_dsl::__private::Driver::Learning, 1));
        assert_eq!(allocations(|| _ = solver.step(100_000)), 0);
        assert!(solver.stats().failures > 100);
    }
    learn(Inline.solver().unwrap());
    learn(OnHeap.solver().unwrap().clone());
}

#[test]
fn solving_counting_and_optimising_allocate_nothing() {
    assert_eq!(allocations(|| assert_eq!(SOLVABLE.solve(), Ok(SOLUTION))), 0);
    assert_eq!(allocations(|| assert_eq!(UNSOLVABLE.count(), Ok(0))), 0);
    assert_eq!(allocations(|| assert_eq!(Tasks.solve().map(|best| best.objective()), Ok(9))), 0);
}

#[test]
fn loading_and_stepping_allocate_nothing() {
    let work = || {
        let (mut solver, mut found) = (Solver::new(), 0);
        for first in 0..6 {
            solver.load(Queens { first }).unwrap();
            while !solver.is_complete() {
                found += u32::from(matches!(solver.step(1), Step::Found(_)));
            }
        }
        assert_eq!(found, 4);
        assert!(matches!(solver.load(Queens { first: 6 }), Err(Error::InvalidGiven { .. })));
    };
    assert_eq!(allocations(work), 0);
}

#[test]
fn other_strategies_allocate_nothing() {
    let strategy = Strategy::new().variables(MrvDegree).values(LeastConstraining).inference(ForwardChecking);
    let strategy = strategy.restarts(Luby::new(1)).on_event(|_| {});
    assert_eq!(allocations(|| assert_eq!(SOLVABLE.solver_with(strategy).unwrap().solve(), Ok(SOLUTION))), 0);
}

#[test]
fn min_conflicts_allocates_nothing() {
    assert_eq!(allocations(|| assert_eq!(SOLVABLE.min_conflicts(MinConflicts::new()), Ok(SOLUTION))), 0);
}

#[test]
fn propagation_allocates_nothing() {
    let work = || {
        let (mut state, q) = (SOLVABLE.propagate().unwrap(), Queens::vars().q);
        state.fix(q[1], 3).unwrap();
        assert!(state.values(q[1]).eq([3]));
        state.undo();
    };
    assert_eq!(allocations(work), 0);
}

#[test]
fn explaining_and_verifying_allocate_nothing() {
    let mut text = String::with_capacity(1024);
    let work = || {
        let (conflict, violation) = (UNSOLVABLE.explain().unwrap().unwrap(), UNSOLVABLE.verify(&SOLUTION).unwrap_err());
        write!(text, "{conflict}{violation}").unwrap();
        assert_eq!(SOLVABLE.verify(&SOLUTION), Ok(()));
    };
    assert_eq!(allocations(work), 0);
    assert_eq!(text.matches("q[0] == first").count(), 2);
}

#[test]
fn lists_of_varying_length_need_no_heap() {
    csp! {
        model M<'a> {
            given words: &'a [&'a str];
            given length: [usize; ..=6] in 0..=9 = words.iter().map(|word| word.len());
            var line: [u8; length.len()] in 0..2;
            for l in 0..2 { sum(for (line, length) in line.iter().zip(length) { if line == l { length } }) <= 5; }
        }
    }
    let work = || {
        assert_eq!(M { words: &["one", "to", "three"] }.count(), Ok(2));
        assert_eq!(M { words: &["a"] }.solve().unwrap().line.len(), 1);
        assert!(matches!(M { words: &["a"; 7] }.solve(), Err(Error::TooLong { .. })));
    };
    assert_eq!(allocations(work), 0);
}
