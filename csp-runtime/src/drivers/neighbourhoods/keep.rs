//! A neighbourhood on the domains of a search: setting its variables free, and keeping the rest of the best solution.

use super::relax::{Kind, Relaxation};
use crate::base::{Generator, Id, Int, bits};
use crate::drivers::cells::Cells;
use crate::drivers::depth_first::state::DepthFirst;
use crate::drivers::depth_first::view::view;
use crate::model::landscape::{Landscape, Role};
use crate::state::{Branch, Failure, Shape, traits};
use crate::strategy::Strategy;

/// Puts about so many variables into `search.unassigned`. Returns the time from which on tasks may move.
#[inline]
pub fn draw_neighbourhood<S: Shape>(
    search: &mut DepthFirst<'_, S>,
    landscape: &Landscape<'_>,
    best: u8,
    (kind, wanted): (Kind, u32),
    generator: &mut Generator,
) -> i64 {
    let free = core::mem::take(&mut search.unassigned);
    let from = Relaxation {
        cells: Cells { landscape, search: &view::<S, Strategy>(search, None) },
        best: &|position| search.saved_value(best, position),
        var: &|position| search.store.tables().branches.get(position).map_or(0, |branch| branch.var.index()),
        generator,
        free,
        wanted,
        patience: 16 * wanted,
    }
    .draw(kind);
    search.unassigned = free;
    from
}

/// Fixes the variables that are not free to their values in the snapshot `best`. `search.unassigned` has the free ones.
///
/// Tasks keep their order, not their starts, or nothing could move up. Those whose order search does not decide keep their
/// starts, but from the time `from` on they may all be earlier by one.
#[inline]
pub fn keep<S: Shape>(
    search: &mut DepthFirst<'_, S>,
    landscape: &Landscape<'_>,
    best: u8,
    from: i64,
) -> Result<(), Failure> {
    let tables = search.store.tables();
    for (&Branch { var, traits, .. }, decision) in tables.declared().iter().zip(landscape.decisions.iter()) {
        let value = search.saved(best, var);
        match decision.role {
            _ if bits::contains(search.unassigned, var.index()) => {}
            Role::Defined => {}
            _ if traits & (traits::TIMED | traits::CUMULATIVE) == traits::TIMED => {}
            Role::Start if value.to_i64() > from => search.store.restrict(var, [value - Int::ONE, value])?,
            _ => search.store.assign(var, value)?,
        }
    }
    for (branch, starts) in tables.branches.iter().skip(tables.declared().len()).zip(tables.orders) {
        if branch.traits & traits::PIECE == 0
            && !starts.iter().any(|start| bits::contains(search.unassigned, start.index()))
        {
            search.store.assign(branch.var, search.saved(best, branch.var))?;
        }
    }
    Ok(())
}
