fn coprime(a: u32, b: u32) -> bool {
    (2..=a.min(b)).all(|d| a % d != 0 || b % d != 0)
}

csp_dsl::csp! {
    model M {
        var a, b: u8 in 1..=9;
        check(coprime, a, b);
    }
}

fn main() {}
