//! Pumpkin at its default settings.

use std::ops::ControlFlow;

use pumpkin_solver::Solver;
use pumpkin_solver::conflict_resolvers::resolvers::ResolutionResolver;
use pumpkin_solver::core::DefaultBrancher;
use pumpkin_solver::core::constraints::Constraint as _;
use pumpkin_solver::core::optimisation::OptimisationDirection::Minimise;
use pumpkin_solver::core::optimisation::linear_sat_unsat::LinearSatUnsat;
use pumpkin_solver::core::results::solution_iterator::IteratedSolution;
use pumpkin_solver::core::results::{OptimisationResult, ProblemSolution, SolutionReference};
use pumpkin_solver::core::termination::Indefinite;
use pumpkin_solver::core::variables::{DomainId, TransformableVariable};
use pumpkin_solver::propagators::disjunctive::ArgDisjunctiveTask;

use crate::problem::{Constraint, Problem, Relation};

pub fn solve(problem: &Problem) -> i64 {
    let mut solver = Solver::default();
    let x: Vec<_> =
        problem.domains.iter().map(|domain| solver.new_bounded_integer(*domain.start(), *domain.end())).collect();
    for constraint in &problem.constraints {
        post(&mut solver, &x, constraint);
    }
    let (mut brancher, mut resolver, mut never) =
        (solver.default_brancher(), ResolutionResolver::default(), Indefinite);
    if let Some(objective) = problem.minimize {
        let go_on = |_: &Solver, _: SolutionReference, _: &DefaultBrancher, _: &ResolutionResolver| {
            ControlFlow::<()>::Continue(())
        };
        let procedure = LinearSatUnsat::new(Minimise, x[objective], go_on);
        return match solver.optimise(&mut brancher, &mut never, &mut resolver, procedure) {
            OptimisationResult::Optimal(best) => best.get_integer_value(x[objective]).into(),
            _ => 0,
        };
    }
    let mut solutions = solver.get_solution_iterator(&mut brancher, &mut never, &mut resolver);
    let mut count = 0;
    while let IteratedSolution::Solution(..) = solutions.next_solution() {
        count += 1;
    }
    count
}

fn post(solver: &mut Solver, x: &[DomainId], constraint: &Constraint) {
    let tag = solver.new_constraint_tag();
    match constraint {
        Constraint::AllDifferent(terms) => {
            let terms: Vec<_> = terms.iter().map(|&(var, offset)| x[var].offset(offset)).collect();
            pumpkin_solver::all_different(terms, tag).post(solver);
        }
        Constraint::Linear(terms, relation, constant) => {
            let terms: Vec<_> = terms.iter().map(|&(var, factor)| x[var].scaled(factor)).collect();
            match relation {
                Relation::Equal => pumpkin_solver::equals(terms, *constant, tag).post(solver),
                Relation::NotEqual => pumpkin_solver::not_equals(terms, *constant, tag).post(solver),
                Relation::AtMost => pumpkin_solver::less_than_or_equals(terms, *constant, tag).post(solver),
            }
        }
        Constraint::Table(scope, rows) => {
            pumpkin_solver::table(scope.map(|var| x[var]), rows.iter().map(Vec::from).collect(), tag).post(solver);
        }
        Constraint::NoOverlap(tasks) => {
            let task =
                |&(var, processing_time): &(usize, i32)| ArgDisjunctiveTask { start_time: x[var], processing_time };
            pumpkin_solver::disjunctive_strict(tasks.iter().map(task), tag).post(solver);
        }
    }
}
