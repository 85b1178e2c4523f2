//! huub at its default settings.

use huub::model::Model;
use huub::model::expressions::IntLinearExp;
use huub::solver::Solver;

use crate::problem::{Constraint, Problem, Relation};

pub fn solve(problem: &Problem) -> i64 {
    // huub reports a contradiction as soon as it meets one.
    search(problem).unwrap_or(0)
}

fn search(problem: &Problem) -> Option<i64> {
    let mut model = Model::default();
    let domains = problem.domains.iter().map(|domain| i64::from(*domain.start())..=i64::from(*domain.end()));
    let x: Vec<_> = domains.map(|domain| model.new_int_decision(domain)).collect();
    for constraint in &problem.constraints {
        match constraint {
            Constraint::AllDifferent(terms) => {
                model.unique(terms.iter().map(|&(var, offset)| x[var] + i64::from(offset))).post()
            }
            Constraint::Linear(terms, relation, constant) => {
                let sum: IntLinearExp = terms.iter().map(|&(var, factor)| x[var] * i64::from(factor)).sum();
                let (sum, constant) = (model.linear(sum), i64::from(*constant));
                match relation {
                    Relation::Equal => sum.eq(constant).post(),
                    Relation::NotEqual => sum.ne(constant).post(),
                    Relation::AtMost => sum.le(constant).post(),
                }
            }
            Constraint::Table(scope, rows) => {
                model.table(scope.map(|var| x[var])).values(rows.iter().map(|row| row.map(i64::from).to_vec())).post()
            }
            Constraint::NoOverlap(tasks) => {
                let (starts, durations) = tasks.iter().map(|&(var, duration)| (x[var], i64::from(duration))).unzip();
                model.disjunctive().start_times(starts).durations(durations).post()
            }
        }
        .ok()?;
    }
    let (mut solver, map): (Solver, _) = model.lower().to_solver().ok()?;
    let x: Vec<_> = x.into_iter().map(|var| map.get(&mut solver, var)).collect();
    if let Some(objective) = problem.minimize {
        return solver.solve().minimize(x[objective]).1;
    }
    let mut count = 0;
    solver.solve().all_solutions(x).on_solution(|_| count += 1).satisfy();
    Some(count)
}
