type Byte = u8;

csp_dsl::csp! {
    const MASK: u8 = 15;
    const IS_LOW: bool = MASK == !0 >> 4;
    const FULL: Byte = !0;
    const TABLE: &[(u8, [bool; 2])] = &[(1, [true, false]), (2, [false, MASK == !0 >> 4])];
    const REPEATED: [Byte; 1000] = [0xFF << 4; 1000];
    const LENGTH: &[u8] = &[0; (!0 >> 6 & MASK) as usize];
}

fn main() {}
