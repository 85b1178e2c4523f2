//! How a constraint is declared.

use super::inequality::Inequalities;
use super::needs::{Facts, Needs};
use crate::state::{Outcome, Past, Shape, Status, Store};

/// What the view of a constraint must do.
pub trait Propagate<S: Shape>: Sized {
    /// Removes values that are in no solution of this constraint. It must fail once all its variables are fixed to values
    /// that break it, and do a bounded amount of work: the loop to the fixpoint is AC-3's.
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome;

    /// Cites facts that rule out this constraint, the fewer and the weaker the better. False if it sees none that do: all
    /// the domains of its variables are then cited, which is always sound.
    fn explain(self, _past: &mut Past<'_, '_, S>) -> bool {
        false
    }

    /// States linear inequalities that its solutions within the present domains satisfy; at most one of them an equation.
    /// With none, a loop through this constraint is left to search.
    #[inline(always)]
    fn linearize(self, _store: &Store<'_, S>, _to: &mut Inequalities<'_, S>) {}

    /// What the compiler has to set aside for it. No offset in the view means anything yet.
    fn needs(self, facts: &Facts<'_>) -> Needs;
}

/// What a redundant propagator with no explanation of its own answers while a search learns. Citing all its domains would
/// spoil the clauses that the others give.
pub const STANDS_ASIDE: Outcome = Ok(Status::Fixpoint);

/// Declares the data of a constraint, as a struct of [fields](super::field) that is generic over its form. The one list of
/// fields gives both the code that packs it and the code that reads it back.
macro_rules! constraint {
    ($(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $field:ident: $kind:ty),* $(,)? }) => {
        $(#[$doc])*
        pub struct $name<F: $crate::constraints::support::field::Form> {
            $($(#[$field_doc])* pub $field: F::Of<$kind>,)*
        }

        const _: () = {
            use $crate::constraints::support::constraint::Propagate;
            use $crate::constraints::support::field::{Draft, Field, Lists, Reader, View, Writer};
            use $crate::state::{Outcome, Past, Shape, Store};

            impl<L: Lists> $name<Draft<L>> {
                pub(crate) fn pack(&self, to: &mut dyn Writer) {
                    $(<$kind as Field>::write::<L>(&self.$field, to);)*
                }
            }

            impl<'a, S: Shape> $name<View<'a, S>> {
                #[cfg_attr(not(debug_assertions), inline(always))]
                pub(crate) fn unpack(vars: &'a [S::Id], numbers: &'a [S::Int], masks: &'a [S::Word]) -> Option<Self> {
                    const SINGLES: usize = 0 $(+ <$kind as Field>::VARS[0])*;
                    const PER_ITEM: usize = 0 $(+ <$kind as Field>::VARS[1])*;
                    let items = vars.len().checked_sub(SINGLES)? / const { if PER_ITEM == 0 { 1 } else { PER_ITEM } };
                    let from = &mut Reader::<S> { vars, numbers, masks, items };
                    Some($name { $($field: <$kind as Field>::read(from)?),* })
                }

                #[inline(always)]
                pub(crate) fn kernel(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
                    $crate::base::keep_frame();
                    match $name::<View<'_, S>>::unpack(vars, numbers, store.tables().masks) {
                        Some(view) => view.propagate(store),
                        None => store.malformed(),
                    }
                }

                pub(crate) fn explainer(past: &mut Past<'_, '_, S>, vars: &[S::Id], numbers: &[S::Int]) -> bool {
                    $name::<View<'_, S>>::unpack(vars, numbers, past.tables().masks).is_some_and(|view| view.explain(past))
                }
            }
        };
    };
}

pub(crate) use constraint;
