csp_dsl::csp! {
    model M {
        given gain: f32;
        given speed: hal::Speed;
        given name: &'static str;
        var x: u8;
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
