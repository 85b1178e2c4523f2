csp_dsl::csp! {
    model M {
        var x: u8 in 0..=300;
        var y: u16 in [-1, 1];
        var z: u64;
    }
}

fn main() {}
