csp_dsl::csp! {
    enum Side { Left, Right }
    impl Side {
        const ALL: [Side; 2] = [Side::Left, Side::Right];
        fn flip(&mut self) {}
        fn cost(self) -> u8 { 1 }
    }
    impl Default for Side { fn default() -> Self { Side::Left } }
    model M {
        var x: u8;
        x.cost() == 1;
    }
}

fn main() {}
