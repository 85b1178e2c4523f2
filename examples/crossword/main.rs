//! Fills a crossword from a word list that is read at run time.
//!
//! Each square has a letter and each slot an index into the words of its length. `check` ties the two together with
//! plain Rust, and is made arc consistent like any other constraint on two variables.

#[path = "../common/cli.rs"]
mod cli;
#[path = "../common/input.rs"]
mod input;
mod words;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use csp_dsl::{Error, csp};
use pico_args::Arguments;

const USAGE: &str = "\
Usage: crossword [WORDS] [--seed N]

Fills a 7x7 grid with distinct words.
  WORDS      a file with one word a line (- for standard input), such as a dictionary; default: a built-in list
  --seed N   shuffles the words, for another fill";

const BUILT_IN: &str = include_str!("words.txt");

csp! {
    const SIDE: usize = 7;
    /// Of each length.
    const MAX_WORDS: usize = 65_536;
    const SLOT_COUNT: usize = 22;
    /// Row, column, length, and 0 for across or 1 for down.
    const SLOTS: [(usize, usize, usize, usize); SLOT_COUNT] = [
        (0, 0, 3, 0), (0, 4, 3, 0), (1, 0, 3, 0), (1, 4, 3, 0), (2, 0, 7, 0), (3, 2, 3, 0),
        (4, 0, 7, 0), (5, 0, 3, 0), (5, 4, 3, 0), (6, 0, 3, 0), (6, 4, 3, 0),
        (0, 0, 3, 1), (0, 1, 3, 1), (0, 2, 7, 1), (0, 4, 7, 1), (0, 5, 3, 1), (0, 6, 3, 1),
        (2, 3, 3, 1), (4, 0, 3, 1), (4, 1, 3, 1), (4, 5, 3, 1), (4, 6, 3, 1),
    ];

    #[csp(heap)]
    model Crossword<'a> {
        /// The words of each length, and how many there are.
        given words: &'a [Vec<String>];
        given counts: [usize; SIDE + 1] in 0..=MAX_WORDS;
        var word: [usize; SLOT_COUNT] in 0..MAX_WORDS;
        var letter: [[u8; SIDE]; SIDE] in b'A'..=b'Z';

        for (slot, (row, column, length, down)) in SLOTS.enumerate() {
            word[slot] < counts[length];
            for k in 0..length {
                check(spells, words, length, word[slot], k, letter[row + k * down][column + k * (1 - down)]);
            }
            for other in 0..slot {
                if SLOTS[other].2 == length { word[other] != word[slot]; }
            }
        }
    }
}

fn spells(words: &[Vec<String>], length: usize, word: usize, k: usize, letter: u8) -> bool {
    words[length].get(word).is_some_and(|word| word.as_bytes()[k] == letter)
}

/// The word in each slot.
fn fill(list: &str, seed: u64) -> Result<Option<[String; SLOT_COUNT]>, Box<dyn std::error::Error>> {
    let (mut words, mut random) = (words::by_length(list, SIDE), fastrand::Rng::with_seed(seed));
    if let Some((.., length, _)) = SLOTS.iter().find(|slot| !(1..=MAX_WORDS).contains(&words[slot.2].len())) {
        let count = words[*length].len();
        return Err(format!("the list has {count} words of {length} letters; the grid takes 1 to {MAX_WORDS}").into());
    }
    words.iter_mut().for_each(|same_length| random.shuffle(same_length));
    let counts = std::array::from_fn(|length| words[length].len().min(MAX_WORDS));
    match (Crossword { words: &words, counts }).solve() {
        Ok(solution) => Ok(Some(std::array::from_fn(|slot| words[SLOTS[slot].2][solution.word[slot]].clone()))),
        Err(Error::Unsatisfiable) => Ok(None),
        Err(error) => Err(error.into()),
    }
}

/// Each letter of a fill with its row and column; where slots cross, twice.
fn squares(fill: &[String]) -> impl Iterator<Item = (usize, usize, char)> {
    SLOTS.into_iter().zip(fill).flat_map(|((row, column, _, down), word)| {
        word.char_indices().map(move |(k, letter)| (row + k * down, column + k * (1 - down), letter))
    })
}

fn report((seed, file): (u64, Option<PathBuf>), out: &mut dyn Write) -> cli::Outcome {
    let list = file.map_or_else(|| Ok(BUILT_IN.replace(' ', "\n")), |file| input::read(&file, words::legible))?;
    let Some(fill) = fill(&list, seed)? else {
        writeln!(out, "These words cannot fill the grid.")?;
        return Ok(ExitCode::FAILURE);
    };
    let mut grid = [['■'; SIDE]; SIDE];
    squares(&fill).for_each(|(row, column, letter)| grid[row][column] = letter);
    for row in grid {
        writeln!(out, "{}", row.map(String::from).join(" "))?;
    }
    for (direction, title) in ["\nAcross:", "Down:  "].into_iter().enumerate() {
        let words = SLOTS.iter().zip(&fill).filter(|(slot, _)| slot.3 == direction).map(|(_, word)| word.as_str());
        writeln!(out, "{title} {}", words.collect::<Vec<_>>().join(" "))?;
    }
    Ok(ExitCode::SUCCESS)
}

fn options(args: &mut Arguments) -> Result<(u64, Option<PathBuf>), pico_args::Error> {
    Ok((args.opt_value_from_str("--seed")?.unwrap_or(0), args.opt_free_from_str()?))
}

fn main() -> ExitCode {
    cli::run(USAGE, options, report)
}

#[cfg(test)]
mod tests {
    use std::collections::{HashMap, HashSet};

    use super::*;

    #[test]
    fn a_fill_has_distinct_listed_words_that_agree_where_they_cross() {
        let fill = fill(&BUILT_IN.replace(' ', "\n"), 0).unwrap().unwrap();
        assert_eq!(HashSet::<&String>::from_iter(&fill).len(), SLOT_COUNT);
        for (word, slot) in fill.iter().zip(SLOTS) {
            assert!(word.len() == slot.2 && BUILT_IN.split_whitespace().any(|own| own.eq_ignore_ascii_case(word)));
        }
        let mut grid = HashMap::new();
        assert!(squares(&fill).all(|(row, column, letter)| *grid.entry((row, column)).or_insert(letter) == letter));
    }

    #[test]
    fn no_word_is_used_twice() {
        assert_eq!(fill("aaa\nAAA\naaaaaaa", 0).unwrap(), None);
    }

    #[test]
    fn a_missing_length_is_named() {
        assert!(fill("cat\ndog", 0).unwrap_err().to_string().contains("0 words of 7 letters"));
    }
}
