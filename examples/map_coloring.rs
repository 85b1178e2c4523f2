//! Colours the map of Australia so that neighbours differ: the smallest useful model.

#[path = "common/cli.rs"]
mod cli;

use std::io::Write;
use std::process::ExitCode;

use csp_dsl::csp;

const USAGE: &str = "Usage: map_coloring\n\nColours Australia's states and territories so that neighbours differ.";

csp! {
    enum Color { Red, Green, Blue }

    model Australia {
        var wa, nt, sa, qld, nsw, vic, tas: Color;

        wa != nt; nt != qld; qld != nsw; nsw != vic;
        for neighbour in [wa, nt, qld, nsw, vic] { sa != neighbour; }
    }
}

/// A digit stands for the region at that place in `regions`.
const OUTLINE: &str = "
            11111    3
       00001111111  333
     0000001111111333333
 00000000001111111333333333
0000000000011111113333333333
00000000000222222223333333333
 0000000000222222224444444444
  00000000022222222444444444
  00000        222255544444
                  25555555

                     666
";

fn regions(map: AustraliaSolution) -> [(&'static str, Color); 7] {
    [
        ("Western Australia", map.wa),
        ("Northern Territory", map.nt),
        ("South Australia", map.sa),
        ("Queensland", map.qld),
        ("New South Wales", map.nsw),
        ("Victoria", map.vic),
        ("Tasmania", map.tas),
    ]
}

fn shade(color: Color) -> char {
    match color {
        Color::Red => '█',
        Color::Green => '▒',
        Color::Blue => '·',
    }
}

fn report((): (), out: &mut dyn Write) -> cli::Outcome {
    let regions = regions(Australia.solve()?);
    let paint = |cell: char| cell.to_digit(10).map_or(cell, |region| shade(regions[region as usize].1));
    writeln!(out, "{}", OUTLINE.chars().map(paint).collect::<String>())?;
    for (name, color) in regions {
        writeln!(out, "{} {name:<20}{color:?}", shade(color))?;
    }
    writeln!(out, "\nThis is one of {} colourings.", Australia.count()?)?;
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    cli::run(USAGE, |_| Ok(()), report)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_are_eighteen_colourings() {
        // South Australia has 3 colours, the chain around it alternates in 2 ways, and Tasmania has 3.
        assert_eq!(Australia.count(), Ok(3 * 2 * 3));
    }

    #[test]
    fn regions_that_touch_in_the_drawing_differ() {
        let rows: Vec<&[u8]> = OUTLINE.lines().map(str::as_bytes).collect();
        let beside = rows.iter().flat_map(|row| row.iter().zip(row.iter().skip(1)));
        let above = rows.windows(2).flat_map(|pair| pair[0].iter().zip(pair[1]));
        let borders: Vec<_> = beside.chain(above).filter(|&(a, b)| a != b && *a != b' ' && *b != b' ').collect();
        for regions in Australia.solver().unwrap().map(regions) {
            let color = |digit: &u8| regions[usize::from(digit - b'0')].1;
            assert!(borders.iter().all(|(a, b)| color(a) != color(b)));
        }
    }
}
