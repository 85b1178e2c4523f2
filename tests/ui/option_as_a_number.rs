csp_dsl::csp! {
    model M {
        var x: [u8; 3];
        x.iter().position(|&v| v == 0) != 1;
        minimize x.iter().max();
    }
}

fn main() {}
