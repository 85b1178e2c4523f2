//! `defmt::Format`, which prints what `Debug` would.

/// The expansion of `defmt::write!` names `defmt`, which need not be among the user's dependencies.
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_defmt {
    (enum $name:ident { $($variant:ident $text:tt)* }) => {
        impl $crate::__private::defmt::Format for $name {
            fn format(&self, __formatter: $crate::__private::defmt::Formatter<'_>) {
                use $crate::__private::defmt;
                match *self {
                    $(Self::$variant => defmt::write!(__formatter, $text),)*
                }
            }
        }
    };
    (struct $name:ident $template:tt { $($field:ident: $element:ty,)* }) => {
        impl $crate::__private::defmt::Format for $name
        where
            $(for<'__any> $element: $crate::__private::defmt::Format,)*
        {
            fn format(&self, __formatter: $crate::__private::defmt::Formatter<'_>) {
                use $crate::__private::defmt;
                defmt::write!(__formatter, $template $(, self.$field)*);
            }
        }
    };
}
