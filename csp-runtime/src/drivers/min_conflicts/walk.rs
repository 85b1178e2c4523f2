//! The moves of min-conflicts. A move evaluates only the parts of constraints that its variable is in.

use super::settings::MinConflicts;
use crate::base::{Generator, carve, number};
use crate::constraints::{Assignment, Expression, Op};
use crate::model::{Constraint, Error, Model, Network, Part};
use crate::state::Shape;

/// Of a domain with more values than this, a move looks at `SAMPLES` only.
const MAX_SCANNED: u64 = 4096;
const SAMPLES: u32 = 256;
/// Weights halve after this many repairs. Left to grow, they pin a tight model to the shape of its old dead ends.
const HALF_LIFE: u64 = 1024;

/// The scalars of a local search.
#[derive(Clone, Copy, Debug)]
pub(super) struct Progress {
    generator: Generator,
    pub steps: u64,
    pub conflicts: u64,
    /// How many variables have had a first value.
    assigned: usize,
    /// When optimising: the cost of the best solution, and how much the objective weighs against a broken constraint.
    best: Option<i64>,
    pressure: u32,
}

impl Progress {
    pub const fn new(generator: Generator) -> Self {
        Progress { generator, steps: 0, conflicts: 0, assigned: 0, best: None, pressure: 1 }
    }
}

/// A value for every variable and given.
pub(crate) struct Values<'a, M> {
    pub model: &'a M,
    pub variables: &'a mut [i64],
    pub givens: &'a mut [i64],
}

impl<M: Model> Assignment for Values<'_, M> {
    #[inline]
    fn variable(&self, number: usize) -> Option<i64> {
        self.variables.get(number).copied()
    }

    fn given(&self, number: usize) -> Option<i64> {
        self.givens.get(number).copied()
    }

    fn check(&self, site: u32, next: &mut dyn FnMut() -> i64) -> Option<bool> {
        Some(self.model.check(site, next))
    }
}

/// An assignment with one variable left open.
struct Without<'a, A>(&'a A, usize);

impl<A: Assignment> Assignment for Without<'_, A> {
    const IS_PARTIAL: bool = true;

    fn variable(&self, number: usize) -> Option<i64> {
        self.0.variable(number).filter(|_| number != self.1)
    }

    fn given(&self, number: usize) -> Option<i64> {
        self.0.given(number)
    }

    fn check(&self, site: u32, next: &mut dyn FnMut() -> i64) -> Option<bool> {
        self.0.check(site, next)
    }
}

pub(crate) fn copy_givens(model: &impl Model, givens: &mut [i64]) -> Option<()> {
    let mut slots = givens.iter_mut();
    model.givens(&mut |value| slots.next().into_iter().for_each(|slot| *slot = value))
}

/// A local search seen through slices. Its methods return `None` only if the tables do not fit the memory.
pub(super) struct Walk<'a, M> {
    network: &'a Network<'a>,
    values: Values<'a, M>,
    /// If the objective has several stages, the value of each in the best solution.
    stages: &'a mut [i64],
    /// The value of each part.
    results: &'a mut [i64],
    /// How much breaking each part costs, and the flags `COUNTED` and `SETTLED`.
    weights: &'a mut [u32],
    /// For each value of an `all_different`, how many of its items have it.
    tallies: &'a mut [u32],
    progress: &'a mut Progress,
}

/// Set in the weight of a part that is counted among the conflicts.
const COUNTED: u32 = 1 << 31;
/// Set in the weight of a part that no value of the moving variable changes. It means nothing after the move.
const SETTLED: u32 = 1 << 30;
const WEIGHT: u32 = SETTLED - 1;

impl<'a, M: Model> Walk<'a, M> {
    pub fn new(
        model: &'a M,
        network: &'a Network<'a>,
        (mut numbers, mut counters): (&'a mut [i64], &'a mut [u32]),
        progress: &'a mut Progress,
    ) -> Option<Self> {
        let variables = carve(&mut numbers, network.variables as usize)?;
        let values = Values { model, variables, givens: carve(&mut numbers, network.givens as usize)? };
        let weights = carve(&mut counters, network.part_count())?;
        let stages = carve(&mut numbers, network.stages.len())?;
        Some(Walk { network, values, stages, results: numbers, weights, tallies: counters, progress })
    }

