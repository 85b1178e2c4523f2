csp_dsl::csp! {
    #[csp(uniqe, fast, max_ram)]
    model M {
        var x in 1..=9;
    }
}

fn main() {}
