csp_dsl::csp! {
    model M {
        var start: [u8; 3] in 0..9;
        no_overlap(start, [2, 3]);
        table([start[0], start[1]], [[0, 1], [1, 2, 3]]);
        start != [0, 0];
    }
}

fn main() {}
