csp_dsl::csp! {
    model M {
        var x in 0..=300;
        x as u8 == 7;
    }
}

fn main() {}
