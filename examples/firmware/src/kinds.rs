//! Which program runs which propagators.

use csp_dsl::__private::Kind;

/// Those that `varying` runs, since `survey` has no flash left for them.
pub const OF_VARYING: [Kind; 6] = [
    Kind::Shortened,
    Kind::WeightedSum,
    Kind::GivenDisjunction,
    Kind::Connected,
    Kind::DistinctDifferences,
    Kind::DistanceSupports,
];
