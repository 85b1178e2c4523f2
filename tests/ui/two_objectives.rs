csp_dsl::csp! {
    model M {
        var cost, time in 1..=9;
        minimize cost;
        minimize time;
    }
}

fn main() {}