    pub fn clear(mut self) -> Option<()> {
        copy_givens(self.values.model, self.values.givens)?;
        // Samples are drawn around the present value, which must not be that of an earlier run.
        self.values.variables.fill(0);
        self.weights.fill(1);
        self.tallies.fill(0);
        let parts = (0..self.network.part_count()).filter_map(|index| self.network.part(index));
        parts.filter(|part| part.scope.is_empty()).try_for_each(|part| self.count(part, true))
    }

    pub fn run(mut self, settings: &MinConflicts, budget: u32) -> Result<Option<M::Solution>, Error> {
        for _ in 0..budget {
            let assigned = self.progress.assigned;
            if assigned < self.values.variables.len() {
                self.progress.assigned += 1;
                self.assign(assigned, !settings.is_greedy).ok_or(Error::Internal)?;
            } else if self.progress.conflicts == 0 && self.is_better() {
                self.note_stages().ok_or(Error::Internal)?;
                self.progress.best = self.cost().filter(|_| settings.optimizes);
                return self.solution().map(Some).ok_or(Error::Internal);
            } else if self.progress.steps < settings.max_steps {
                self.progress.steps += 1;
                if self.progress.conflicts == 0 { self.improve(settings) } else { self.repair(settings) }
                    .ok_or(Error::Internal)?;
                if self.progress.steps.is_multiple_of(HALF_LIFE) {
                    self.weights.iter_mut().for_each(|weight| *weight = COUNTED | (*weight & WEIGHT).div_ceil(2));
                }
            } else {
                return Err(Error::GaveUp);
            }
        }
        Ok(None)
    }

    fn solution(&self) -> Option<M::Solution> {
        let objective =
            self.network.objective.map_or(Some(0), |(node, _)| self.network.graph.evaluate(node, &self.values))?;
        let objective = |rank: usize| match self.network.ranks.get(rank) {
            Some(&node) if M::Shape::RANKS => self.network.graph.evaluate(node, &self.values).unwrap_or(0),
            _ => objective,
        };
        let length = |position: usize| {
            let node = self.network.lengths().nth(position.checked_sub(self.values.variables.len())?)?;
            self.network.graph.evaluate(node, &self.values)
        };
        let number = |position| match self.values.variable(position) {
            None if M::Shape::VARYING => length(position),
            value => value,
        };
        Some(self.values.model.solution(&|position| number(position).unwrap_or(0), &objective))
    }

    /// The objective, turned round if it is to be maximised.
    fn cost(&self) -> Option<i64> {
        let (node, maximizes) = self.network.objective?;
        let value = if M::Shape::RANKS && !self.stages.is_empty() {
            self.distance_from_best()
        } else {
            self.network.graph.evaluate(node, &self.values)
        };
        value.map(|value| if maximizes { !value } else { value })
    }

    /// One number for several stages: how far the first that differs from the best solution does. Earlier stages weigh more.
    fn distance_from_best(&self) -> Option<i64> {
        const SPAN: i64 = 1 << 40;
        for (index, (&node, &best)) in self.network.stages.iter().zip(&*self.stages).enumerate() {
            let distance = self.network.graph.evaluate(node, &self.values)?.saturating_sub(best);
            if distance != 0 {
                let offset = SPAN.saturating_mul((self.stages.len() - index) as i64) * distance.signum();
                return Some(offset.saturating_add(distance.clamp(1 - SPAN, SPAN - 1)));
            }
        }
        Some(0)
    }

    fn note_stages(&mut self) -> Option<()> {
        for (&node, best) in self.network.stages.iter().zip(&mut *self.stages).filter(|_| M::Shape::RANKS) {
            *best = self.network.graph.evaluate(node, &self.values)?;
        }
        Some(())
    }

    fn is_better(&self) -> bool {
        self.progress.best.is_none_or(|best| self.cost().is_some_and(|cost| cost < best))
    }

