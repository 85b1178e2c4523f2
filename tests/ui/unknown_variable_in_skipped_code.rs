csp_dsl::csp! {
    model M {
        var x in 1..=9;
        for i in 0..0 { x != y + i; }
    }
}

fn main() {}
