//! Everything that has a case for each kind of propagator, made from one list of them.

/// Takes each module with the constraints that it declares.
macro_rules! kinds {
    ($($module:ident: $($kind:ident),+;)*) => {
        use self::support::constraint::Propagate;
        use crate::state::{Explainer, Kernel, Shape, Store};

        /// The struct of each kind.
        pub mod data {
            $(pub use super::$module::{$($kind),+};)*
        }

        /// The kinds of propagator.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Kind {
            $($($kind,)+)*
        }

        /// How many kinds there are.
        pub const KINDS: usize = [$($(Kind::$kind,)+)*].len();

        impl Kind {
            /// Each at its number.
            pub const ALL: [Kind; KINDS] = [$($(Kind::$kind,)+)*];

            pub const fn kernel<S: Shape>(self) -> Kernel<S> {
                match self {
                    $($(Kind::$kind => $module::$kind::<View<'static, S>>::kernel,)+)*
                }
            }

            /// The kernel of each kind in the set `used`, at its number. The others are never linked.
            pub const fn kernels<S: Shape>(used: u64) -> [Kernel<S>; KINDS] {
                const { assert!(KINDS <= 64) };
                let unused: Kernel<S> = |store, _, _| store.malformed();
                [$($(if used >> Kind::$kind as u32 & 1 != 0 { Kind::$kind.kernel() } else { unused },)+)*]
            }

            /// The same for the code that explains them.
            pub const fn explainers<S: Shape>(used: u64) -> [Explainer<S>; KINDS] {
                let unused: Explainer<S> = |_, _, _| false;
                [$($(if used >> Kind::$kind as u32 & 1 != 0 { $module::$kind::<View<'static, S>>::explainer } else { unused },)+)*]
            }

            /// Has a packed constraint of the kind with this number state its inequalities.
            #[inline(never)]
            pub(crate) fn linearize<S: Shape>(
                kind: usize,
                store: &Store<'_, S>,
                (vars, numbers): (&[S::Id], &[S::Int]),
                to: &mut Inequalities<'_, S>,
            ) {
                match Kind::ALL.get(kind) {
                    $($(Some(Kind::$kind) if const { Kind::$kind.may_be_in::<S>() } => {
                        if let Some(view) = $module::$kind::<View<'_, S>>::unpack(vars, numbers, store.tables().masks) {
                            view.linearize(store, to);
                        }
                    })+)*
                    _ => store.broken(()),
                }
            }

            /// False if the shape is made for one model, and that has no such constraint.
            const fn may_be_in<S: Shape>(self) -> bool {
                let Some(tables) = S::TABLES else { return true };
                tables.kinds >> self as u32 & 1 != 0
            }

            /// What the packed constraint in `facts` needs. `None` if it is not of this kind.
            pub fn needs(self, facts: &Facts<'_>) -> Option<Needs> {
                type Widest = crate::state::Widths<u128, i128, u32, 0>;
                let Facts { vars, numbers, .. } = *facts;
                Some(match self {
                    $($(Kind::$kind => $module::$kind::<View<'_, Widest>>::unpack(vars, numbers, &[])?.needs(facts),)+)*
                })
            }
        }

        /// A constraint of any kind, as the compiler holds it.
        pub enum Constraint<L: Lists> {
            $($($kind($module::$kind<Draft<L>>),)+)*
        }

        impl<L: Lists> Constraint<L> {
            pub fn kind(&self) -> Kind {
                match self {
                    $($(Self::$kind(_) => Kind::$kind,)+)*
                }
            }

            pub fn pack(&self, to: &mut dyn Writer) {
                match self {
                    $($(Self::$kind(draft) => draft.pack(to),)+)*
                }
            }
        }

        $($(
            impl<L: Lists> From<$module::$kind<Draft<L>>> for Constraint<L> {
                fn from(draft: $module::$kind<Draft<L>>) -> Self {
                    Self::$kind(draft)
                }
            }
        )+)*
    };
}

pub(super) use kinds;