    /// Moves any variable for the sake of the objective, which weighs more each time that does not help.
    fn improve(&mut self, settings: &MinConflicts) -> Option<()> {
        let (before, variable) = (self.cost(), self.progress.generator.below(self.network.variables) as usize);
        if variable < self.values.variables.len() {
            self.reassign(variable, settings)?;
        }
        self.progress.pressure = self.progress.pressure.saturating_add((self.cost() >= before).into());
        Some(())
    }

    fn reassign(&mut self, variable: usize, settings: &MinConflicts) -> Option<()> {
        self.network.parts_of(variable).try_for_each(|part| self.count(part, false))?;
        let is_random = self.progress.generator.below(100) < settings.noise.into();
        self.assign(variable, is_random)
    }

    /// Moves a random variable of a random broken part.
    fn repair(&mut self, settings: &MinConflicts) -> Option<()> {
        let (mut broken, mut chosen) = (0, None);
        for index in 0..self.network.part_count() {
            let part = self.network.part(index)?;
            if self.clashes(part, *self.results.get(index)?)? > 0 && !part.scope.is_empty() {
                broken += 1;
                chosen = if self.progress.generator.below(broken) == 0 { Some(part) } else { chosen };
            }
        }
        let Some(part) = chosen else {
            // Only constraints on the givens alone are broken, and no move mends those.
            self.progress.steps = settings.max_steps;
            return Some(());
        };
        let variable = number(*part.scope.get(self.progress.generator.below(part.scope.len() as u32) as usize)?);
        self.reassign(variable, settings)?;
        if self.clashes(part, *self.results.get(part.index)?)? > 0 {
            let weight = self.weights.get_mut(part.index)?;
            *weight = weight.wrapping_add(1); // Halving keeps this far below the flags.
        }
        self.progress.pressure -= self.progress.pressure / 2;
        Some(())
    }

    /// Gives a value to a variable whose parts are not counted, and counts them.
    fn assign(&mut self, variable: usize, is_random: bool) -> Option<()> {
        let (network, assigned) = (self.network, self.progress.assigned);
        let parts =
            network.parts_of(variable).filter(|part| part.scope.last().is_some_and(|&last| number(last) < assigned));
        let domain = self.domain(variable)?;
        let (current, last) = (*self.values.variables.get(variable)?, domain.last());
        let tries = if is_random {
            1
        } else if last < MAX_SCANNED {
            last as u32 + 1
        } else {
            SAMPLES
        };
        for part in parts.clone() {
            let flag = if self.holds_without(part, variable) { SETTLED } else { 0 };
            let weight = self.weights.get_mut(part.index)?;
            *weight = *weight & !SETTLED | flag;
        }
        let present = self.progress.best.and_then(|_| self.cost());
        let (mut best, mut least, mut ties) = (current, (u64::MAX, None), 0);
        for nth in 0..tries {
            let value = if u64::from(tries) > last {
                domain.nth(nth.into())
            } else {
                domain.sample(&mut self.progress.generator, current, nth)
            }?;
            *self.values.variables.get_mut(variable)? = value;
            // The objective counts by which way it goes, and its size only breaks ties.
            let objective = present.and_then(|_| self.cost());
            let direction = u64::from(objective > present) + u64::from(present.is_some() && objective >= present);
            let mut cost = direction * u64::from(self.progress.pressure);
            for part in parts.clone() {
                let weight = *self.weights.get(part.index)?;
                if weight & SETTLED != 0 {
                    continue;
                }
                let clashes = self.clashes(part, network.graph.evaluate(part.node, &self.values)?)?;
                cost = cost.saturating_add(u64::from(clashes) * u64::from(weight & WEIGHT));
                if cost > least.0 {
                    break;
                }
            }
            let cost = (cost, objective);
            if cost <= least {
                (ties, least) = (if cost < least { 1 } else { ties + 1 }, cost);
                best = if self.progress.generator.below(ties) == 0 { value } else { best };
            }
        }
        *self.values.variables.get_mut(variable)? = best;
        parts.clone().try_for_each(|part| self.count(part, true))
    }

