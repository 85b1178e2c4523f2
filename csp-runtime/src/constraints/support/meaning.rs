//! What a global constraint means, as the user wrote it and apart from how it is propagated.

use crate::base::Code;

/// How an argument of a global constraint lies among those of its expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    /// One value. These come before any `List`.
    One,
    /// A list of the same length as every other `List`. It may be empty, and may repeat a variable.
    List,
    /// A list of its own length, after a constant that says how long.
    Counted,
    /// All that is left.
    Rest,
}

/// A slice for each parameter, then empty ones.
pub type Arguments<'a, T> = [&'a [T]; 4];

/// The definition of a global constraint.
pub trait Meaning {
    const NAME: &str;
    const PARAMETERS: &[Parameter];

    /// MiniZinc that defines `post_NAME`, for where it must hold, and `is_NAME`, for inside a larger expression. The second
    /// is spelled out, since several of MiniZinc's globals cannot be negated. Both may call `item(index, list)`.
    const MINIZINC: &str;

    /// Whether MiniZinc's own global of this name takes the place of `post_NAME`.
    const IS_IN_MINIZINC: bool = false;

    /// Whether `holds` evaluates each argument at most once, which lowers the compiler's estimate of its cost.
    const READS_ONCE: bool = false;

    /// Whether it holds. Each `Code` stands for an expression, which `value` works out; if that gives `None`, so does this.
    fn holds(arguments: Arguments<'_, Code>, value: &impl Fn(Code) -> Option<i64>) -> Option<bool>;

    /// How far it is from holding: zero exactly if it does. The finer the measure, the better local moves find their way.
    fn violation(arguments: Arguments<'_, Code>, value: &impl Fn(Code) -> Option<i64>) -> Option<u32> {
        Self::holds(arguments, value).map(|holds| u32::from(!holds))
    }
}

/// Whether each item passes a test, unless one before the first that fails is unknown.
pub fn all<T>(items: impl IntoIterator<Item = T>, mut holds: impl FnMut(T) -> Option<bool>) -> Option<bool> {
    for item in items {
        if !holds(item)? {
            return Some(false);
        }
    }
    Some(true)
}

/// The item at an index, if there is one.
pub fn pick(list: &[Code], index: i64) -> Option<Code> {
    list.get(usize::try_from(index).ok()?).copied()
}
