//! What one line of a sudoku file holds.

/// A line, read without regard to the others.
#[derive(Debug, PartialEq)]
pub enum Line {
    Empty,
    /// A comment, or a part of a frame.
    Decoration,
    /// A title or a header, with its first letter.
    Words(char),
    /// A row or a whole puzzle, and the way it writes blanks if that could also draw a separator.
    Cells(Vec<u8>, Option<Blank>),
    /// Nine such blanks: a row without clues, or a separator.
    Unclear(Blank),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Blank {
    Dash,
    EmptyField,
}

const DELIMITERS: [char; 3] = [',', ';', '\t'];

/// The error is the cause alone.
pub fn classify(line: &str) -> Result<Line, String> {
    let content = ["#", "//"].iter().fold(line, |line, mark| line.split_once(mark).map_or(line, |(kept, _)| kept));
    if let Some(line) = fields(content) {
        return Ok(line);
    } else if line.trim().is_empty() {
        return Ok(Line::Empty);
    }
    if let Some(cells) = whole_puzzle(content)? {
        return Ok(Line::Cells(cells, None));
    }
    let marks: Vec<_> = content.chars().filter(|&c| !is_spacing(c)).collect();
    let letters: Vec<_> = marks.iter().filter(|&&c| c.is_alphabetic() && cell(c).is_none()).collect();
    // A row or a puzzle with a slip of the finger in it is no title.
    let count = |test: fn(&str) -> bool| content.split(DELIMITERS).filter(|field| test(field.trim())).count();
    let is_row = count(|_| true) == 9
        && count(|field| field.len() <= 1 && field.chars().all(|c| cell(c).is_some())) == 8
        && count(|field| field.parse::<u8>().is_ok()) > 0;
    if letters.len() > 1
        && !is_row
        && 8 * letters.len() > marks.iter().filter(|c| c.is_ascii_digit() || **c == '.').count()
    {
        return Ok(Line::Words(*letters[0]));
    }
    let is_drawn = ["--", "==", "──", "══", "━━", "+-"].iter().any(|rule| content.contains(rule));
    if marks == ['-'; 9] && !content.contains('+') {
        return Ok(Line::Unclear(Blank::Dash));
    } else if marks.is_empty() || is_drawn && !marks.iter().any(|c| c.is_alphanumeric()) {
        return Ok(Line::Decoration);
    }
    let read = |&c| cell(c).ok_or_else(|| format!("{c:?} is not a digit or a blank"));
    let cells = marks.iter().map(read).collect::<Result<Vec<_>, _>>()?;
    // Dashes may also part the boxes, as in `..3-.2.-6..`.
    let undashed: Vec<_> = marks.iter().filter(|&&c| c != '-').filter_map(|&c| cell(c)).collect();
    match (cells.len(), undashed.len()) {
        (9 | 81, _) => Ok(Line::Cells(cells, marks.contains(&'-').then_some(Blank::Dash))),
        (_, 9 | 81) => Ok(Line::Cells(undashed, None)),
        (count, _) => Err(format!("{count} cells, but a row has 9 and a puzzle 81")),
    }
}

fn cell(mark: char) -> Option<u8> {
    match mark {
        '.' | '_' | '·' | '-' | 'x' | 'X' | '*' | '?' => Some(0),
        _ => mark.to_digit(10).map(|digit| digit as u8),
    }
}

fn is_spacing(c: char) -> bool {
    c.is_whitespace()
        || DELIMITERS.contains(&c)
        || matches!(c, '|' | '!' | '+' | '=' | '"' | '\'' | '`' | '[' | ']' | '─'..='╿')
}

/// A spreadsheet's row with a cell in each field, of which some are empty.
fn fields(line: &str) -> Option<Line> {
    let fields: Vec<_> = line.split(DELIMITERS).map(|field| field.trim_matches([' ', '"'])).collect();
    let used = fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1);
    // A wider sheet pads every row.
    let count = [9, 81].into_iter().find(|count| (used..=fields.len()).contains(count))?;
    let read = |field: &&str| match field.chars().collect::<Vec<_>>()[..] {
        [] => Some(0),
        // A column with empty cells is often saved as floats.
        [mark] | [mark, '.', '0'] => cell(mark),
        _ => None,
    };
    let cells = fields[..count].iter().map(read).collect::<Option<Vec<_>>>()?;
    match fields[..count].iter().filter(|field| field.is_empty()).count() {
        0 => Some(Line::Cells(cells, None)),
        _ if used == 0 => Some(Line::Unclear(Blank::EmptyField)),
        _ => Some(Line::Cells(cells, Some(Blank::EmptyField))),
    }
}

/// The field of 81 cells in a line that may also have a name, a rating or the solution.
fn whole_puzzle(line: &str) -> Result<Option<Vec<u8>>, String> {
    let fields = line.split(|c| is_spacing(c) || c == ':').filter(|field| field.chars().count() == 81);
    let grids = fields.filter(|field| field.contains(|c| c != '-')).map(|field| field.chars().map(cell).collect());
    // With a flaw in one of them, the other might be taken for the puzzle.
    let Some(grids) = grids.collect::<Option<Vec<Vec<_>>>>() else { return Ok(None) };
    let (open, solved): (Vec<_>, Vec<_>) = grids.into_iter().partition(|grid| grid.contains(&0));
    let has_more_cells = || line.chars().filter_map(cell).count() > 81 * solved.len() + 40;
    match open.len() {
        0 if !solved.is_empty() && has_more_cells() => {
            Err("the puzzle beside this solution does not have 81 cells".into())
        }
        0 | 1 => Ok(open.into_iter().chain(solved).next()),
        count => Err(format!("{count} puzzles; give each a line of its own")),
    }
}
