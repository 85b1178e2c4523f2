csp_dsl::csp! {
    enum Shift { Off, Early, Late }
    model M {
        var shift: Shift;
        var n in 0..10;
        match shift { Shift::Off => n == 0, Shift::Early => n > 0 }
        match (n, shift) { (0..=4, _) => {} (_, Shift::Off) => {} (k, _) if k > 4 => {} }
        match (n > 2).then_some(n) { Some(k) => k < 5 }
    }
}

fn main() {}
