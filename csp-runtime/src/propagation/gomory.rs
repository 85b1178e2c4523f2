//! Solving the constraints around one bound together, by Gomory's all-integer algorithm (1963).
//!
//! Propagation moves a corner of the domains along one axis at a time, so it takes tiny steps down a narrow slanting valley. This
//! turns the axes as it goes. Equations are substituted first, in integers, and on two variables the cuts that follow are
//! Euclid's algorithm. It can stop at any time, since the first value of the [`Tableau`] is always a bound.

use super::linearize::{cheapest, linearize, watchers};
use super::tableau::{Stop, Tableau};
use super::workings::{Finding, PLACE, PROPAGATORS_PER_VARIABLE, stored};
use crate::base::{Id, Int, carve};
use crate::constraints::Inequality;
use crate::state::{Bound, Shape, Store};

/// The rest is left to search after so many cuts, and so many more for each pair of columns.
const MOST_CUTS: [usize; 2] = [128, 8];
/// One that leaves the bound where it was counts as so many.
const IDLE_CUT: usize = 4;

/// What is done next, and with what `next` counts.
#[derive(Clone, Copy)]
enum Stage {
    /// Adds the propagators on each variable, and their variables.
    Gather,
    /// Makes a row of each propagator's equation,
    Equation,
    /// and substitutes it.
    Substitute,
    /// Makes a row of each variable's lower bound,
    Corner,
    /// and bounds a column by it.
    Orient,
    /// Goes round the variables and the propagators, and makes a row of one that the point breaks,
    Separate,
    /// and cuts the point off.
    Cut,
}

impl Stage {
    const ALL: [Stage; 7] =
        [Self::Gather, Self::Equation, Self::Substitute, Self::Corner, Self::Orient, Self::Separate, Self::Cut];
}

/// A list in the scratch space.
struct List<'a, I> {
    room: &'a mut [I],
    length: usize,
}

impl<I: Int> List<'_, I> {
    #[inline(always)]
    fn get(&self, position: usize) -> Option<usize> {
        self.room.get(..self.length)?.get(position).map(|item| item.index())
    }

    #[inline]
    fn position(&self, item: usize) -> Option<usize> {
        self.room.iter().take(self.length).position(|known| known.index() == item)
    }

    /// Unless it is there, or the list is full.
    #[inline(never)]
    fn insert(&mut self, item: usize) {
        if let (None, Some(slot)) = (self.position(item), self.room.get_mut(self.length)) {
            (*slot, self.length) = (stored(item), self.length + 1);
        }
    }
}

pub struct Gomory<'a, S: Shape> {
    stage: Stage,
    next: usize,
    cuts: usize,
    /// How many propagators have been tried on this point.
    passed: usize,
    /// Whether the first variable is negated, so that its upper bound is sought.
    is_upper: bool,
    vars: List<'a, S::Int>,
    propagators: List<'a, S::Int>,
    tableau: Tableau<'a, S::Int>,
}

