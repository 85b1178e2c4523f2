csp_dsl::csp! {
    model M {
        given limit: Option<u8>;
        given gain: f32;
        given speed: hal::Speed;
        given name: &'static str;
        var x: u8;
        x < limit;
        x < gain;
        speed == hal::Speed::Slow;
        name[0] == x;
    }
}

mod hal {
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Speed {
        Slow,
    }
}

fn main() {}
