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

/// A constant before an `as`, which may be an integer or an enum. Only for a float does `sample` give no `Integer`.
pub struct Cast<T>(pub T);

/// The method that applies where there is no inherent one.
pub trait Exact: Sized {
    fn sample(self) -> u8 {
        0
    }
}

impl<T> Exact for Cast<T> {}

impl Cast<f32> {
    pub fn sample(self) -> f32 {
        self.0
    }
}

impl Cast<f64> {
    pub fn sample(self) -> f64 {
        self.0
    }
}
