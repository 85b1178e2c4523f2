//! The ways a workload solves a `csp!` model. All include making the solver.

/// Visits and counts every solution.
macro_rules! count {
    ($model:expr) => {
        solve!($model, |solver| solver.count_solutions().expect("counting succeeds") as i64)
    };
}

/// Finds the optimum and proves it.
macro_rules! optimum {
    ($model:expr) => {
        solve!($model, |solver| solver.last().expect("the model has a solution").objective())
    };
}

/// Makes a solver for the model and gets an answer from it.
macro_rules! solve {
    ($model:expr, |$solver:ident| $answer:expr) => {{
        let mut solver = std::hint::black_box($model).solver().expect("the givens are in range");
        let answer = {
            let $solver = std::hint::black_box(&mut solver);
            $answer
        };
        $crate::protocol::Outcome { answer, nodes: solver.stats().values_tried }
    }};
}
