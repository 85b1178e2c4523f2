csp_dsl::csp! {
    #[csp(max_ram = 16)]
    model M {
        var q: [u8; 8] in 0..8;
        all_different(q);
    }
}

fn main() {}
