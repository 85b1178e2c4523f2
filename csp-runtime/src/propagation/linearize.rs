//! The inequalities of a model's propagators.

use crate::base::{Id, Int, Word, bits, slice};
use crate::constraints::{Inequalities, Inequality, Kind, View, data::Guarded};
use crate::state::{Propagator, Shape, Store, Watch};

/// Shows `visit` the inequalities of a propagator.
#[inline(never)]
pub fn linearize<S: Shape>(store: &Store<'_, S>, index: usize, visit: &mut dyn FnMut(Inequality<'_, S>)) -> Option<()> {
    let tables = store.tables();
    let &Propagator { kind, scope, numbers } = tables.propagators.get(index)?;
    let (mut number, mut packed) = (kind.into(), (slice(tables.scopes, scope)?, slice(tables.numbers, numbers)?));
    if kind == Kind::Guarded as u8 {
        let Guarded { guard, kind, vars, numbers } = Guarded::<View<'_, S>>::unpack(packed.0, packed.1, &[])?;
        if store.min(guard) == Int::ZERO {
            return Some(());
        }
        (number, packed) = (kind, (vars, numbers));
    }
    Kind::linearize(number, store, packed, &mut Inequalities(visit));
    Some(())
}

/// The propagators on a variable that are not entailed.
#[inline(always)]
pub fn watchers<S: Shape>(store: &Store<'_, S>, var: S::Id) -> impl Iterator<Item = usize> {
    let watches = store.tables().watches.row(var.index()).unwrap_or(&[]).iter();
    let all =
        watches.flat_map(|&Watch { group, mask, .. }| mask.members().map(move |bit| 32 * group.index() + bit as usize));
    let is_propagator = |index: usize| !S::TOURNAMENT || index < store.tables().sizes.watched.index();
    all.filter(move |&index| is_propagator(index) && !bits::contains(store.flags, index))
}

/// The value of a variable at which it adds the least to a sum in which it has this coefficient.
#[inline(always)]
pub fn cheapest<S: Shape>(store: &Store<'_, S>, var: S::Id, coefficient: S::Int) -> S::Int {
    let [min, max] = store.bounds(var);
    if coefficient > Int::ZERO { min } else { max }
}
