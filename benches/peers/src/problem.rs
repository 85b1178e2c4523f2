//! A model in no solver's terms, so that each is stated once.

use std::ops::RangeInclusive;

/// An index into [`Problem::domains`].
pub type Var = usize;

pub enum Relation {
    Equal,
    NotEqual,
    AtMost,
}

pub enum Constraint {
    /// Over variables with an offset each.
    AllDifferent(Vec<(Var, i32)>),
    /// A sum of variables with a coefficient each, against a constant.
    Linear(Vec<(Var, i32)>, Relation, i32),
    Table([Var; 2], Vec<[i32; 2]>),
    /// Over start times with a duration each.
    NoOverlap(Vec<(Var, i32)>),
}

/// Without an objective, the answer is the number of solutions.
#[derive(Default)]
pub struct Problem {
    pub domains: Vec<RangeInclusive<i32>>,
    pub constraints: Vec<Constraint>,
    pub minimize: Option<Var>,
}

impl Problem {
    /// A problem whose first variables are `0..count`.
    pub fn new(count: usize, domain: RangeInclusive<i32>) -> Self {
        Self { domains: vec![domain; count], ..Self::default() }
    }

    pub fn var(&mut self, domain: RangeInclusive<i32>) -> Var {
        self.domains.push(domain);
        self.domains.len() - 1
    }

    pub fn all_different(&mut self, vars: impl IntoIterator<Item = Var>) {
        self.constraints.push(Constraint::AllDifferent(vars.into_iter().map(|var| (var, 0)).collect()));
    }

    pub fn linear(&mut self, terms: impl IntoIterator<Item = (Var, i32)>, relation: Relation, constant: i32) {
        self.constraints.push(Constraint::Linear(terms.into_iter().collect(), relation, constant));
    }

    /// Relates `a - b` to a constant.
    pub fn difference(&mut self, a: Var, b: Var, relation: Relation, constant: i32) {
        self.linear([(a, 1), (b, -1)], relation, constant);
    }
}
