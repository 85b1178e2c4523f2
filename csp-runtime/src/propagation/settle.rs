//! What givens decide is worked out once, on loading, so that no propagator has to.

use crate::base::{Id, Int};
use crate::constraints::{Assignment, Graph};
use crate::state::{Derived, Domains, Shape, Store};

/// Fixes the derived givens, and finds which variables exist. `None` if the tables are not as the compiler makes them.
pub fn settle<S: Shape>(store: &mut Store<'_, S>) -> Option<()> {
    let tables = store.tables();
    for &Derived { var, expression } in tables.varying.derived {
        let root = (expression.index() as u32).to_le_bytes();
        let value = Graph(tables.predicates).evaluate(root, &Givens(store))?;
        store.domains.overwrite(var, Int::from_i64(value))?;
    }
    store.settle_existence()
}

struct Givens<'s, 'a, S: Shape>(&'s Domains<'a, S>);

impl<S: Shape> Assignment for Givens<'_, '_, S> {
    const HAS_GLOBALS: bool = false;

    fn variable(&self, _: usize) -> Option<i64> {
        None
    }

    fn given(&self, number: usize) -> Option<i64> {
        Some(self.0.min(*self.0.tables().givens.get(number)?).to_i64())
    }

    fn check(&self, _: u32, _: &mut dyn FnMut() -> i64) -> Option<bool> {
        None
    }
}
