//! From a cell that ought to change, down to a variable that could change it.

use super::evaluation::Evaluation;
use crate::base::{Divide, Generator};
use crate::drivers::cells::chosen;
use crate::model::landscape::{Cell, Edge, Formula};

/// That a cell should have another value: this one if possible, or else any.
#[derive(Clone, Copy, Debug)]
pub struct Wish {
    pub cell: u32,
    pub value: Option<i64>,
}

/// What the move has done so far.
#[derive(Clone, Copy)]
pub struct Past<'a> {
    /// The variables that must not change again.
    pub changed: &'a [u32],
    /// The value that the last of them took. One that has it now is the best to move next, since that makes a swap.
    pub taken: Option<i64>,
}

impl Past<'_> {
    pub const NONE: Self = Past { changed: &[], taken: None };
}

/// Follows a wish down to a leaf, by random inputs that could help. `None` at a dead end.
pub fn blame(state: &mut Evaluation<'_>, mut wish: Wish, past: Past<'_>, generator: &mut Generator) -> Option<Wish> {
    let landscape = state.cells.landscape;
    loop {
        let (cell, total) = (landscape.cells.get(wish.cell)?, state.total(wish.cell)?);
        let inputs = landscape.inputs.part(cell.inputs);
        let any = |generator: &mut Generator| Some(inputs.get(generator.below(inputs.count()))?.cell);
        state.ledger.effort += 16;
        wish = match (cell.formula, wish.value) {
            (formula, _) if formula.is_leaf() => return Some(wish).filter(|_| !past.changed.contains(&wish.cell)),
            (formula, _) if formula.adds_up() => {
                let difference = wanted_difference(cell, total, wish.value, generator);
                helpful_input(state, cell, difference, past, generator)?
            }
            (Formula::Min | Formula::Max, Some(value)) if (value < total) == (cell.formula == Formula::Max) => {
                state.ledger.effort += 2 * u64::from(inputs.count());
                let extreme = rotated(state, cell, generator).find(|input| state.value(input.cell) == Some(total))?;
                Wish { cell: extreme.cell, ..wish }
            }
            (Formula::Min | Formula::Max, value) => Wish { cell: any(generator)?, value },
            (Formula::Element, value) => {
                let index = inputs.get(0)?.cell;
                let item = inputs.get(chosen(state.value(index)?, inputs.count()))?.cell;
                let takes_index = landscape.cells.get(item)?.is_frozen() || generator.one_in(2);
                if takes_index { Wish { cell: index, value: None } } else { Wish { cell: item, value } }
            }
            (Formula::Mul, value) => {
                let [a, b] = [inputs.get(0)?.cell, inputs.get(1)?.cell];
                let is_frozen = |cell| landscape.cells.get(cell).is_some_and(Cell::is_frozen);
                let (own, other) = if is_frozen(b) || !is_frozen(a) && generator.one_in(2) { (a, b) } else { (b, a) };
                let (present, factor) = (state.value(own)?, state.value(other)?);
                let difference =
                    value.map(|value| value.wrapping_sub(total)).filter(|&difference| difference != 0 && factor != 0);
                let source = landscape.cells.get(own)?;
                Wish { cell: own, value: difference.map(|difference| moved(source, present, factor, difference)) }
            }
            _ => Wish { cell: any(generator)?, value: None },
        };
    }
}

/// How the total of a cell must change for it to get a value. `None` if any change may do.
fn wanted_difference(cell: Cell, total: i64, value: Option<i64>, generator: &mut Generator) -> Option<i64> {
    let wanted = match (cell.formula, value) {
        (Formula::AtMostZero, _) => (total <= 0).into(),
        (Formula::IsZero, _) if total != 0 => 0,
        (Formula::IsZero | Formula::Lookup, _) | (_, None) => return None,
        (Formula::Abs, Some(value)) if generator.one_in(2) => value.max(0).wrapping_neg(),
        (Formula::Sum, Some(value)) => value,
        (_, Some(value)) => value.max(0),
    };
    Some(wanted.wrapping_sub(total)).filter(|&difference| difference != 0)
}

/// An input that can move the total in the direction of `difference`, with the value that would.
fn helpful_input(
    state: &mut Evaluation<'_>,
    cell: Cell,
    difference: Option<i64>,
    past: Past<'_>,
    generator: &mut Generator,
) -> Option<Wish> {
    /// How many inputs that could help are passed over in search of a swap.
    const PICKY: u32 = 16;
    let difference = difference.unwrap_or_else(|| {
        let size = generator.magnitude(cell.bounds[1].abs_diff(cell.bounds[0]) / 4) as i64;
        if generator.one_in(2) { size } else { -size }
    });
    let (mut found, mut passed, mut seen) = (None, 0, 0);
    for input in rotated(state, cell, generator) {
        let (value, rises) = (state.value(input.cell)?, (difference > 0) == (input.factor() > 0));
        seen += 1;
        if input.counted(cell).is_some_and(|counted| rises == (value == counted)) || past.changed.contains(&input.cell)
        {
            continue;
        }
        let source = state.cells.landscape.cells.get(input.cell)?;
        let wanted = match input.counted(cell) {
            _ if source.is_frozen() => continue,
            Some(counted) => rises.then_some(counted),
            None if if rises { value >= source.bounds[1] } else { value <= source.bounds[0] } => continue,
            None => Some(moved(source, value, input.weight, difference)),
        };
        (found, passed) = (Some(Wish { cell: input.cell, value: wanted }), passed + 1);
        if input.key == Edge::LINEAR || !rises || passed == PICKY || past.taken.is_none_or(|taken| taken == value) {
            break;
        }
    }
    state.ledger.effort += 4 * seen;
    found
}

/// The value, within its bounds, at which a source times a factor would have changed by at least `difference`.
fn moved(source: Cell, value: i64, factor: i64, difference: i64) -> i64 {
    let steps = (difference.unsigned_abs() - 1).divide(factor.unsigned_abs()) + 1;
    if (difference > 0) == (factor > 0) {
        value.saturating_add_unsigned(steps).min(source.bounds[1])
    } else {
        value.saturating_sub_unsigned(steps).max(source.bounds[0])
    }
}

/// The inputs of a cell, from a random one round to the one before it.
fn rotated<'a>(state: &Evaluation<'a>, cell: Cell, generator: &mut Generator) -> impl Iterator<Item = Edge> + use<'a> {
    let ([first, end], inputs) = (cell.inputs, state.cells.landscape.inputs);
    let middle = first + generator.below(end.saturating_sub(first));
    inputs.part([middle, end]).iter().chain(inputs.part([first, middle]).iter())
}
