//! The global constraints that an expression can hold.

use crate::base::Code;
use crate::constraints::support::meaning::{Arguments, Meaning, Parameter};

/// Takes each with the path of its [`Meaning`], whose constants become the methods here.
macro_rules! globals {
    ($($name:ident => $meaning:ty,)*) => {
        /// A global constraint.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Global {
            $($name,)*
        }

        impl Global {
            /// Each at its number.
            pub const ALL: &[Global] = &[$(Global::$name),*];

            pub(crate) fn holds(self, arguments: Arguments<'_, Code>, value: &impl Fn(Code) -> Option<i64>) -> Option<bool> {
                match self { $(Global::$name => <$meaning>::holds(arguments, value),)* }
            }

            pub(crate) fn violation(self, arguments: Arguments<'_, Code>, value: &impl Fn(Code) -> Option<i64>) -> Option<u32> {
                match self { $(Global::$name => <$meaning>::violation(arguments, value),)* }
            }

            pub const fn name(self) -> &'static str {
                match self { $(Global::$name => <$meaning>::NAME,)* }
            }

            pub const fn parameters(self) -> &'static [Parameter] {
                match self { $(Global::$name => <$meaning>::PARAMETERS,)* }
            }

            pub const fn reads_once(self) -> bool {
                match self { $(Global::$name => <$meaning>::READS_ONCE,)* }
            }

            pub(crate) const fn minizinc(self) -> &'static str {
                match self { $(Global::$name => <$meaning>::MINIZINC,)* }
            }

            pub(crate) const fn is_in_minizinc(self) -> bool {
                match self { $(Global::$name => <$meaning>::IS_IN_MINIZINC,)* }
            }
        }
    };
}

globals! {
    AllDifferent => crate::constraints::all_different::Definition,
    Table => crate::constraints::table::Definition,
    Lex => crate::constraints::lex::Definition,
    Inverse => crate::constraints::inverse::Definition,
    Circuit => crate::constraints::circuit::Definition,
    CircuitOfFirst => crate::constraints::circuit::OfFirst,
    Regular => crate::constraints::regular::Definition,
    NoOverlap => crate::constraints::no_overlap::Definition,
    Cumulative => crate::constraints::cumulative::Definition,
    NoOverlap2d => crate::constraints::no_overlap_2d::Definition,
    Connected => crate::constraints::connected::Definition,
}

impl Global {
    /// Takes the operands of an expression apart into its arguments. `constant` reads the count before a `Counted` list.
    pub fn split<T: Copy>(self, mut operands: &[T], constant: impl Fn(T) -> Option<i64>) -> Option<Arguments<'_, T>> {
        let mut arguments: Arguments<'_, T> = [&[]; 4];
        let mut lists = self.parameters().iter().filter(|&&parameter| parameter == Parameter::List).count();
        for (argument, parameter) in arguments.iter_mut().zip(self.parameters()) {
            let length = match parameter {
                Parameter::One => 1,
                Parameter::List => {
                    let length = operands.len().checked_div(lists)?;
                    lists -= 1;
                    length
                }
                Parameter::Counted => constant(*operands.split_off_first()?)? as usize,
                Parameter::Rest => operands.len(),
            };
            (*argument, operands) = operands.split_at_checked(length)?;
        }
        Some(arguments)
    }
}
