csp_dsl::csp! {
    model M {
        let top = [4, 9][2];
        var x in 0..top;
        let size = late.len();
        var early: [bool; size];
        var late: [bool; 3];
    }
}

fn main() {}
