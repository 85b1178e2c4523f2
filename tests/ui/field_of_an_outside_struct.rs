#[derive(Clone, Copy)]
struct Config {
    hz: u32,
}

csp_dsl::csp! {
    model M<'a> {
        given config: Config;
        given others: &'a [Config; ..=4];
        var divider: u32 in 1..=16;
        config.hz % divider == 0;
        for other in others { other.hz > divider; }
    }
}

fn main() {}