impl<'a, S: Shape> Gomory<'a, S> {
    /// Where [`save`](Self::save) has left it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn load(place: &[S::Int; PLACE], mut room: &'a mut [S::Int], capacity: usize) -> Option<Self> {
        let [stage, next, cuts, passed, is_upper, variables, propagators, free, end] = place.map(Int::index);
        Some(Gomory {
            stage: Stage::ALL.get(stage).copied().unwrap_or(Stage::Gather),
            next,
            cuts,
            passed,
            is_upper: is_upper != 0,
            vars: List { room: carve(&mut room, capacity)?, length: variables },
            propagators: List { room: carve(&mut room, PROPAGATORS_PER_VARIABLE * capacity)?, length: propagators },
            tableau: Tableau { cells: room, variables, free: free..end },
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn save(self, place: &mut [S::Int; PLACE]) {
        let Gomory { stage, next, cuts, passed, is_upper, vars, propagators, tableau: Tableau { free, .. } } = self;
        *place = [
            stage as usize,
            next,
            cuts,
            passed,
            is_upper.into(),
            vars.length,
            propagators.length,
            free.start,
            free.end,
        ]
        .map(stored);
    }

    /// Starts on a bound, with the constraints that are linked to it or to `other`.
    #[inline]
    pub fn begin(&mut self, Bound { var, is_upper }: Bound<S::Id>, other: S::Id) {
        (self.stage, self.next, self.cuts, self.passed, self.is_upper) = (Stage::Gather, 0, 0, 0, is_upper);
        (self.vars.length, self.propagators.length) = (0, 0);
        self.vars.insert(var.index());
        self.vars.insert(other.index());
    }

    /// Goes on, at one unit for each step. `None` if the budget ends first.
    #[inline(never)]
    pub fn run(&mut self, store: &Store<'_, S>, budget: &mut u32) -> Option<Finding<S>> {
        loop {
            *budget = budget.checked_sub(1)?;
            return Some(match (self.step(store), self.stage) {
                (Ok(true), _) => continue,
                (Err(Stop::Infeasible), _) => self.propagators.get(0).map_or(Finding::Nothing, Finding::Conflict),
                // Columns may have overflowed halfway through a cut, but the point moves first.
                (_, Stage::Separate | Stage::Cut) => {
                    let (var, sign) = self.variable(0);
                    Finding::Limit(Bound { var, is_upper: self.is_upper }, sign * self.tableau.value(0))
                }
                _ => Finding::Nothing,
            });
        }
    }

    /// False if there is nothing left to do.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self, store: &Store<'_, S>) -> Result<bool, Stop> {
        match self.stage {
            Stage::Gather if self.next < self.vars.length => self.gather(store),
            Stage::Gather if self.propagators.length == 0 => return Ok(false),
            Stage::Gather => {
                let mut tableau = Tableau {
                    cells: core::mem::take(&mut self.tableau.cells),
                    variables: self.vars.length,
                    free: 0..0,
                };
                tableau.reset((0..self.vars.length).map(|position| self.bounds(store, position)[0]));
                (self.tableau, self.stage, self.next) = (tableau, Stage::Equation, 0);
            }
            Stage::Equation if self.next < self.propagators.length => {
                self.next += 1;
                if self.load_row(store, self.next - 1, false)? {
                    self.stage = Stage::Substitute;
                }
            }
            Stage::Equation => (self.stage, self.next) = (Stage::Corner, 0),
            Stage::Corner if self.tableau.free.is_empty() => (self.stage, self.next) = (Stage::Separate, 0),
            Stage::Corner => {
                self.load_bound(self.next, self.bounds(store, self.next)[0], Int::ONE)?;
                (self.stage, self.next) = (Stage::Orient, self.next + 1);
            }
            Stage::Substitute | Stage::Orient if !self.tableau.reduce()? => {}
            Stage::Substitute => self.stage = self.tableau.equate().map(|()| Stage::Equation)?,
            Stage::Orient => self.stage = self.tableau.orient().map(|()| Stage::Corner)?,
            Stage::Separate if self.has_cut_enough() || self.passed == self.propagators.length => return Ok(false),
            Stage::Separate => {
                self.passed += 1;
                if self.load_broken(store)? {
                    (self.stage, self.passed) = (Stage::Cut, 0);
                }
            }
            Stage::Cut => {
                self.stage = Stage::Separate;
                let bound = self.tableau.value(0);
                self.tableau.cut()?;
                self.cuts += if self.tableau.value(0) == bound { IDLE_CUT } else { 1 };
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn has_cut_enough(&self) -> bool {
        let columns = self.tableau.free.end.saturating_sub(1).min(32);
        self.cuts >= MOST_CUTS[0] + MOST_CUTS[1] * columns * columns
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn gather(&mut self, store: &Store<'_, S>) {
        let (var, _) = self.variable(self.next);
        self.next += 1;
        for index in watchers(store, var) {
            if self.propagators.position(index).is_none() {
                linearize(store, index, &mut |inequality| {
                    let open = inequality.vars.iter().filter(|&&var| !store.is_fixed(var));
                    if open.clone().nth(1).is_some() {
                        open.clone().for_each(|var| self.vars.insert(var.index()));
                        if open.filter(|var| self.vars.position(var.index()).is_some()).nth(1).is_some() {
                            self.propagators.insert(index);
                        }
                    }
                });
            }
        }
    }

    /// The variable at a position, and its sign in the tableau.
    #[inline(always)]
    fn variable(&self, position: usize) -> (S::Id, S::Int) {
        let sign = if position == 0 && self.is_upper { -S::Int::ONE } else { Int::ONE };
        (Id::new(self.vars.get(position).unwrap_or(0)), sign)
    }

    /// Its bounds there.
    #[inline]
    fn bounds(&self, store: &Store<'_, S>, position: usize) -> [S::Int; 2] {
        let (var, sign) = self.variable(position);
        let [min, max] = store.bounds(var);
        if sign > Int::ZERO { [min, max] } else { [-max, -min] }
    }

    /// Makes the row the distance of a variable from a bound, in one direction.
    #[inline]
    fn load_bound(&mut self, position: usize, bound: S::Int, direction: S::Int) -> Result<(), Stop> {
        self.tableau.begin_row(-direction * bound);
        self.tableau.add_term(position, direction)
    }

    /// Makes the row a bound that a new point breaks, or else such an inequality of the next propagator. False if there is none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load_broken(&mut self, store: &Store<'_, S>) -> Result<bool, Stop> {
        let is_new = self.passed == 1;
        for position in (0..self.vars.length).filter(|_| is_new) {
            let ([min, max], value) = (self.bounds(store, position), self.tableau.value(position));
            if value < min || value > max {
                let (bound, direction) = if value < min { (min, Int::ONE) } else { (max, -S::Int::ONE) };
                return self.load_bound(position, bound, direction).map(|()| true);
            }
        }
        self.next = if self.next + 1 < self.propagators.length { self.next + 1 } else { 0 };
        self.load_row(store, self.next, true)
    }

    /// Makes the row the slack of one of a propagator's inequalities: one that the point breaks, or else an equation whose open
    /// variables are all in the tableau. False if there is none.
    #[inline(never)]
    fn load_row(&mut self, store: &Store<'_, S>, position: usize, is_broken: bool) -> Result<bool, Stop> {
        let mut loaded = Ok(false);
        linearize(store, self.propagators.get(position).unwrap_or(0), &mut |inequality| {
            let is_known = |&var: &S::Id| store.is_fixed(var) || self.vars.position(var.index()).is_some();
            let suits = |&sign: &S::Int| match is_broken {
                _ if loaded != Ok(false) => false,
                true => self.slack(store, inequality, sign, true).is_some_and(|slack| slack < Int::ZERO),
                false => inequality.is_equation && inequality.vars.iter().all(is_known),
            };
            if let Some(sign) = inequality.signs().find(suits) {
                loaded = self.load_slack(store, inequality, sign).map(|()| true);
            }
        });
        loaded
    }

    /// What an inequality times `sign` has to spare, with the variables outside the tableau at their best. Those inside are at
    /// the point, or else left out.
    #[inline(never)]
    fn slack(
        &self,
        store: &Store<'_, S>,
        inequality: Inequality<'_, S>,
        sign: S::Int,
        at_point: bool,
    ) -> Option<S::Int> {
        inequality.terms().try_fold(sign * inequality.limit, |slack, (var, coefficient)| {
            let value = match self.vars.position(var.index()) {
                Some(position) if at_point => self.variable(position).1 * self.tableau.value(position),
                Some(_) => Int::ZERO,
                None => cheapest(store, var, sign * coefficient),
            };
            slack.plus_product(-sign * coefficient, value)
        })
    }

    #[inline(always)]
    fn load_slack(&mut self, store: &Store<'_, S>, inequality: Inequality<'_, S>, sign: S::Int) -> Result<(), Stop> {
        self.tableau.begin_row(self.slack(store, inequality, sign, false).ok_or(Stop::Overflow)?);
        for (var, coefficient) in inequality.terms() {
            if let Some(position) = self.vars.position(var.index()) {
                self.tableau.add_term(position, -sign * coefficient * self.variable(position).1)?;
            }
        }
        Ok(())
    }
}
