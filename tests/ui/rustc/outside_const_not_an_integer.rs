const GAIN: f32 = 1.5;

csp_dsl::csp! {
    model M {
        var x in 0..9;
        x < GAIN;
    }
}

fn main() {}
