csp_dsl::csp! {
    model M {
        var x in 0..9;
        for i in 0..1_000_000_000_000 { x != i; }
    }
}

fn main() {}