    fn domain(&self, variable: usize) -> Option<Domain<'a>> {
        let (network, field) = (self.network, self.network.field_of(variable)?);
        if M::Shape::VARYING && !network.exists(field, variable, &self.values)? {
            return Some(Domain { min: field.filler, max: field.filler, listed: &[] });
        }
        let [min, max] = if M::Shape::VARYING { network.range(field, &self.values)? } else { [field.min, field.max] };
        Some(Domain { min, max, listed: network.numbers(field.listed) })
    }

    /// Whether a part is a disjunction that something else makes true, as with rectangles apart on the other axis.
    fn holds_without(&self, part: Part<'_>, variable: usize) -> bool {
        let (graph, others) = (self.network.graph, Without(&self.values, variable));
        matches!(graph.node(part.node), Some(Expression::Apply(Op::Or, ways))
            if ways.iter().any(|&way| graph.evaluate(way, &others) == Some(1)))
    }

    /// Adds a part to the conflicts with its present value, or takes it out again.
    fn count(&mut self, part: Part<'_>, is_added: bool) -> Option<()> {
        if is_added {
            *self.results.get_mut(part.index)? = self.network.graph.evaluate(part.node, &self.values)?;
        }
        let result = *self.results.get(part.index)?;
        let (clashes, sign) = (i64::from(self.clashes(part, result)?), if is_added { 1 } else { -1 });
        self.progress.conflicts = self.progress.conflicts.wrapping_add_signed(sign * clashes);
        *self.weights.get_mut(part.index)? ^= COUNTED;
        if let Some(index) = self.tally(&self.network.constraint(part.constraint)?, result) {
            let tally = self.tallies.get_mut(index)?;
            *tally = tally.wrapping_add_signed(sign as i32);
        }
        Some(())
    }

    /// How many conflicts a part is in if it has this value. If it is counted, that is the value it has.
    #[inline]
    fn clashes(&self, part: Part<'_>, result: i64) -> Option<u32> {
        let constraint = self.network.constraint(part.constraint)?;
        if constraint.parts.len() == 1 {
            return Some((result == 0).into());
        }
        let equal = match self.tally(&constraint, result) {
            Some(index) => *self.tallies.get(index)?,
            None => {
                let items = self.results.get(constraint.parts.clone())?.iter().zip(self.weights.get(constraint.parts)?);
                items.filter(|&(&other, weight)| other == result && weight & COUNTED != 0).count() as u32
            }
        };
        equal.checked_sub((self.weights.get(part.index)? & COUNTED != 0).into())
    }

    #[inline]
    fn tally(&self, constraint: &Constraint, result: i64) -> Option<usize> {
        let (first, least) = constraint.tally?;
        let Expression::Const(least) = self.network.graph.node(least)? else { return None };
        Some(first + result.wrapping_sub(least) as usize)
    }
}

/// The declared values of a variable.
struct Domain<'a> {
    min: i64,
    max: i64,
    /// Empty for the whole range.
    listed: &'a [i64],
}

impl Domain<'_> {
    /// How many there are, less one.
    fn last(&self) -> u64 {
        (self.listed.len() as u64).checked_sub(1).unwrap_or(self.max.abs_diff(self.min))
    }

    fn nth(&self, nth: u64) -> Option<i64> {
        match self.listed {
            [] => Some(self.min.wrapping_add_unsigned(nth)),
            listed => listed.get(nth as usize).copied(),
        }
    }

    /// A random value. Each sample may be half as far from `current` as the one before, and then any again.
    fn sample(&self, generator: &mut Generator, current: i64, nth: u32) -> Option<i64> {
        let Domain { min, max, listed } = *self;
        if !listed.is_empty() {
            return self.nth(generator.below(self.last() as u32 + 1).into());
        }
        let (reach, current) =
            (self.last() >> (nth % self.last().checked_ilog2().map_or(1, |bits| bits + 1)), current.max(min).min(max));
        Some(
            generator.between(
                current.saturating_sub_unsigned(reach).max(min),
                current.saturating_add_unsigned(reach).min(max),
            ),
        )
    }
}
