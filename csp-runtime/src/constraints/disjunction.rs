//! Two tasks, of which one ends before the other starts. A Boolean says which, and search branches on that.

use super::precedence::{at_most, cite_above};
use super::support::constraint::{Propagate, constraint};
use super::support::field::{Boolean, Number, OnBounds, OnFixed, Var, View};
use super::support::inequality::Inequalities;
use super::support::needs::{Facts, Needs};
use crate::base::{Int, Word};
use crate::state::{Outcome, Past, Shape, Status, Store};

constraint! {
    /// One of two tasks goes first: `x` if `order` is true, and otherwise `y`.
    Disjunction { order: Var<OnBounds>, x: Var<OnBounds>, y: Var<OnBounds>, x_duration: Number, y_duration: Number }
}

impl<S: Shape> Propagate<S> for Disjunction<View<'_, S>> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let Disjunction { order, x, y, x_duration, y_duration } = self;
        let (y_first, x_first) = (S::Word::ONE, S::Word::ONE.up(1));
        let mut possible = store.word(order);
        if !possible.is_single() {
            let ([x_min, x_max], [y_min, y_max]) = (store.bounds(x), store.bounds(y));
            possible = match (x_min + x_duration <= y_max, y_min + y_duration <= x_max) {
                (true, true) => return Ok(Status::Fixpoint),
                (true, false) => x_first,
                (false, _) => y_first,
            };
            store.retain(order, possible)?;
        }
        let (first, second, duration) = if possible == x_first { (x, y, x_duration) } else { (y, x, y_duration) };
        at_most(store, first, second, -duration)
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let Disjunction { order, x, y, x_duration, y_duration } = self;
        let possible = past.word(order);
        past.cite_domain(order);
        (!possible.has(1) || cite_above(past, x, y, -x_duration))
            && (!possible.has(0) || cite_above(past, y, x, -y_duration))
    }

    fn linearize(self, store: &Store<'_, S>, to: &mut Inequalities<'_, S>) {
        let Disjunction { order, x, y, x_duration, y_duration } = self;
        match store.value(order) {
            Some(order) if order == Int::ONE => to.precedes(x, y, -x_duration),
            Some(_) => to.precedes(y, x, -y_duration),
            None => {}
        }
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.value_plus_number())
    }
}

constraint! {
    /// The same for durations that givens decide, with the first task at `x + offset`. Where the two cannot clash, `order` is
    /// false, so that search has nothing to decide.
    GivenDisjunction {
        order: Var<OnBounds>,
        x: Var<OnBounds>,
        y: Var<OnBounds>,
        x_duration: Var<OnFixed>,
        y_duration: Var<OnFixed>,
        applies: Var<OnFixed>,
        offset: Number,
        /// Whether a task that takes no time may lie within the other.
        spares_empty: Boolean,
    }
}

impl<'a, S: Shape> GivenDisjunction<View<'a, S>> {
    /// What it comes to under these values of the givens; `None` if the tasks cannot clash.
    #[inline(always)]
    fn settled(&self, [a, b, applies]: [S::Int; 3]) -> Option<Disjunction<View<'a, S>>> {
        let &GivenDisjunction { order, x, y, offset, spares_empty, .. } = self;
        let can_clash = applies.min(if spares_empty { a.min(b) } else { a + b }) > Int::ZERO;
        can_clash.then(|| Disjunction { order, x, y, x_duration: a + offset, y_duration: b - offset })
    }

    /// `None` while one is a helper that propagation has yet to fix.
    #[inline(always)]
    fn givens(&self, value: impl Fn(S::Id) -> Option<S::Int>) -> Option<[S::Int; 3]> {
        Some([value(self.x_duration)?, value(self.y_duration)?, value(self.applies)?])
    }
}

impl<S: Shape> Propagate<S> for GivenDisjunction<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let Some(givens) = self.givens(|var| store.value(var)) else { return Ok(Status::Fixpoint) };
        match self.settled(givens) {
            Some(pair) => pair.propagate(store),
            None => store.retain(self.order, Word::ONE).map(|()| Status::Entailed),
        }
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let Some(givens) = self.givens(|var| past.value(var)) else { return false };
        [self.x_duration, self.y_duration, self.applies].into_iter().for_each(|var| past.cite_domain(var));
        self.settled(givens).is_some_and(|pair| pair.explain(past))
    }

    fn linearize(self, store: &Store<'_, S>, to: &mut Inequalities<'_, S>) {
        if let Some(pair) = self.givens(|var| store.value(var)).and_then(|givens| self.settled(givens)) {
            pair.linearize(store, to);
        }
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.sum_of_all())
    }
}
