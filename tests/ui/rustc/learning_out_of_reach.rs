#![deny(deprecated)]

csp_dsl::csp! {
    #[csp(learn = 100)]
    model Cramped { var a, b in 0..9; a < b; }

    #[csp(learn = 32_768, depth_first)]
    model Torn { var a, b in 0..9; a < b; }
}

fn main() {}
