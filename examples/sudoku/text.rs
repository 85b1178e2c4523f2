//! Grids to and from text.

use crate::model::Grid;

/// A puzzle and the line on which it starts.
#[derive(Debug, PartialEq)]
pub struct Puzzle {
    pub line: usize,
    pub clues: Grid,
}

/// Reads puzzles that are written one a line or as 9 rows. An error names the line.
pub fn parse(text: &str) -> Result<Vec<Puzzle>, String> {
    let (mut puzzles, mut rows) = (Vec::new(), Vec::<[u8; 9]>::new());
    let (mut first_line, mut last_line) = (0, 0);
    let cut_short = |line, rows| format!("line {line}: the puzzle that starts here has {rows} of its 9 rows");
    for (line, content) in (1..).zip(text.lines()) {
        let cells = cells(content).map_err(|other| format!("line {line}: {other:?} is not a digit or a blank"))?;
        match cells.len() {
            // A gap may part the bands of a puzzle, or all of its rows. Anywhere else a row is missing.
            0 if content.trim().is_empty() && rows.len() % 3 == 2 && last_line - first_line < 2 * (rows.len() - 1) => {
                return Err(cut_short(first_line, rows.len()));
            }
            0 => continue,
            81 if !rows.is_empty() => return Err(cut_short(first_line, rows.len())),
            9 | 81 => {}
            count => return Err(format!("line {line}: {count} cells, but a row has 9 and a puzzle 81")),
        }
        (first_line, last_line) = (if rows.is_empty() { line } else { first_line }, line);
        rows.extend(cells.as_chunks().0);
        if let Ok(clues) = Grid::try_from(&rows[..]) {
            puzzles.push(Puzzle { line: first_line, clues });
            rows.clear();
        }
    }
    match (rows.len(), puzzles.len()) {
        (0, 0) => Err("the input holds no puzzle".to_owned()),
        (0, _) => Ok(puzzles),
        (rows, _) => Err(cut_short(first_line, rows)),
    }
}

/// The cells of a line, without comments and rules, or the first character that is out of place.
fn cells(line: &str) -> Result<Vec<u8>, char> {
    // Project Euler's collection puts "Grid 01" above each puzzle.
    let line = ["#", "//", "Grid"].iter().fold(line, |line, mark| line.split_once(mark).map_or(line, |(kept, _)| kept));
    let is_decoration = |c: char| c.is_whitespace() || matches!(c, '|' | '-' | '+' | '=' | ',' | ';' | '─'..='╿');
    let cell = |c| match c {
        '.' | '_' | '·' => Ok(0),
        '0'..='9' => Ok(c as u8 - b'0'),
        other => Err(other),
    };
    line.chars().filter(|&c| !is_decoration(c)).map(cell).collect()
}

/// The lines of a grid in a frame, which [`parse`] reads back.
pub fn framed(grid: &Grid) -> Vec<String> {
    let mut lines = vec!["┌───────┬───────┬───────┐".to_owned()];
    for (index, row) in grid.iter().enumerate() {
        if index == 3 || index == 6 {
            lines.push("├───────┼───────┼───────┤".to_owned());
        }
        let [a, b, c, d, e, f, g, h, i] = row.map(symbol);
        lines.push(format!("│ {a} {b} {c} │ {d} {e} {f} │ {g} {h} {i} │"));
    }
    lines.push("└───────┴───────┴───────┘".to_owned());
    lines
}

/// A grid as 81 characters.
pub fn one_line(grid: &Grid) -> String {
    grid.as_flattened().iter().copied().map(symbol).collect()
}

fn symbol(cell: u8) -> char {
    if cell == 0 { '.' } else { char::from(b'0' + cell) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::INKALA;

    fn rows() -> [String; 9] {
        INKALA.map(|row| row.map(symbol).iter().collect())
    }

    #[test]
    fn every_notation_gives_the_same_puzzle() {
        let (line, frame) = (one_line(&INKALA), framed(&INKALA).join("\n"));
        let notations = [
            line.replace('.', "0"),
            line.replace('.', "_") + " # rated 11 of 10",
            format!("// 21 clues\nGrid 01\n{}", rows().join("\n")),
            rows().join("\n\n"),
            rows().chunks(3).map(|band| band.join("\n")).collect::<Vec<_>>().join("\n\n"),
            frame.replace('│', "|").replace('─', "-").replace('┼', "+"),
            frame,
            line,
        ];
        let puzzles = parse(&notations.join("\n")).unwrap();
        assert_eq!(puzzles.iter().map(|puzzle| puzzle.clues).collect::<Vec<_>>(), [INKALA; 8]);
        assert_eq!(puzzles[2].line, 5);
    }

    #[test]
    fn errors_name_the_line() {
        let (line, eight_rows) = (one_line(&INKALA), rows()[..8].join("\n"));
        let error = |rest: &str| parse(&format!("{line}\n{rest}")).unwrap_err();
        assert_eq!(error(&line[1..]), "line 2: 80 cells, but a row has 9 and a puzzle 81");
        assert_eq!(error("\n12x456789"), "line 3: 'x' is not a digit or a blank");
        for next in [String::new(), line.clone(), format!("\n{}", rows().join("\n"))] {
            let expected = "line 2: the puzzle that starts here has 8 of its 9 rows";
            assert_eq!(error(&format!("{eight_rows}\n{next}")), expected);
        }
        assert_eq!(parse("# nothing\n").unwrap_err(), "the input holds no puzzle");
    }
}
