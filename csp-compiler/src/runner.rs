//! Compiled tables as a model for the runtime, with no Rust code generated.

use alloc::vec::Vec;
use core::borrow::Borrow;

use csp_runtime::Model;
use csp_runtime::internal::{Audit, Explainer, Kernels, Network, Shape, Tables, Widths, feature};

use crate::collections::Collect;
use crate::heap::{Heap, HeapNotebook, HeapWorkspace, LocalHeap};
use crate::layout::Instance;

/// A shape that holds every model.
pub type Widest = Widths<u128, i128, u32, { feature::ALL }>;

/// The value of each variable, in the order of declaration.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Found {
    pub values: Vec<i64>,
    pub objective: i64,
    /// Empty unless the objective is ranked.
    pub ranks: Vec<i64>,
}

/// The predicates of a model's `check`s.
pub type Checks<'a> = &'a dyn Fn(u32, &mut dyn FnMut() -> i64) -> bool;

/// Everything that a generated `impl Model` has.
pub struct Runner<'a, S: Shape> {
    pub instance: &'a Instance<S>,
    pub network: &'a Network<'a>,
    /// Within their ranges. Those left out stay open, which only propagation at the root allows.
    pub givens: &'a [i64],
    pub checks: Checks<'a>,
    pub audit: Option<Audit<'a>>,
}

impl<'a, S: Shape> Runner<'a, S> {
    /// With no givens, checks or network.
    pub fn new(instance: &'a Instance<S>) -> Self {
        Runner { instance, network: &Network::EMPTY, givens: &[], checks: &|_, _| false, audit: None }
    }
}

impl<S: Shape> Clone for Runner<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: Shape> Copy for Runner<'_, S> {}

impl<S: Shape> Model for Runner<'_, S> {
    type Solution = Found;
    type Shape = S;
    type Memory = Heap<S>;
    type LocalMemory = LocalHeap;
    type Portfolio = HeapWorkspace;
    type Moves = HeapWorkspace;
    type Hints = HeapWorkspace;
    type Notebook = HeapNotebook;

    fn tables(&self) -> impl Borrow<Tables<'_, S>> {
        self.instance.tables()
    }

    #[inline]
    fn kernels(&self) -> Kernels<'_, Self::Shape> {
        Kernels { by_kind: &self.instance.kernels, folded: &[] }
    }

    #[inline]
    fn explainers(&self) -> &[Explainer<Self::Shape>] {
        &self.instance.explainers
    }

    fn audit(&self) -> Option<Audit<'_>> {
        self.audit
    }

    fn network(&self) -> Network<'_> {
        *self.network
    }

    fn givens(&self, put: &mut impl FnMut(i64)) -> Option<()> {
        self.givens.iter().for_each(|&value| put(value));
        Some(())
    }

    fn check(&self, site: u32, next: &mut dyn FnMut() -> i64) -> bool {
        (self.checks)(site, next)
    }

    fn solution(&self, number: &impl Fn(usize) -> i64, objective: &impl Fn(usize) -> i64) -> Found {
        let tables = self.instance.tables();
        let values = (0..tables.branches.len() - tables.orders.len()).map(number).collect_vec();
        Found { values, objective: objective(0), ranks: (0..self.network.ranks.len()).map(objective).collect_vec() }
    }

    fn values(solution: &Found, put: &mut impl FnMut(Option<i64>)) {
        solution.values.iter().for_each(|&value| put(Some(value)));
    }
}
