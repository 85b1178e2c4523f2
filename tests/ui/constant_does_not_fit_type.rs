csp_dsl::csp! {
    const SMALL: u8 = 200 + 100;
    const ROW: [u8; 3] = [1, 2];
}

fn main() {}
