csp_dsl::csp! {
    model M {
        var x in 5..5;
        var y in 9..=1;
        var z in [];
    }
}

fn main() {}
