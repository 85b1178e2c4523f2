//! A word list, in the capitals A to Z that a grid holds.

use std::collections::BTreeSet;

/// The list, unless a word in it has a letter that could not be decoded.
pub fn legible(list: &str) -> Result<String, String> {
    let is_lost = |line: &str| line.contains(char::REPLACEMENT_CHARACTER) && !line.trim_start().starts_with('#');
    match list.lines().zip(1..).find(|(line, _)| is_lost(line)) {
        Some((line, number)) => Err(format!("line {number}: cannot read `{line}`")),
        None => Ok(list.to_owned()),
    }
}

/// The distinct words of a list with one a line, by length, up to `longest`.
pub fn by_length(list: &str, longest: usize) -> Vec<Vec<String>> {
    let mut words = vec![Vec::new(); longest + 1];
    for word in list.lines().filter_map(normalize).collect::<BTreeSet<_>>() {
        if let Some(same_length) = words.get_mut(word.len()) {
            same_length.push(word);
        }
    }
    words
}

/// Drops accents, apostrophes, hyphens and spaces, and a score as in `word;50`. `None` if more than letters is left.
fn normalize(line: &str) -> Option<String> {
    let mut word = deunicode::deunicode(line.split([';', ',', '\t']).find(|field| !field.is_empty())?);
    word.retain(|c| !matches!(c, '\'' | '"' | '-' | ' '));
    (!word.is_empty() && word.bytes().all(|c| c.is_ascii_alphabetic())).then(|| word.to_ascii_uppercase())
}

#[cfg(test)]
mod tests {
    use super::{by_length, legible};

    #[test]
    fn a_lost_letter_matters_only_in_a_word() {
        assert_eq!(legible("# caf\u{FFFD}\ntea\ncaf\u{FFFD}"), Err("line 3: cannot read `caf\u{FFFD}`".to_owned()));
    }

    #[test]
    fn spellings_of_one_word_become_one_entry() {
        let list = "café\nCAFE\ncafe\u{301}\n cafe;50\nit's\nit’s\nIts\nx-ray\n\n# menu\nR2D2\nelephant\n";
        assert_eq!(by_length(list, 4), [&[][..], &[], &[], &["ITS"], &["CAFE", "XRAY"]]);
    }
}
