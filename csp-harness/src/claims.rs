//! What must hold of each explanation and each learned clause.

use std::cell::RefCell;

use csp_compiler::internal::{Runner, Widest};
use csp_runtime::internal::{Claim, Driver, Literal, Root, Test};
use csp_runtime::{Solver, Step};
use fastrand::Rng;

use crate::{Note, Solution, Subject};

/// What has been checked.
#[derive(Clone, Copy, Debug, Default)]
pub struct Checked {
    pub clauses: u64,
    pub explanations: u64,
    /// The set of the kinds of propagator that have given an explanation of their own.
    pub kinds: u64,
}

/// Holds the claims of a search against the solutions of brute force.
pub struct Auditor {
    /// Each solution as the values of all the engine's variables.
    solutions: Vec<Vec<i64>>,
    bases: Vec<i128>,
    /// The solutions within the last root.
    inside: Vec<usize>,
    literals: Vec<Literal>,
    pub checked: Checked,
}

impl Auditor {
    pub fn new(subject: &Subject, givens: &[i64], solutions: &[Solution]) -> RefCell<Self> {
        let (image, mut bases) = (subject.image(), subject.image().bases.clone());
        bases.resize((image.sizes.words + image.sizes.bounds) as usize, 0);
        // Helper variables are functions of the declared ones, which propagation works out.
        let complete = |model: Runner<'_, Widest>, solution: &Solution| {
            let mut solver = Solver::new();
            solver.load(model).unwrap();
            let read = |Root { words, bounds, .. }: Root<'_, Widest>| {
                assert!(words.iter().all(|word| word.is_power_of_two()) && bounds.iter().all(|[min, max]| min == max));
                let words = words.iter().zip(&bases).map(|(word, base)| base + i128::from(word.ilog2()));
                words.chain(bounds.iter().map(|[min, _]| *min)).map(|value| value as i64).collect()
            };
            solver.at_solution(&solution.values, read).expect("the propagators refuse a solution")
        };
        let solutions = subject.with_model(givens, |model| solutions.iter().map(|own| complete(model, own)).collect());
        RefCell::new(Auditor {
            solutions,
            bases,
            inside: Vec::new(),
            literals: Vec::new(),
            checked: Checked::default(),
        })
    }

    fn holds(&self, literal: Literal, solution: usize) -> bool {
        let (value, operand) = (self.solutions[solution][literal.var()], literal.operand());
        match literal.test() {
            Test::In => operand >> (i128::from(value) - self.bases[literal.var()]) & 1 != 0,
            Test::AtLeast => value >= operand,
            Test::AtMost => value <= operand,
            Test::Is => value == operand,
        }
    }

    pub fn take(&mut self, claim: Claim) {
        let is_covered = |solution: &usize| self.literals.iter().any(|&literal| self.holds(literal, *solution));
        let assumed = match claim {
            Claim::Literal(literal) => return self.literals.push(literal),
            Claim::Root => {
                self.inside = (0..self.solutions.len()).filter(|solution| !is_covered(solution)).collect();
                return self.literals.clear();
            }
            Claim::Clause => None,
            Claim::Explanation { assumed, .. } => assumed,
        };
        let mut meant =
            self.inside.iter().filter(|&&solution| assumed.is_none_or(|assumed| self.holds(assumed, solution)));
        if let Some(&lost) = meant.find(|solution| !is_covered(solution)) {
            panic!("{claim:?} of {:?} rules out the solution {:?}", self.literals, self.solutions[lost]);
        }
        self.literals.clear();
        if let Claim::Explanation { kind, .. } = claim {
            self.checked.explanations += 1;
            self.checked.kinds |= kind.map_or(0, |kind| 1 << kind);
        } else {
            self.checked.clauses += 1;
        }
    }
}

/// Lets learning search from random decisions a few times, and checks each claim that it makes on the way.
pub fn assert_explains(subject: &Subject, givens: &[i64], solutions: &[Solution], random: &mut Rng) -> Checked {
    let _note = (Note(format!("givens {givens:?}")), Note(subject));
    let auditor = Auditor::new(subject, givens, solutions);
    subject.with_model(givens, |model| {
        let (audit, mut solver) = (|claim| auditor.borrow_mut().take(claim), Solver::new());
        solver.load(Runner { audit: Some(&audit), ..model }).unwrap();
        for _ in 0..12 {
            solver.favour(Driver::Learning, random.u32(1..));
            while let Step::Found(_) = solver.step(20_000)
                && subject.sense.is_some()
            {}
        }
    });
    auditor.into_inner().checked
}
