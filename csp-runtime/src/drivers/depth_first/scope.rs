//! Which variables a propagator is on.

use crate::base::slice;
use crate::constraints::Kind;
use crate::state::{Propagator, Shape, Tables};

/// The variables that a propagator relates.
pub enum Scope<'a, X> {
    /// It holds many constraints on two variables, each of them on this one.
    ArcsFrom(X),
    All(&'a [X]),
}

#[inline(always)]
pub fn scope<'a, S: Shape>(tables: &Tables<'a, S>, index: usize) -> Option<Scope<'a, S::Id>> {
    let &Propagator { kind, scope, .. } = tables.propagators.get(index)?;
    Some(match slice(tables.scopes, scope)? {
        &[source, ..] if kind == Kind::Arcs as u8 || kind == Kind::ArcLanes as u8 => Scope::ArcsFrom(source),
        vars => Scope::All(vars),
    })
}
