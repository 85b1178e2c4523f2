//! Dudeney's sum SEND + MORE = MONEY, in which each letter is a different digit.

#[path = "common/cli.rs"]
mod cli;

use std::io::Write;
use std::process::ExitCode;

use csp_dsl::csp;

const USAGE: &str = "Usage: send_more_money\n\nFinds a different digit for each letter of SEND + MORE = MONEY.";

csp! {
    fn number(digits: &[u8]) -> u32 {
        digits.iter().fold(0, |number, &digit| 10 * number + u32::from(digit))
    }

    /// The build fails unless the puzzle has exactly one answer.
    #[csp(unique)]
    model Puzzle {
        var s, e, n, d, m, o, r, y: u8 in 0..=9;

        all_different([s, e, n, d, m, o, r, y]);
        s != 0 && m != 0;
        number(&[s, e, n, d]) + number(&[m, o, r, e]) == number(&[m, o, n, e, y]);
    }
}

fn report((): (), out: &mut dyn Write) -> cli::Outcome {
    let PuzzleSolution { s, e, n, d, m, o, r, y } = Puzzle.solve()?;
    writeln!(out, "    S E N D        {s} {e} {n} {d}")?;
    writeln!(out, "+   M O R E    +   {m} {o} {r} {e}")?;
    writeln!(out, "───────────    ───────────")?;
    writeln!(out, "  M O N E Y      {m} {o} {n} {e} {y}")?;
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    cli::run(USAGE, |_| Ok(()), report)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_only_answer_is_9567_plus_1085() {
        let answers: Vec<_> = Puzzle.solver().unwrap().collect();
        assert_eq!(answers, [PuzzleSolution { s: 9, e: 5, n: 6, d: 7, m: 1, o: 0, r: 8, y: 2 }]);
    }
}
