//! A debug build copies a solver at each move. One of 240 KiB must still fit a thread of 2 MiB.

use std::thread;

use csp_dsl::strategy::{Mrv, Random};
use csp_dsl::{Error, MinConflicts, Solver, Strategy, csp};

csp! {
    model Largest {
        given first: u16 in 0..2;
        var x: [u16; 2] in 0..2;
        var ballast: [u16; 603] in 0..1000;
        x[0] == first;
        all_different(ballast);
        for i in 0..603 { ballast[i] == i + first; }
    }
}

const MODEL: Largest = Largest { first: 1 };

#[test]
fn the_solver_is_that_large() {
    assert!((240 << 10..=242 << 10).contains(&size_of::<Solver<Largest>>()), "{}", size_of::<Solver<Largest>>());
}

/// One test for each way to use the model, with the number that it must come to.
macro_rules! uses {
    ($($name:ident: $expected:literal, $body:block)*) => {$(
        #[test]
        fn $name() {
            let thread = thread::Builder::new().stack_size(2 << 20).spawn(|| Ok::<_, Error>($body));
            assert_eq!(thread.unwrap().join().unwrap(), Ok($expected));
        }
    )*};
}

uses! {
    solve: 1, { MODEL.solve()?.x[0] }
    count: 2, { MODEL.count()? }
    par_solve: 1, { MODEL.par_solve()?.x[0] }
    par_count: 2, { MODEL.par_count()? }
    min_conflicts: 1, { MODEL.min_conflicts(MinConflicts::new())?.x[0] }
    a_loop_over_some_solutions: 1, {
        let mut sum = 0;
        for solution in MODEL.solver()?.take(2) {
            sum += solution.x[1];
        }
        sum
    }
    a_chain_of_adapters: 2, { MODEL.solver()?.take(2).map(|solution| solution.x).collect::<Vec<_>>().len() }
    the_last_solution: 1, { MODEL.solver()?.last().unwrap().x[0] }
    a_strategy: 2, { MODEL.solver_with(Strategy::new().variables(Mrv).values(Random::new(1)))?.count() }
    a_time_limit: 1, { MODEL.solver()?.solve_within(std::time::Duration::MAX)?.solution.x[0] }
    a_warm_start: 1, { MODEL.solver()?.warm_start().hint(Largest::vars().x[1], 1).solve()?.x[1] }
    a_solver_after_propagation: 2, { MODEL.propagate()?.solver().count() }
}
