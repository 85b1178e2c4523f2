#![deny(deprecated)]

csp_dsl::csp! {
    model M {
        var start: [u8; 3] in 0..=4;
        no_overlap(start, [3, 3, 3]);
    }
}

fn main() {}
