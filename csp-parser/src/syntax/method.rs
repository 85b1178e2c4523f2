//! The methods of the language.

use super::{Arithmetic, Signature};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Method {
    Arithmetic(Arithmetic),
    Integer(IntegerMethod),
    Len,
    IsEmpty,
    Contains,
    Adapter(Adapter),
    Consumer(Consumer),
    Search(Search),
    Option(OptionMethod),
    /// Changes nothing, since values, references and iterators are all one.
    Same,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum IntegerMethod {
    Abs,
    Clamp,
    Signum,
    IsPositive,
    IsNegative,
    DivCeil,
    IsMultipleOf,
    NextMultipleOf,
    IsPowerOfTwo,
    NextPowerOfTwo,
    Ilog2,
    CountOnes,
    TrailingZeros,
}

/// Makes one list of another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Adapter {
    Iter,
    Rev,
    StepBy,
    Skip,
    Take,
    Enumerate,
    Zip,
    Windows,
    Chunks,
    ChunksExact,
    Chain,
    Flatten,
    Map,
    FlatMap,
    Filter,
    TakeWhile,
    SkipWhile,
}

/// Makes one value of a list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Consumer {
    Sum,
    Product,
    All,
    Any,
    IsSorted,
    Fold,
    /// Only as a statement.
    ForEach,
}

/// Makes an `Option` of a list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Search {
    /// By a key, if there is an argument.
    Min,
    Max,
    First,
    Last,
    Get,
    Find,
    FindMap,
    Position,
}

/// Those that an `Option` does not share with lists, and those that make one of a `bool`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OptionMethod {
    Unwrap,
    UnwrapOr,
    UnwrapOrElse,
    MapOr,
    Or,
    OrElse,
    IsSome,
    IsNone,
    IsSomeAnd,
    IsNoneOr,
    Then,
    ThenSome,
}

