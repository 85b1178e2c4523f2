//! The alpha cipher: the letters stand for 1 to 26, and twenty words have known sums. No data.

use csp_dsl::csp;

use crate::workload::{Input, Ours, Workload};

csp! {
    model Alpha {
        var a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z in 1..=26;
        all_different([a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z]);
        b + a + l + l + e + t == 45;
        c + e + l + l + o == 43;
        c + o + n + c + e + r + t == 74;
        f + l + u + t + e == 30;
        f + u + g + u + e == 50;
        g + l + e + e == 66;
        j + a + z + z == 58;
        l + y + r + e == 47;
        o + b + o + e == 53;
        o + p + e + r + a == 65;
        p + o + l + k + a == 59;
        q + u + a + r + t + e + t == 50;
        s + a + x + o + p + h + o + n + e == 134;
        s + c + a + l + e == 51;
        s + o + l + o == 37;
        s + o + n + g == 61;
        s + o + p + r + a + n + o == 82;
        t + h + e + m + e == 72;
        v + i + o + l + i + n == 100;
        w + a + l + t + z == 34;
    }
}

pub const WORKLOAD: Workload = Workload {
    name: "alpha",
    task: "all solutions of the cipher",
    model: "alpha",
    answer: 1,
    input: Input::Fixed(&[]),
    ours: Ours::Compiled(|_| count!(Alpha)),
};
