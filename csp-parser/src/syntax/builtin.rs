//! The built-ins of the language.

use super::Signature;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Builtin {
    Sum,
    /// Only as a method.
    Product,
    Min,
    Max,
    Count,
    CountDistinct,
    All,
    Any,
    AllDifferent,
    AllEqual,
    Increasing,
    StrictlyIncreasing,
    LexLe,
    LexLt,
    Table,
    Cardinality,
    Regular,
    NoOverlap,
    Cumulative,
    NoOverlap2d,
    Connected,
    /// The runtime's global constraint of this name, which takes integers only.
    Global(&'static str),
}

impl Builtin {
    pub fn all() -> impl Iterator<Item = Signature<Builtin>> + Clone {
        Self::SUMMARIES.iter().map(|&(signature, _)| signature)
    }

    /// Each with what an editor shows of it.
    pub const SUMMARIES: &[(Signature<Builtin>, &str)] = &[
        (("sum", Builtin::Sum, &["list"]), "The sum of the integers; 0 of none."),
        (("min", Builtin::Min, &["list"]), "The least; of none, undefined."),
        (("max", Builtin::Max, &["list"]), "The greatest; of none, undefined."),
        (("count", Builtin::Count, &["list"]), "How many of the Booleans are true."),
        (("count_distinct", Builtin::CountDistinct, &["list"]), "How many different values the list has."),
        (("all", Builtin::All, &["list"]), "Whether all of the Booleans are true."),
        (("any", Builtin::Any, &["list"]), "Whether one of the Booleans is true."),
        (("all_different", Builtin::AllDifferent, &["list"]), "No two values are equal."),
        (("all_equal", Builtin::AllEqual, &["list"]), "All values are equal."),
        (("increasing", Builtin::Increasing, &["list"]), "No value is less than the one before."),
        (("strictly_increasing", Builtin::StrictlyIncreasing, &["list"]), "Each value is greater than the one before."),
        (("lex_le", Builtin::LexLe, &["a", "b"]), "`a <= b`, as Rust compares lists."),
        (("lex_lt", Builtin::LexLt, &["a", "b"]), "`a < b`, as Rust compares lists."),
        (("table", Builtin::Table, &["tuple", "rows"]), "The tuple is one of the rows."),
        (
            ("cardinality", Builtin::Cardinality, &["list", "values", "counts"]),
            "`values[k]` occurs `counts[k]` times in the list. Other values are free.",
        ),
        (
            ("regular", Builtin::Regular, &["list", "transitions", "start", "accepting"]),
            "An automaton accepts the list. `transitions` lists constant `(from, value, to)`.",
        ),
        (("no_overlap", Builtin::NoOverlap, &["starts", "durations"]), "No two tasks share an instant."),
        (
            ("cumulative", Builtin::Cumulative, &["starts", "durations", "demands", "capacity"]),
            "At every instant, the demands of the tasks add up to at most the capacity.",
        ),
        (
            ("no_overlap_2d", Builtin::NoOverlap2d, &["xs", "ys", "widths", "heights"]),
            "No two rectangles share a cell.",
        ),
        (
            ("connected", Builtin::Connected, &["nodes", "edges"]),
            "The true nodes form one piece, or there are none. `edges` lists constant pairs of positions.",
        ),
        (("inverse", Builtin::Global("inverse"), &["a", "b"]), "`a[i] == j` exactly when `b[j] == i`."),
        (
            ("circuit", Builtin::Global("circuit"), &["next"]),
            "Going from `i` to `next[i]` is one cycle through every index.",
        ),
    ];
}
