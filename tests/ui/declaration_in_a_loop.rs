csp_dsl::csp! {
    model M {
        for i in 0..3 {
            var x in 0..9;
            x > i;
        }
    }
}

fn main() {}
