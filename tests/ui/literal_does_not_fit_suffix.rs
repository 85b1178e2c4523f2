csp_dsl::csp! {
    #[repr(u8)]
    enum Level { Low = 1, High = 256 }

    model M {
        var x: u8;
        check(|x, limit| x < limit, x, 300u8);
        x > -129i8;
    }
}

fn main() {}
