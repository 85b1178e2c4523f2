//! The zebra puzzle (Life International, 1962). Each variable is the number of a house, so each clue is one line.

#[path = "common/cli.rs"]
mod cli;

use std::io::Write;
use std::process::ExitCode;

use csp_dsl::csp;

const USAGE: &str = "Usage: zebra\n\nWorks out who drinks water and who owns the zebra.";

csp! {
    fn next_door(a: u8, b: u8) -> bool {
        a.abs_diff(b) == 1
    }

    #[csp(unique)]
    model Street {
        var english, spanish, ukrainian, norwegian, japanese: u8 in 1..=5;
        var red, green, ivory, yellow, blue: u8 in 1..=5;
        var coffee, tea, milk, juice, water: u8 in 1..=5;
        var old_gold, kools, chesterfield, lucky_strike, parliament: u8 in 1..=5;
        var dog, snails, fox, horse, zebra: u8 in 1..=5;

        all_different([english, spanish, ukrainian, norwegian, japanese]);
        all_different([red, green, ivory, yellow, blue]);
        all_different([coffee, tea, milk, juice, water]);
        all_different([old_gold, kools, chesterfield, lucky_strike, parliament]);
        all_different([dog, snails, fox, horse, zebra]);

        english == red;
        spanish == dog;
        coffee == green;
        ukrainian == tea;
        green == ivory + 1;
        old_gold == snails;
        kools == yellow;
        milk == 3;
        norwegian == 1;
        next_door(chesterfield, fox);
        next_door(kools, horse);
        lucky_strike == juice;
        japanese == parliament;
        next_door(norwegian, blue);
    }
}

/// The names of these fields of a solution, from the first house to the last.
macro_rules! by_house {
    ($street:ident: $($field:ident),*) => {{
        let mut names = [$(($street.$field, stringify!($field))),*];
        names.sort_unstable();
        names.map(|(_, name)| name)
    }};
}

fn report((): (), out: &mut dyn Write) -> cli::Outcome {
    let street = Street.solve()?;
    let owners = by_house!(street: english, spanish, ukrainian, norwegian, japanese);
    let rows = [
        ("House", ["1", "2", "3", "4", "5"]),
        ("Owner", owners),
        ("Colour", by_house!(street: red, green, ivory, yellow, blue)),
        ("Drink", by_house!(street: coffee, tea, milk, juice, water)),
        ("Smoke", by_house!(street: old_gold, kools, chesterfield, lucky_strike, parliament)),
        ("Pet", by_house!(street: dog, snails, fox, horse, zebra)),
    ];
    for (title, names) in rows {
        let cells = names.map(|name| format!("{:<14}", name.replace('_', " ")));
        writeln!(out, "{title:<8}{}", cells.concat().trim_end())?;
    }
    let [drinker, keeper] = [street.water, street.zebra].map(|house| owners[usize::from(house) - 1]);
    writeln!(out, "\nWater: {drinker}. Zebra: {keeper}.")?;
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    cli::run(USAGE, |_| Ok(()), report)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_norwegian_drinks_water_and_the_japanese_owns_the_zebra() {
        let street = Street.solve().unwrap();
        assert_eq!([street.norwegian, street.water, street.japanese, street.zebra], [1, 1, 5, 5]);
        assert_eq!(by_house!(street: dog, snails, fox, horse, zebra), ["fox", "horse", "snails", "dog", "zebra"]);
    }
}
