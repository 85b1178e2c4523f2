const HZ: u32 = 8_000_000;

csp_dsl::csp! {
    model M {
        var a, b: u32 in 1..=100_000;
        HZ * a * b == 48_000_000;
    }
}

fn main() {}
