csp_dsl::csp! {
    model M {
        var width, height in 1..=9;
        width * heigth == 12;
        depth < 3;
    }
}

fn main() {}
