csp_dsl::csp! {
    const MASK: u8 = 15;
    const IS_LOW: bool = MASK == !0 >> 4;
}

fn main() {}
