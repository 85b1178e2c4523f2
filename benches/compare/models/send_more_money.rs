//! SEND + MORE = MONEY. No data.

use csp_dsl::csp;

use crate::workload::{Input, Ours, Workload};

csp! {
    model Money {
        var s, e, n, d, m, o, r, y in 0..=9;
        all_different([s, e, n, d, m, o, r, y]);
        s != 0;
        m != 0;
        1000 * s + 100 * e + 10 * n + d + 1000 * m + 100 * o + 10 * r + e
            == 10000 * m + 1000 * o + 100 * n + 10 * e + y;
    }
}

pub const WORKLOAD: Workload = Workload {
    name: "send-more-money",
    task: "all solutions",
    model: "send_more_money",
    answer: 1,
    input: Input::Fixed(&[]),
    ours: Ours::Compiled(|_| count!(Money)),
};
