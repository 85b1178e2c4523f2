csp_dsl::csp! {
    fn odd(x: i32) -> bool { x % 2 == 1 }
    model M {
        var x in 1..=9;
    }
}

fn main() {}
