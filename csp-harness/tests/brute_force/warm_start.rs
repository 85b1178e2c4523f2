//! Hints change the order of the solutions and nothing else, and a fixed variable keeps exactly those with its value.

use csp_compiler::internal::{Runner, Widest};
use csp_harness::{Search, Solution, drain};
use csp_runtime::strategy::{self, ForwardChecking, Largest};
use csp_runtime::{Handle, Solver, Strategy};

use super::random::{Trial, for_each_model};

#[derive(Clone, Copy)]
struct Position(usize);

impl Handle<Runner<'_, Widest>> for Position {
    type Value = i64;

    fn number(self) -> usize {
        self.0
    }

    fn decode(self, number: i64) -> i64 {
        number
    }

    fn encode(self, value: i64) -> Option<i64> {
        Some(value)
    }
}

/// For each variable a value, and whether it is fixed to that.
type Wishes = [Option<(i64, bool)>];

fn warm<'a>(model: Runner<'a, Widest>, strategy: impl strategy::Search + 'a, wishes: &Wishes) -> Box<dyn Search + 'a> {
    let mut solver = Solver::with(strategy).warm_start();
    solver.load(model).unwrap();
    for (position, &wish) in wishes.iter().enumerate() {
        match wish {
            Some((value, true)) => solver.fix(Position(position), value),
            Some((value, false)) => solver.hint(Position(position), value),
            None => solver.fix(Position(position), i64::MAX).release(Position(position)),
        };
    }
    Box::new((solver, model))
}

#[test]
fn random_models_with_hints_and_fixed_variables() {
    for_each_model(250, |Trial { number, subject, case, givens, solutions, mut random }| {
        let subject = if number % 2 == 0 { subject.with_portfolio(1_000) } else { subject };
        let variables = case.cells().filter(|declaration| !declaration.is_given);
        let wishes = Vec::from_iter(variables.map(|declaration| {
            let value = declaration.values[random.usize(..declaration.values.len())]
                .saturating_add((random.u8(..16) == 0).into());
            random.bool().then_some((value, random.u8(..3) == 0))
        }));
        let fillers = subject.fillers(&givens);
        let obeys = |solution: &&Solution| {
            let mut values = solution.values.iter().zip(&fillers).zip(&wishes);
            values.all(|((&own, filler), wish)| {
                wish.is_none_or(|(value, is_fixed)| !is_fixed || own == value && filler.is_none())
            })
        };
        let expected = Vec::from_iter(solutions.iter().filter(obeys).cloned());
        subject.with_model(&givens, |model| {
            subject.assert_search(&mut *warm(model, Strategy::new(), &wishes), &givens, &expected);
            if number % 4 == 1 && subject.image().sizes.splits == 0 {
                let textbook = Strategy::new().values(Largest).inference(ForwardChecking);
                subject.assert_search(&mut *warm(model, textbook, &wishes), &givens, &expected);
            }
        });
    });
}

#[test]
fn a_hinted_solution_comes_first() {
    for_each_model(250, |Trial { number, subject, givens, solutions, mut random, .. }| {
        let Some(hinted) = random.choice(&solutions) else { return };
        let subject = if number % 2 == 0 { subject.with_portfolio(1) } else { subject };
        subject.with_model(&givens, |model| {
            let mut solver = Solver::new().warm_start();
            solver.load(model).unwrap();
            solver.hint_solution(hinted);
            assert_eq!(drain(&mut (solver, model), true, u32::MAX)[0].values, hinted.values);
        });
    });
}
