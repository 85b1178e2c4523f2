csp_dsl::csp! {
    struct Item { weight: u8, value: u8 }
    const ITEM: Item = Item { weight: 1, value: 2 };
    model M {
        var x: u8;
        x < ITEM.wieght;
    }
}

fn main() {}
