//! Puzzles from the lines of a file.

use crate::line::{Line, classify};
use crate::model::Grid;

/// A puzzle and the line on which it starts.
#[derive(Debug, PartialEq)]
pub struct Puzzle {
    pub line: usize,
    pub clues: Grid,
}

/// Reads puzzles that are written one a line or as 9 rows. An error names the line.
pub fn parse(text: &str) -> Result<Vec<Puzzle>, String> {
    let read = |(number, line)| classify(line).map_err(|cause| format!("line {number}: {cause}"));
    let mut lines = (1..).zip(text.lines()).map(read).collect::<Result<Vec<_>, _>>()?;
    // Nine dashes or empty fields can be a row only where other rows write their blanks so.
    let blanks: Vec<_> =
        lines.iter().filter_map(|line| if let Line::Cells(_, blank) = line { *blank } else { None }).collect();
    for line in &mut lines {
        if matches!(line, Line::Unclear(blank) if !blanks.contains(blank)) {
            *line = Line::Decoration;
        }
    }
    let Some(unclear) = lines.iter().position(|line| matches!(line, Line::Unclear(_))) else {
        return assemble(&lines, false);
    };
    assemble(&lines, false).or_else(|_| assemble(&lines, true)).map_err(|error| {
        format!(
            "{error}; line {} may be a separator or a row without clues, so write such a row with zeros",
            unclear + 1
        )
    })
}

/// Takes every unclear line for a row, or none.
fn assemble(lines: &[Line], are_unclear_rows: bool) -> Result<Vec<Puzzle>, String> {
    let (mut puzzles, mut rows) = (Vec::new(), Vec::<[u8; 9]>::new());
    let (mut first_line, mut last_line) = (0, 0);
    let cut_short = |line, rows| format!("line {line}: the puzzle that starts here has {rows} of its 9 rows");
    for (number, line) in (1..).zip(lines) {
        let cells: &[u8] = match line {
            Line::Cells(cells, _) if cells.len() == 9 || rows.is_empty() => cells,
            Line::Unclear(_) if are_unclear_rows => &[0; 9],
            Line::Cells(..) => return Err(cut_short(first_line, rows.len())),
            Line::Unclear(_) if rows.len() % 3 != 0 => return Err(cut_short(first_line, rows.len())),
            // A gap may part the bands of a puzzle, or all of its rows. Anywhere else a row is missing.
            Line::Empty if rows.len() % 3 == 2 && last_line - first_line < 2 * (rows.len() - 1) => {
                return Err(cut_short(first_line, rows.len()));
            }
            Line::Words(letter) if !rows.is_empty() => {
                let cause = cut_short(first_line, rows.len());
                return Err(format!("{cause}, and in line {number} {letter:?} is not a digit or a blank"));
            }
            Line::Empty | Line::Decoration | Line::Words(_) | Line::Unclear(_) => continue,
        };
        (first_line, last_line) = (if rows.is_empty() { number } else { first_line }, number);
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::INKALA;
    use crate::text::{framed, one_line};

    fn rows() -> [String; 9] {
        std::array::from_fn(|row| one_line(&INKALA)[9 * row..][..9].to_owned())
    }

    /// The rows of a grid, with `blank` for a blank and `between` between cells.
    fn written(grid: &Grid, blank: &str, between: &str) -> [String; 9] {
        grid.map(|row| row.map(|cell| if cell == 0 { blank.to_owned() } else { cell.to_string() }).join(between))
    }

    fn clues(text: &str) -> Vec<Grid> {
        parse(text).unwrap_or_else(|error| panic!("{error}\n{text}")).iter().map(|puzzle| puzzle.clues).collect()
    }

    #[test]
    fn files_are_read_as_people_save_them() {
        let (line, solution) = (one_line(&INKALA), "123456789".repeat(9));
        let boxed = |between| rows().map(|row| [&row[..3], &row[3..6], &row[6..]].join(between)).join("\n");
        for text in [
            format!("[Puzzle]\n{}", written(&INKALA, "-", "").join("\n")),
            format!(
                "Sudoku no. 17 (tr\u{FFFD}s dur)\n=========\n{}\nRating: 11.9",
                written(&INKALA, "x", " ").join("\n")
            ),
            format!("A;B;C;D;E;F;G;H;I\n{}\n;;;;;;;;", written(&INKALA, "", ";").join("\n")),
            written(&INKALA, "", "\t").join("\n"),
            format!("```csv\n{}\n```", written(&INKALA, "", ",").join("\n").replace('8', "8.0")),
            written(&INKALA, "", ",").join(","),
            written(&INKALA, "", "\",\"").map(|row| format!("\"{row}\",,")).join("\n"),
            format!("*-----------*\n{}\n'-----.-----'", boxed("|")),
            format!("---------\n{}\n{}", boxed("-"), "-".repeat(81)),
            format!("quizzes,solutions\n{line},{solution}"),
            format!("17,\"{solution}\",\"{line}\""),
            format!("{} ED=11.9/1.2/1.2", line.replace('.', "-")),
        ] {
            assert_eq!(clues(&text), [INKALA], "{text}");
        }
    }

    #[test]
    fn a_row_without_clues_is_told_from_a_separator() {
        for (blank, between) in [("-", ""), ("", ",")] {
            let (mut sparse, separator) = (INKALA, [blank; 9].join(between));
            sparse[3] = [0; 9];
            let [sparse_text, full] = [sparse, INKALA].map(|grid| written(&grid, blank, between).join("\n"));
            assert_eq!(clues(&sparse_text), [sparse]);
            assert_eq!(clues(&[&*full; 10].join(&format!("\n{separator}\n"))), [INKALA; 10]);
            let error = parse(&format!("{sparse_text}\n{separator}\n{full}")).unwrap_err();
            assert!(error.contains("line 4 may be a separator or a row without clues"), "{error}");
        }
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
        assert_eq!(error("\n12o456789"), "line 3: 'o' is not a digit or a blank");
        assert_eq!(error(",,NaN,,2,,6,,"), "line 2: 'N' is not a digit or a blank");
        assert_eq!(error(&line.replace('8', "B")), "line 2: 'B' is not a digit or a blank");
        assert_eq!(error(&format!("{line} {line}")), "line 2: 2 puzzles; give each a line of its own");
        let beside = format!("{},{}", &line[1..], "123456789".repeat(9));
        assert_eq!(error(&beside), "line 2: the puzzle beside this solution does not have 81 cells");
        for next in [String::new(), line.clone(), format!("\n{}", rows().join("\n"))] {
            let expected = "line 2: the puzzle that starts here has 8 of its 9 rows";
            assert_eq!(error(&format!("{eight_rows}\n{next}")), expected);
        }
        assert_eq!(parse("# nothing\n").unwrap_err(), "the input holds no puzzle");
    }
}
