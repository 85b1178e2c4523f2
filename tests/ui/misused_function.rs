csp_dsl::csp! {
    fn factorial(n: u8) -> u32 { if n == 0 { 1 } else { n * factorial(n - 1) } }
    fn is_odd(n: u8) -> bool { n % 2 == 1 }
    fn is_above(n: u8) -> bool { n > x }
    const ODD: bool = is_odd(3);
    model M {
        var x: u8;
        check(is_odd, x);
        is_odd(x, 2);
    }
}

fn main() {}
