csp_dsl::csp! {
    model M {
        var slot: Option<u8> in [None, Some(1), Some(2)];
        matches!(slot, Some(_));
    }
}

fn main() {}
