csp_dsl::csp! {
    model M {
        var seat: [u8; 5] in 1..=4;
        all_different(seat);
    }
}

fn main() {}
