csp_dsl::csp! {
    model M {
        var start: [u8; 3] in 0..9;
        var used: [bool; 3];
        no_overlap(for i in 0..3 { if used[i] { start[i] } }, [2, 2, 1]);
    }
}

fn main() {}
