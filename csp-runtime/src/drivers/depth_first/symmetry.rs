//! Interchangeable values. Once a value has led to nothing better, neither will one that nothing has told from it so far.

use super::state::DepthFirst;
use crate::base::{Int, Word};
use crate::state::{Branch, Failure, Shape, Subset, traits};

/// Takes from the top node's variable the twins of the value just `refuted`: those that every other variable has, or lacks,
/// together with it. The domains are those before the branch. True if there were any.
#[inline(never)]
pub fn remove_twins<S: Shape>(search: &mut DepthFirst<'_, S>, refuted: Subset<S>) -> Result<bool, Failure> {
    let Some((_, Branch { var, .. })) = search.top().filter(|(_, own)| own.traits & traits::SYMMETRIC != 0) else {
        return Ok(false);
    };
    let (tables, store) = (search.store.tables(), &mut search.store);
    let value = match refuted {
        Subset::Word(word) => store.base(var) + Int::from_u32(word.first()),
        Subset::Bounds([value, _]) => value,
    };
    let (runs, offset) = tables.interchangeable.as_chunks();
    let Some(&[first, last]) = runs.iter().find(|&&[first, last]| first <= value && value <= last) else {
        return Ok(false);
    };
    let last = match (offset, tables.objective) {
        (&[offset], Some(objective)) => last.min(store.max(objective.var) - offset),
        _ => last,
    };
    let (own, class) = (S::Word::ONE.shift(value - first), !S::Word::at_least(last - first + Int::ONE));
    let mut twins = store.window(var, first) & class & !own & Word::all_if(!(own & class).is_empty());
    for other in tables.declared().iter().filter(|other| other.traits & traits::SYMMETRIC != 0 && other.var != var) {
        if twins.is_empty() {
            break;
        }
        let values = store.window(other.var, first);
        twins &= if (values & own).is_empty() { !values } else { values };
    }
    store.remove_window(var, first, twins).map(|()| !twins.is_empty())
}