impl Method {
    /// `min` and `max` come twice, and the number of arguments tells which is meant.
    pub const ALL: &[Signature<Method>] = &[
        ("abs", Method::Integer(IntegerMethod::Abs), &[]),
        ("unsigned_abs", Method::Integer(IntegerMethod::Abs), &[]),
        ("abs_diff", Method::Arithmetic(Arithmetic::AbsDiff), &["other"]),
        ("min", Method::Arithmetic(Arithmetic::Min), &["other"]),
        ("max", Method::Arithmetic(Arithmetic::Max), &["other"]),
        ("pow", Method::Arithmetic(Arithmetic::Pow), &["exponent"]),
        ("rem_euclid", Method::Arithmetic(Arithmetic::RemEuclid), &["divisor"]),
        ("div_euclid", Method::Arithmetic(Arithmetic::DivEuclid), &["divisor"]),
        ("clamp", Method::Integer(IntegerMethod::Clamp), &["min", "max"]),
        ("signum", Method::Integer(IntegerMethod::Signum), &[]),
        ("is_positive", Method::Integer(IntegerMethod::IsPositive), &[]),
        ("is_negative", Method::Integer(IntegerMethod::IsNegative), &[]),
        ("div_ceil", Method::Integer(IntegerMethod::DivCeil), &["divisor"]),
        ("is_multiple_of", Method::Integer(IntegerMethod::IsMultipleOf), &["divisor"]),
        ("next_multiple_of", Method::Integer(IntegerMethod::NextMultipleOf), &["divisor"]),
        ("is_power_of_two", Method::Integer(IntegerMethod::IsPowerOfTwo), &[]),
        ("next_power_of_two", Method::Integer(IntegerMethod::NextPowerOfTwo), &[]),
        ("ilog2", Method::Integer(IntegerMethod::Ilog2), &[]),
        ("count_ones", Method::Integer(IntegerMethod::CountOnes), &[]),
        ("trailing_zeros", Method::Integer(IntegerMethod::TrailingZeros), &[]),
        ("len", Method::Len, &[]),
        ("count", Method::Len, &[]),
        ("is_empty", Method::IsEmpty, &[]),
        ("contains", Method::Contains, &["&value"]),
        ("iter", Method::Adapter(Adapter::Iter), &[]),
        ("into_iter", Method::Adapter(Adapter::Iter), &[]),
        ("collect", Method::Adapter(Adapter::Iter), &[]),
        ("to_vec", Method::Adapter(Adapter::Iter), &[]),
        ("as_slice", Method::Adapter(Adapter::Iter), &[]),
        ("rev", Method::Adapter(Adapter::Rev), &[]),
        ("step_by", Method::Adapter(Adapter::StepBy), &["step"]),
        ("skip", Method::Adapter(Adapter::Skip), &["count"]),
        ("take", Method::Adapter(Adapter::Take), &["count"]),
        ("enumerate", Method::Adapter(Adapter::Enumerate), &[]),
        ("zip", Method::Adapter(Adapter::Zip), &["other"]),
        ("windows", Method::Adapter(Adapter::Windows), &["size"]),
        ("chunks", Method::Adapter(Adapter::Chunks), &["size"]),
        ("chunks_exact", Method::Adapter(Adapter::ChunksExact), &["size"]),
        ("chain", Method::Adapter(Adapter::Chain), &["other"]),
        ("flatten", Method::Adapter(Adapter::Flatten), &[]),
        ("as_flattened", Method::Adapter(Adapter::Flatten), &[]),
        ("map", Method::Adapter(Adapter::Map), &["function"]),
        ("flat_map", Method::Adapter(Adapter::FlatMap), &["function"]),
        ("filter_map", Method::Adapter(Adapter::FlatMap), &["function"]),
        ("and_then", Method::Adapter(Adapter::FlatMap), &["function"]),
        ("filter", Method::Adapter(Adapter::Filter), &["test"]),
        ("take_while", Method::Adapter(Adapter::TakeWhile), &["test"]),
        ("skip_while", Method::Adapter(Adapter::SkipWhile), &["test"]),
        ("sum", Method::Consumer(Consumer::Sum), &[]),
        ("product", Method::Consumer(Consumer::Product), &[]),
        ("all", Method::Consumer(Consumer::All), &["test"]),
        ("any", Method::Consumer(Consumer::Any), &["test"]),
        ("is_sorted", Method::Consumer(Consumer::IsSorted), &[]),
        ("fold", Method::Consumer(Consumer::Fold), &["start", "function"]),
        ("for_each", Method::Consumer(Consumer::ForEach), &["function"]),
        ("min", Method::Search(Search::Min), &[]),
        ("max", Method::Search(Search::Max), &[]),
        ("min_by_key", Method::Search(Search::Min), &["key"]),
        ("max_by_key", Method::Search(Search::Max), &["key"]),
        ("get", Method::Search(Search::Get), &["index"]),
        ("nth", Method::Search(Search::Get), &["index"]),
        ("find_map", Method::Search(Search::FindMap), &["function"]),
        ("first", Method::Search(Search::First), &[]),
        ("next", Method::Search(Search::First), &[]),
        ("last", Method::Search(Search::Last), &[]),
        ("find", Method::Search(Search::Find), &["test"]),
        ("position", Method::Search(Search::Position), &["test"]),
        ("unwrap", Method::Option(OptionMethod::Unwrap), &[]),
        ("expect", Method::Option(OptionMethod::Unwrap), &["message"]),
        ("unwrap_or", Method::Option(OptionMethod::UnwrapOr), &["default"]),
        ("unwrap_or_else", Method::Option(OptionMethod::UnwrapOrElse), &["default"]),
        ("map_or", Method::Option(OptionMethod::MapOr), &["default", "function"]),
        ("or", Method::Option(OptionMethod::Or), &["other"]),
        ("or_else", Method::Option(OptionMethod::OrElse), &["other"]),
        ("is_some", Method::Option(OptionMethod::IsSome), &[]),
        ("is_none", Method::Option(OptionMethod::IsNone), &[]),
        ("is_some_and", Method::Option(OptionMethod::IsSomeAnd), &["test"]),
        ("is_none_or", Method::Option(OptionMethod::IsNoneOr), &["test"]),
        ("then", Method::Option(OptionMethod::Then), &["function"]),
        ("then_some", Method::Option(OptionMethod::ThenSome), &["value"]),
        ("as_ref", Method::Same, &[]),
        ("copied", Method::Same, &[]),
        ("cloned", Method::Same, &[]),
        ("clone", Method::Same, &[]),
        ("into", Method::Same, &[]),
    ];

    /// Its first name, in backticks.
    pub fn quoted(self) -> String {
        Self::ALL
            .iter()
            .find(|signature| signature.1 == self)
            .map(|signature| format!("`{}`", signature.0))
            .unwrap_or_default()
    }
}
