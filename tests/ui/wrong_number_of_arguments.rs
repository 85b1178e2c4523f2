csp_dsl::csp! {
    model M {
        var a, b, c in 0..4;
        all_different(a, b, c);
        no_overlap([a, b]);
        a.pow() == 4;
    }
}

fn main() {}
