//! Tells apart names that read alike but come from different `macro_rules!` expansions, as a wrapper's own `i` and its
//! caller's do.
//!
//! A procedural macro cannot compare hygiene on stable Rust, but rustc does when it fills in a `macro_rules!`: `$i` is
//! replaced only if it is the `$i` of the matcher. So where one binding hides another, the macro expands to a
//! `macro_rules!` that binds the first `i`, mentions every other, and calls the macro again with what became of them.
//! Each such round finds one more context.

use std::collections::{BTreeMap, HashSet};

use proc_macro2::{Ident, Literal, Punct, Spacing, TokenStream, TokenTree};
use quote::quote;

/// Each round counts twice against rustc's limit on recursion. Contexts beyond so many are taken for one.
const MAX_ROUNDS: usize = 16;

/// An identifier of the block. It goes by its place in the list of all that the parser has read.
pub struct Word {
    pub symbol: usize,
    pub ident: Ident,
}

/// What rustc has answered so far.
#[derive(Default)]
pub struct Hygiene {
    rounds: usize,
    /// By word: in how many rounds it differed from the one that it was compared with.
    differences: BTreeMap<usize, usize>,
}

impl Hygiene {
    /// Reads the number of rounds, then pairs of a word and an answer. Any answer but `(same)` is a difference.
    pub fn new(answers: TokenStream) -> Self {
        let trees: Vec<_> = answers.into_iter().collect();
        let Some((rounds, pairs)) = trees.split_first() else { return Hygiene::default() };
        let number = |tree: &TokenTree| tree.to_string().parse().unwrap_or(usize::MAX);
        let mut differences = BTreeMap::new();
        for [word, answer] in pairs.as_chunks().0 {
            if !matches!(answer, TokenTree::Group(answer) if answer.stream().to_string() == "same") {
                *differences.entry(number(word)).or_default() += 1;
            }
        }
        Hygiene { rounds: number(rounds), differences }
    }

    /// Whether this is the macro's first run on its block.
    pub fn is_unasked(&self) -> bool {
        self.rounds == 0
    }

    /// Two words of one text are the same name if this is the same for both.
    pub fn context(&self, word: usize) -> usize {
        self.differences.get(&word).copied().unwrap_or(0)
    }

    /// The symbols that stand for more than one name.
    pub fn homonyms(&self, words: &[Word]) -> HashSet<usize> {
        self.differences.keys().filter_map(|&word| Some(words.get(word)?.symbol)).collect()
    }

    /// The next round, unless the context of each word with one of the `shadowed` symbols is known.
    pub fn question(
        &self,
        root: &TokenStream,
        block: &TokenStream,
        words: &[Word],
        shadowed: &HashSet<usize>,
    ) -> Option<TokenStream> {
        let (number, dollar) = (Literal::usize_unsuffixed, Punct::new('$', Spacing::Alone));
        let (mut firsts, mut answers) = (BTreeMap::new(), TokenStream::new());
        for (position, Word { symbol, ident }) in words.iter().enumerate() {
            if shadowed.contains(symbol) {
                let (word, context) = (number(position), self.context(position));
                answers.extend((0..context).map(|_| quote!(#word (other))));
                if context == self.rounds {
                    firsts.entry(symbol).or_insert(ident);
                    answers.extend(quote!(#word (#dollar #ident)));
                }
            }
        }
        if firsts.is_empty() || self.rounds >= MAX_ROUNDS {
            return None;
        }
        let (parameters, arguments) = (firsts.values(), firsts.values().map(|_| quote!(same)));
        let rounds = number(self.rounds + 1);
        Some(quote! {
            macro_rules! __csp_hygiene {
                (#(#dollar #parameters:tt)* #dollar(#dollar __csp_block:tt)*) => {
                    #root::__private::csp_items! { [#root] (#rounds #answers) @ #dollar(#dollar __csp_block)* }
                };
            }
            __csp_hygiene! { #(#arguments)* #block }
        })
    }
}
