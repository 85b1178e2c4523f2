fn is_short(words: &[&str], word: usize) -> bool {
    words.get(word).is_some_and(|word| word.len() < 4)
}

csp_dsl::csp! {
    model M<'a> {
        given words: &'a [&'a str];
        var word: u8 in 0..9;
        check(is_short, words, word);
    }
}

fn main() {}
