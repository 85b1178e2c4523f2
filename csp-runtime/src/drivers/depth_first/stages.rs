//! A ranked objective whose ranks do not fit one number. It is optimised in stages: each is a search of its own, in which the
//! earlier ones keep their optima. The compiler has added givens for those, and for the number of the stage.

use super::state::DepthFirst;
use super::view::view;
use crate::base::{Code, Int};
use crate::model::{Incumbent, Network};
use crate::state::Shape;
use crate::strategy::Strategy;

impl<S: Shape> DepthFirst<'_, S> {
    /// The number of the stage that is being optimised.
    fn stage(&self) -> usize {
        self.stages.iter().take_while(|stage| stage.optimum().is_some()).count()
    }

    /// Between the user's value of an objective and the one that is minimised.
    fn turned(&self, value: S::Int) -> S::Int {
        if self.store.tables().objective.is_some_and(|objective| objective.is_negated) { -value } else { value }
    }

    /// The value of an expression in the solution that the domains hold.
    pub(super) fn evaluate(&self, network: &Network<'_>, node: Code) -> Option<i64> {
        view::<S, Strategy>(self, None).evaluate(network, node)
    }

    /// Fixes the givens of the present stage, and asks for more than the best solution has there.
    pub(super) fn begin_stage(&mut self) -> Option<()> {
        let (givens, stage) = (self.store.tables().givens, self.stage());
        // Analysis at compile time leaves all givens open.
        let own = givens.len().checked_sub(self.stages.len()).and_then(|first| givens.get(first..)?.split_first());
        let Some((&number, optima)) = own else { return Some(()) };
        self.store.domains.overwrite(number, Int::from_u32(stage as u32))?;
        for (index, &var) in optima.iter().enumerate() {
            let optimum = self.stages.get(index)?.optimum().map_or(self.store.min(var), |best| self.turned(best));
            self.store.domains.overwrite(var, optimum)?;
        }
        if stage > 0 {
            self.incumbent.as_mut()?.tighten(self.stages.get(stage)?.best());
        }
        Some(())
    }

    /// Notes what the solution that the domains hold has reached in the stages that are left.
    pub fn note_stages(&mut self, network: &Network<'_>) -> Option<()> {
        for (index, &node) in network.stages.iter().enumerate().skip(self.stage()) {
            let value = self.turned(Int::from_i64(self.evaluate(network, node)?));
            *self.stages.get_mut(index)? = Incumbent::reached(value);
        }
        Some(())
    }

    /// Takes note that the present stage has no better solution. True if there is a solution, and another stage.
    pub fn end_stage(&mut self) -> bool {
        let stage = self.stage();
        let Some(own) = self.stages.get_mut(stage).filter(|own| own.has_solution()) else { return false };
        own.bound_below(own.best());
        stage + 1 < self.stages.len()
    }

    /// For a search without propagation: the value to minimise. `None` if an earlier stage has lost its optimum.
    pub(super) fn work_out_objective(&self) -> Option<S::Int> {
        let network = self.network?;
        let value = |node: Code| Some(self.turned(Int::from_i64(self.evaluate(network, node)?)));
        if !S::RANKS || self.stages.is_empty() {
            return value(network.objective?.0);
        }
        let mut earlier = network.stages.iter().zip(&*self.stages).take(self.stage());
        earlier.all(|(&node, own)| value(node) == own.optimum()).then(|| value(*network.stages.get(self.stage())?))?
    }
}
