//! Constants from outside a block, which only rustc can read.

/// A primitive integer. `as` alone would also take a float or an enum.
#[diagnostic::on_unimplemented(
    message = "mismatched types: expected an integer, found `{Self}`",
    label = "a model computes only with integers; a value of another type must be listed in a domain"
)]
pub trait Integer: Copy {
    const IS_SIGNED: bool;
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Integer for $integer {
            const IS_SIGNED: bool = <$integer>::MIN != 0;
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

/// Whether the type of a constant has negative values.
pub const fn is_signed<T: Integer>(_: T) -> bool {
    T::IS_SIGNED
}
