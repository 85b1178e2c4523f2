//! The fields of constraints, and how each is packed into the tables and read back.
//!
//! A packed constraint is a run of variables and a run of numbers. Its fields take their parts of both in the order in
//! which they are declared. All its lists of variables are equally long, so no length has to be stored.

use core::marker::PhantomData;
use core::ops::Deref;

use crate::base::{Code, Int};
use crate::state::{Change, Shape};

/// A variable as the compiler knows it, before it has its number in the engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct VarId(pub usize);

/// A set of values, as bits from a variable's base, before the width of a word is chosen.
pub type Mask = u128;

/// The compiler's growable list, since this crate has none.
pub trait Lists {
    type Of<T>: Deref<Target = [T]>;
}

/// One of the two forms in which a constraint is held.
pub trait Form {
    type Of<F: Field>;
}

/// The compiler's form, which owns its fields.
pub struct Draft<L>(PhantomData<L>);

impl<L: Lists> Form for Draft<L> {
    type Of<F: Field> = F::Draft<L>;
}

/// The engine's form, which points into the tables.
pub struct View<'a, S>(PhantomData<&'a S>);

impl<'a, S: Shape> Form for View<'a, S> {
    type Of<F: Field> = F::View<'a, S>;
}

/// A kind of field. `read` must take exactly what `write` has put.
pub trait Field {
    type Draft<L: Lists>;
    type View<'a, S: Shape>;

    /// The variables that it takes: so many in any case, and so many for each item of the constraint's lists.
    const VARS: [usize; 2] = [0, 0];

    fn write<L: Lists>(draft: &Self::Draft<L>, to: &mut dyn Writer);
    fn read<'a, S: Shape>(from: &mut Reader<'a, S>) -> Option<Self::View<'a, S>>;
}

/// Where a constraint is packed to. Each call but the first adds one number, which for the last five is an offset.
pub trait Writer {
    /// `wake` is the change on which the propagator runs again.
    fn var(&mut self, var: VarId, wake: Option<Change>);
    fn number(&mut self, value: i128);
    fn masks(&mut self, masks: &[Mask]);
    fn supports(&mut self, supports: &[u32]);
    fn expression(&mut self, code: &[Code], root: Code);
    /// Sets aside words that backtracking restores.
    fn flags(&mut self, length: usize);
    /// Sets aside integers that last from run to run.
    fn scratch(&mut self, length: usize);
}

/// What is left of a packed constraint, and the pools that it points into.
pub struct Reader<'a, S: Shape> {
    pub vars: &'a [S::Id],
    pub numbers: &'a [S::Int],
    pub masks: &'a [S::Word],
    /// The length of each list of variables.
    pub items: usize,
}

impl<'a, S: Shape> Reader<'a, S> {
    #[inline(always)]
    pub fn take_vars(&mut self, count: usize) -> Option<&'a [S::Id]> {
        let taken;
        (taken, self.vars) = self.vars.split_at_checked(count)?;
        Some(taken)
    }

    #[inline(always)]
    pub fn take_numbers(&mut self, count: usize) -> Option<&'a [S::Int]> {
        let taken;
        (taken, self.numbers) = self.numbers.split_at_checked(count)?;
        Some(taken)
    }

    #[inline(always)]
    pub fn number(&mut self) -> Option<S::Int> {
        self.take_numbers(1)?.first().copied()
    }

    /// All that are left, so only the last field with numbers can ask for them.
    #[inline(always)]
    pub fn rest(&mut self) -> &'a [S::Int] {
        core::mem::take(&mut self.numbers)
    }
}

/// When a variable wakes its propagator.
pub trait Wake {
    const ON: Option<Change>;
}

macro_rules! wakes {
    ($($(#[$doc:meta])* $name:ident = $change:expr;)*) => {$(
        $(#[$doc])*
        pub struct $name;

        impl Wake for $name {
            const ON: Option<Change> = $change;
        }
    )*};
}

wakes! {
    /// When it loses any value.
    OnAny = Some(Change::Any);
    /// When it loses its least or its greatest.
    OnBounds = Some(Change::Bounds);
    /// When it has one value left.
    OnFixed = Some(Change::Fixed);
    /// The propagator only writes it.
    Never = None;
}

/// Defines a kind of field from its two types and the two directions between them.
macro_rules! field {
    (
        $(#[$doc:meta])*
        $name:ident $(<$parameter:ident: $bound:ident>)? $(takes $vars:expr,)? {
            draft: $draft:ty,
            view: $view:ty,
            write: |$value:pat_param, $to:ident| $write:expr,
            read: |$from:ident| $read:expr,
        }
    ) => {
        $(#[$doc])*
        pub struct $name $(<$parameter>(core::marker::PhantomData<$parameter>))?;

        const _: () = {
            use $crate::constraints::support::field::{Field, Lists, Reader, Writer};
            use $crate::state::Shape;

            impl $(<$parameter: $bound>)? Field for $name $(<$parameter>)? {
                type Draft<L: Lists> = $draft;
                type View<'a, S: Shape> = $view;
                $(const VARS: [usize; 2] = $vars;)?

                fn write<L: Lists>($value: &$draft, $to: &mut dyn Writer) {
                    $write
                }

                #[inline(always)]
                fn read<'a, S: Shape>($from: &mut Reader<'a, S>) -> Option<$view> {
                    $read
                }
            }
        };
    };
}

pub(crate) use field;

field! {
    /// One variable.
    Var<W: Wake> takes [1, 0], {
        draft: VarId,
        view: S::Id,
        write: |&var, to| to.var(var, W::ON),
        read: |from| from.take_vars(1)?.first().copied(),
    }
}

field! {
    /// A list of variables. All such lists of one constraint have the same length.
    Vars<W: Wake> takes [0, 1], {
        draft: L::Of<VarId>,
        view: &'a [S::Id],
        write: |vars, to| vars.iter().for_each(|&var| to.var(var, W::ON)),
        read: |from| from.take_vars(from.items),
    }
}

field! {
    /// One number.
    Number {
        draft: i128,
        view: S::Int,
        write: |&value, to| to.number(value),
        read: |from| from.number(),
    }
}

field! {
    /// A list of numbers, of any length. No other number may follow it.
    Numbers {
        draft: L::Of<i128>,
        view: &'a [S::Int],
        write: |values, to| values.iter().for_each(|&value| to.number(value)),
        read: |from| Some(from.rest()),
    }
}

field! {
    /// A length or a position.
    Index {
        draft: usize,
        view: usize,
        write: |&index, to| to.number(index as i128),
        read: |from| from.number().map(Int::index),
    }
}

field! {
    /// Yes or no.
    Boolean {
        draft: bool,
        view: bool,
        write: |&holds, to| to.number(holds.into()),
        read: |from| Some(from.number()? != Int::ZERO),
    }
}

field! {
    /// Sets of values. The view goes on past their end, to that of the pool.
    Masks {
        draft: L::Of<Mask>,
        view: &'a [S::Word],
        write: |masks, to| to.masks(masks),
        read: |from| from.masks.get(from.number()?.index()..),
    }
}

field! {
    /// Words of the store's flags, which backtracking restores: as a draft how many, and as a view where they start.
    Flags {
        draft: usize,
        view: usize,
        write: |&length, to| to.flags(length),
        read: |from| from.number().map(Int::index),
    }
}

field! {
    /// Integers of the store's scratch space that last from run to run: as a draft how many, and as a view where they start.
    Lasting {
        draft: usize,
        view: usize,
        write: |&length, to| to.scratch(length),
        read: |from| from.number().map(Int::index),
    }
}
