csp_dsl::csp! {
    model M {
        var a, b: u8;
        a.saturating_sub(b) > 1;
        a.wrapping_add(b) == 3;
        a.checked_div(b) == Some(2);
        a.leading_zeros() == 25;
        (a - b) as u8 == 1;
    }
}

fn main() {}
