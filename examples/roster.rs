//! Plans a month of shifts for a ward, as close to everybody's wishes as it gets within a time limit. No heap is needed.

#[path = "common/cli.rs"]
mod cli;

use std::io::Write;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use csp_dsl::{Limit, Step, csp};
use fastrand::Rng;
use pico_args::Arguments;

const USAGE: &str = "\
Usage: roster [--limit SECONDS] [--seed NUMBER]

Plans four weeks of shifts for twelve nurses, who each wish for some days off.
  --limit SECONDS   when to stop and print the best so far (default 2)
  --seed NUMBER     draws other wishes (default 0)";

csp! {
    enum Shift { Off, Early, Late, Night }

    const NURSES: usize = 12;
    const DAYS: usize = 28;
    const COVER: [(Shift, u8); 3] = [(Shift::Early, 3), (Shift::Late, 3), (Shift::Night, 2)];

    fn times(kind: Shift, shifts: &[Shift]) -> usize {
        shifts.iter().filter(|&&shift| shift == kind).count()
    }

    fn leaves_enough_rest(today: Shift, tomorrow: Shift) -> bool {
        match today {
            Shift::Night => matches!(tomorrow, Shift::Night | Shift::Off),
            Shift::Late => tomorrow != Shift::Early,
            Shift::Off | Shift::Early => true,
        }
    }

    model Roster {
        given wants_off: [[bool; DAYS]; NURSES];
        var shift: [[Shift; DAYS]; NURSES];

        for day in 0..DAYS {
            for (kind, needed) in COVER { times(kind, &shift.map(|row| row[day])) >= needed; }
        }
        for (row, wishes) in shift.iter().zip(wants_off) {
            (8..=10).contains(&times(Shift::Off, row));
            times(Shift::Night, row) <= 6;
            row.windows(2).all(|pair| leaves_enough_rest(pair[0], pair[1]));
            row.windows(6).all(|days| days.contains(&Shift::Off));

            for day in 0..DAYS {
                if wishes[day] && row[day] != Shift::Off { penalize 3; }
            }
            for week in row.chunks(7) {
                if (week[5] == Shift::Off) != (week[6] == Shift::Off) { penalize 1; }
            }
        }
    }
}

/// Each nurse wishes for a weekend and for four more days.
fn wishes(seed: u64) -> Roster {
    let mut random = Rng::with_seed(seed);
    let wants_off = [(); NURSES].map(|()| {
        let (mut row, saturday) = ([false; DAYS], 7 * random.usize(..DAYS / 7) + 5);
        row[saturday..][..2].fill(true);
        random.choose_multiple(0..DAYS, 4).into_iter().for_each(|day| row[day] = true);
        row
    });
    Roster { wants_off }
}

/// A row for each nurse, with a gap between the weeks.
fn table(roster: Roster, plan: &RosterSolution) -> String {
    let line = |head: &str, cells: [&str; DAYS]| {
        format!("{head:<10}{}", cells.chunks(7).map(|week| week.join(" ")).collect::<Vec<_>>().join("   "))
    };
    let mut lines = vec![line("", std::array::from_fn(|day| ["M", "T", "W", "T", "F", "S", "S"][day % 7]))];
    for (nurse, (row, wants_off)) in plan.shift.iter().zip(roster.wants_off).enumerate() {
        let cells = std::array::from_fn(|day| match (row[day], wants_off[day]) {
            (Shift::Off, false) => "·",
            (Shift::Off, true) => "○",
            (shift, false) => ["E", "L", "N"][shift as usize - 1],
            (shift, true) => ["e", "l", "n"][shift as usize - 1],
        });
        lines.push(line(&format!("nurse {}", nurse + 1), cells));
    }
    lines.join("\n") + "\n\nE early, L late, N night, · off, ○ off as wished; a small letter is a shift against a wish."
}

fn report((seconds, seed): (f64, u64), out: &mut dyn Write) -> cli::Outcome {
    let time = Duration::try_from_secs_f64(seconds).map_err(|error| format!("--limit: {error}"))?;
    let (roster, limit, began) = (wishes(seed), Limit::new().time(time), Instant::now());
    let (mut solver, mut best) = (roster.solver()?, None);
    while let Step::Found(better) = solver.step_until(limit) {
        let (cost, bound) = (better.objective(), solver.bound().unwrap_or(0));
        _ = writeln!(
            std::io::stderr(),
            "cost {cost} after {:.2} s; none is below {bound}",
            began.elapsed().as_secs_f64()
        );
        best = Some(better);
    }
    let Some(best) = best else {
        writeln!(out, "No roster {}.", if solver.is_complete() { "exists" } else { "was found in time" })?;
        return Ok(ExitCode::FAILURE);
    };
    let verdict = if solver.is_complete() { "proven least" } else { "the best so far" };
    writeln!(
        out,
        "{}\nCost {}, {verdict}: 3 for each refused wish, 1 for each split weekend.",
        table(roster, &best),
        best.objective()
    )?;
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    let options = |args: &mut Arguments| {
        Ok((args.opt_value_from_str("--limit")?.unwrap_or(2.0), args.opt_value_from_str("--seed")?.unwrap_or(0)))
    };
    cli::run(USAGE, options, report)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_shows_the_cover_and_every_refused_wish() {
        let roster = wishes(0);
        let plan = roster.solver().unwrap().next().unwrap();
        let table = table(roster, &plan);
        let rows: Vec<Vec<char>> = table
            .lines()
            .skip(1)
            .take(NURSES)
            .map(|line| line[10..].chars().filter(|&cell| cell != ' ').collect())
            .collect();
        for day in 0..DAYS {
            let on = |letter: char| rows.iter().filter(|row| row[day].eq_ignore_ascii_case(&letter)).count();
            assert!(on('E') >= 3 && on('L') >= 3 && on('N') >= 2, "{table}");
        }
        let refused = rows.iter().flatten().filter(|cell| cell.is_lowercase()).count();
        let weekends = rows.iter().flat_map(|row| row.chunks(7));
        let split = weekends.filter(|week| week[5].is_alphabetic() != week[6].is_alphabetic()).count();
        assert_eq!(plan.objective(), (3 * refused + split) as i64, "{table}");
    }
}
