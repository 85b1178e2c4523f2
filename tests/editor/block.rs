// No two things here have the same name, so a rename must change each word that reads the same, and no other.

use csp_dsl::csp;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pin {
    A0,
    B3,
}

const LIMIT: u8 = 20;

fn is_lucky(number: u8) -> bool {
    number == 7
}

csp! {
    pub enum Color { Red, Green, Blue }
    pub struct Parcel { pub weight: u8 }

    const SIZE: usize = 4;
    const PARCELS: [Parcel; 2] = [Parcel { weight: 3 }, Parcel { weight: 5 }];

    /// What a colour costs.
    fn price(shade: Color) -> u8 {
        match shade { Color::Red | Color::Green => 1, Color::Blue => 2 }
    }

    impl Parcel {
        /// Whether it takes two to lift.
        fn is_bulky(&self, most: u8) -> bool { self.weight > most && Self::tint() != Color::Blue }
        fn tint() -> Color { Color::Green }
    }

    fn spread(row: &[u8], gap: u8) {
        for (left, &value) in row.iter().enumerate().skip(1) {
            if left == SIZE { break; }
            value.abs_diff(row[left - 1]) >= gap;
        }
    }

    pub model Plan {
        /// What may be spent.
        given budget: u8 in 0..=50;
        given spare: u8 in 0..=25 = budget / 2;
        /// Where each queen stands.
        var queens: [u8; SIZE] in 0..SIZE;
        var paint: [Color; SIZE];
        var pin: Pin in [Pin::A0, Pin::B3];
        #[csp(hidden)] var slack: u8 in 0..=9;
        #[cfg(windows)] var elsewhere: bool;
        #[cfg(windows)] elsewhere;

        all_different(queens);
        spread(&queens, 2);
        let is_low = |height: u8| height < spare;
        paint.iter().map(|&coat| price(coat)).sum::<u8>() + slack <= budget.min(LIMIT);
        for index in 0..SIZE {
            match (paint[index], queens[index]) {
                (Color::Red, step) | (Color::Green, step) if step > 0 => is_low(step),
                _ => { penalize PARCELS[index % 2].weight; }
            }
        }
        if matches!(pin, Pin::A0) { !check(is_lucky, slack); }
        PARCELS.iter().any(|parcel| parcel.is_bulky(slack));
        // Typing goes here.
    }
}

pub fn first() -> Option<u8> {
    let _ = Plan::vars().queens;
    Some(Plan { budget: 9 }.solve().ok()?.queens[0])
}
