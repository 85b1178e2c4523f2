csp_dsl::csp! {
    #[csp(unique)]
    model WithGiven {
        given n: u8;
        var x: u8;
        x == n;
    }
    #[csp(const_solution)]
    model WithCheck {
        var x: u8;
        check(u8::is_power_of_two, x);
    }
}

fn main() {}
