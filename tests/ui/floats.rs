csp_dsl::csp! {
    model M {
        var gain: f32 in 0.0..1.0;
        var x in 1..=9;
        x * 1.5 < 7;
    }
}

fn main() {}
