//! Small models that between them use every propagator, every kind of domain and every width of integer.

csp_dsl::csp! {
    const N: usize = 6;

    pub model Queens {
        var q: [u8; N] in 0..N;
        for i in 0..N { for j in 0..i { q[i] != q[j]; q[i].abs_diff(q[j]) != i - j; } }
    }

    const COST: [i8; 5] = [4, -2, 7, 0, 3];
    const FARE: [u16; 5] = [50, 700, 3, 50, 660];

    pub model Arithmetic {
        given target: i16 in -500..=500;
        var x, y, shifted: i16 in -2000..=2000;
        var pick, other: u8 in 0..5;
        var step: u16 in [10, 500, 9000];
        x * y == target;
        x * x + y.abs() <= 600 + step;
        x <= y + 3;
        shifted == x + 2;
        FARE[pick] + FARE[other] <= 700 + step;
        max([x, y, COST[pick] * other]) >= 12;
        [x, y, 3, pick, 9][other] + COST[pick] == 9;
    }

    pub model Logic {
        var a: [u8; 4] in 0..4;
        var on: bool;
        count(for x in a { x == 1 }) <= 2;
        a[0] == 3 || a[1] < a[2] || a[3] != 0;
        if on { all_different(a); } else { sum(a) <= 7; }
        table(a[0..3], [[0, 1, 2], [3, 1, 1], [2, 2, 0], [1, 3, 3], [0, 0, 3], [1, 2, 2], [0, 3, 1]]);
        (a[0] + a[3]) % 3 != 1;
        lex_lt(a[0..2], a[2..4]);
        (a[0] < a[1]) ^ (a[2] + a[3] > 2) ^ on;
    }

    pub model Sums {
        var x, z: u8 in 0..5;
        var q: [u8; 4] in 0..3;
        var near, both: bool;
        for i in 0..4 { (x * q[i] + i * x + q[i]) % (i + 2) != 1; }
        sum(q) == 4;
        x - q[0] + q[1] - q[2] <= 3;
        z == q[1] + q[3];
        near == (x == z + 1);
        both == (x != 1 && q[0] > 0 && near);
        both || q[1] == 0 || q[2] == 2;
        [1, 4, 1, 2][x - q[0]] >= z;
        3 * (x < z) as u8 + 2 * (q[0] < q[1]) as u8 + near as u8 <= 4;
    }

    pub model Patterns {
        var x, y: [u8; 2] in 0..4;
        no_overlap_2d(x, y, [2, 3], [3, 1]);
        regular([x[0], y[0], x[1], y[1]], for s in 0..5 { for v in 0..4 { (s, v, (2 * s + v) % 5) } }, 0, [0, 1, 3]);
        all_different([y[0] - x[0], x[1] - y[0], y[1] - x[1], x[1] - x[0] + 1]);
    }

    pub model Tour {
        var next, before: [u8; 5] in 0..5;
        circuit(next);
        inverse(next, before);
        all_different(for i in 0..5 { next[i] + i % 2 });
    }

    #[csp(depth_first)]
    pub model Ruler {
        var mark: [u16; 4] in 0..=5000;
        mark[0] == 0;
        strictly_increasing(mark);
        all_different(for i in 0..4 { for j in 0..i { mark[i] - mark[j] } });
        minimize mark[3];
    }

    pub model Schedule {
        var start: [u8; 5] in 0..200;
        no_overlap(start[0..4], [7, 4, 9, 3]);
        cumulative(start, [7, 4, 9, 3, 12], [2, 1, 2, 3, 2], 4);
        minimize max([start[0] + 7, start[1] + 4, start[2] + 9, start[3] + 3, start[4] + 12]);
    }

    pub model Predicate {
        given mask: u8;
        var a, b: u8 in 0..90;
        check(|a, b, mask| a ^ b == mask && a.count_ones() == 3, a, b, mask);
    }

    #[csp(depth_first)]
    pub model Huge {
        var x, y: i64 in 0..=4_000_000_000_000_000_000;
        x + y == 3_000_000_000_000_000_001;
        x - y == 123_456_789_012_345;
        var root: u32 in 0..=2_000_000_000;
        root * root <= x;
        (root + 1) * (root + 1) > x;
        var u, v: u8 in 0..=200;
        var rest: u8 in 0..3;
        rest + 6 * u - 15 * v == 1001;
    }

    #[csp(depth_first)]
    pub model Clock {
        var source: u16 in 4000..=9000;
        var divider, step: u8 in 3..=4;
        source & (step - 1) == 0;
        source / divider == 1500;
    }

    pub model Lamps {
        var level: [u8; 12] in 0..3;
        var dark: u8 in 11..=12;
        count(for lamp in level { lamp == 0 }) == dark;
    }

    /// Its tree is large enough to restart in, and deeper than the snapshots reach.
    pub model Pigeons {
        given holes: u8 in 1..=16;
        var hole: [u8; 7] in 0..16;
        for i in 0..7 {
            hole[i] < holes;
            for j in 0..i { hole[i].abs_diff(hole[j]) >= 2; }
        }
    }

    /// Small enough for the weakest strategy.
    #[csp(explain)]
    pub model Mixed {
        given limit: u8 in 0..=20;
        var x: [u8; 3] in 0..5;
        all_different(x);
        x[0] + 2 * x[1] + x[2] <= limit;
        x[0] < x[2];
    }
}
