//! What the cells of a landscape are worth.

use crate::base::{Generator, shared};
use crate::constraints::{Assignment, Graph};
use crate::model::landscape::{Cell, Edge, Formula, Landscape};
use crate::strategy::Inspect;

/// A value for some of the declared variables, by position.
pub type Values<'a> = &'a dyn Fn(usize) -> Option<i64>;

/// A landscape, with a search for the givens, the domains and the `check`s. Its arithmetic wraps, since a cell may see
/// values that no solution has.
#[derive(Clone, Copy)]
pub struct Cells<'a> {
    pub landscape: &'a Landscape<'a>,
    pub search: &'a dyn Inspect,
}

impl Cells<'_> {
    shared!(
        /// The value of a cell that has this total.
        pub fn value(self, cell: Cell, total: i64) -> i64 {
            match cell.formula {
                Formula::Abs => total.wrapping_abs(),
                Formula::AtMostZero => (total <= 0).into(),
                Formula::IsZero => (total == 0).into(),
                Formula::Excess | Formula::Tally => total.max(0),
                Formula::Lookup => {
                    let numbers = self.landscape.numbers;
                    let place = total.saturating_add(1).min(numbers.get(cell.parameter).unwrap_or(0)).max(1);
                    numbers.get(cell.parameter.wrapping_add(place as u32)).unwrap_or(0)
                }
                _ => total,
            }
        }
    );

    /// The total of a cell that is no leaf, from the values of its inputs. Unless it adds up, that is its value.
    pub fn total(self, cell: Cell, value: &impl Fn(u32) -> Option<i64>) -> Option<i64> {
        let graph = Graph(self.landscape.expressions.words());
        Some(match cell.formula {
            Formula::Outside => {
                let (position, value) =
                    (cell.parameter as usize, value(self.landscape.inputs.get(cell.inputs[0])?.cell)?);
                let nearest = self.search.next(position, value).or_else(|| self.search.previous(position, value))?;
                nearest.wrapping_sub(value).wrapping_abs()
            }
            Formula::Expression => graph.evaluate(cell.parameter.to_le_bytes(), &Leaves(value, self.search))?,
            Formula::Violation => graph.violation(cell.parameter.to_le_bytes(), &Leaves(value, self.search))?.into(),
            _ => self.arithmetic(cell, value)?,
        })
    }

    /// The same for the formulas that a term of the objective can have. Neighbourhoods link no others.
    fn arithmetic(self, cell: Cell, value: &impl Fn(u32) -> Option<i64>) -> Option<i64> {
        let inputs = self.landscape.inputs.part(cell.inputs);
        let input = |index| value(inputs.get(index)?.cell);
        Some(match cell.formula {
            Formula::Min => inputs.iter().try_fold(i64::MAX, |least, input| Some(least.min(value(input.cell)?)))?,
            Formula::Max => inputs.iter().try_fold(i64::MIN, |most, input| Some(most.max(value(input.cell)?)))?,
            Formula::Mul => input(0)?.wrapping_mul(input(1)?),
            Formula::Div => input(0)?.checked_div(input(1)?).or_else(|| input(0))?,
            Formula::Rem => input(0)?.checked_rem(input(1)?).unwrap_or(0),
            Formula::Element => input(chosen(input(0)?, inputs.count()))?,
            _ => inputs.iter().try_fold(cell.constant, |total, input| {
                Some(total.wrapping_add(share(cell, input, value(input.cell)?)))
            })?,
        })
    }

    /// Works out a cell from the variables alone. Only for the terms of the objective, which are short.
    fn evaluate(self, index: u32, values: Values<'_>) -> Option<i64> {
        let cell = self.landscape.cells.get(index)?;
        match cell.formula {
            Formula::Variable => values(cell.parameter as usize),
            Formula::Given => self.search.given(cell.parameter as usize),
            _ => Some(self.value(cell, self.arithmetic(cell, &|input| self.evaluate(input, values))?)),
        }
    }

    /// What the terms of a variable add to the objective if it has this value. Those on an unknown variable are left out.
    pub fn cost(self, position: usize, value: i64, others: Values<'_>) -> Option<i64> {
        let Landscape { header, cells, inputs, decisions, members, .. } = *self.landscape;
        let (objective, terms) = (cells.get(header.objective)?, members.part(decisions.get(position as u32)?.terms));
        let values = |other| if other == position { Some(value) } else { others(other) };
        let terms = terms.iter().filter_map(|term| inputs.get(term));
        let costs = terms.filter_map(|term| Some(share(objective, term, self.evaluate(term.cell, &values)?)));
        Some(costs.fold(0, i64::wrapping_add))
    }

    /// How many of a row of variables exist. Of an array of varying length, those are the first.
    pub fn existing(self, [first, end]: [u32; 2]) -> u32 {
        let exists =
            |cell| self.landscape.cells.get(cell).is_some_and(|cell| self.search.exists(cell.parameter as usize));
        let (mut present, mut absent) = (if exists(end.wrapping_sub(1)) { end } else { first }, end);
        while present < absent {
            let middle = present.midpoint(absent);
            (present, absent) = if exists(middle) { (middle + 1, absent) } else { (present, middle) };
        }
        present.saturating_sub(first)
    }

    /// About how long [`cost`](Self::cost) takes; zero for a variable that has no terms.
    pub fn cost_effort(self, position: usize) -> u32 {
        self.landscape.decisions.get(position as u32).map_or(0, |decision| 16 * (decision.terms[1] - decision.terms[0]))
    }

    /// The position of a random variable that a cell depends on, unless the way down ends at a given or a constant.
    pub fn any_variable(self, mut index: u32, generator: &mut Generator) -> Option<usize> {
        loop {
            let cell = self.landscape.cells.get(index)?;
            if cell.formula == Formula::Variable {
                return Some(cell.parameter as usize);
            }
            let inputs = self.landscape.inputs.part(cell.inputs);
            let takes_index = cell.formula == Formula::Element && generator.one_in(2);
            index = inputs.get(if takes_index { 0 } else { generator.below(inputs.count()) })?.cell;
        }
    }
}

shared!(
    /// What an input with this value adds to the total of a cell.
    pub fn share(cell: Cell, input: Edge, value: i64) -> i64 {
        input.factor().wrapping_mul(input.counted(cell).map_or(value, |counted| (value == counted).into()))
    }
);

/// Which of the inputs of an `Element` its index picks.
#[inline(always)]
pub fn chosen(index: i64, inputs: u32) -> u32 {
    index.saturating_add(1).min(i64::from(inputs) - 1).max(1) as u32
}

/// The cells as the variables of an expression.
struct Leaves<'a>(&'a dyn Fn(u32) -> Option<i64>, &'a dyn Inspect);

impl Assignment for Leaves<'_> {
    fn variable(&self, number: usize) -> Option<i64> {
        self.0(number as u32)
    }

    fn given(&self, number: usize) -> Option<i64> {
        self.1.given(number)
    }

    fn check(&self, site: u32, next: &mut dyn FnMut() -> i64) -> Option<bool> {
        Some(self.1.check(site, next))
    }
}
