//! Ways to write one case so that its domains are kept differently.
//!
//! A variable is declared with a margin around its values, and givens cut it back to a window on loading. The compiler
//! sees a large domain, and brute force a small one. The same givens prune it at random.

use std::fmt::Write;

use fastrand::Rng;

use crate::{Case, Declaration, Sort};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Storage {
    /// Whatever the text itself leads to.
    Written,
    Word,
    /// A word of 128 bits, with the values across its middle.
    LongWord,
    /// Several words, with the values across the end of one.
    Bitmap,
    /// The same domains in the leanest layout of `max_ram`, which has no bitmaps and one snapshot.
    Lean,
    /// Bounds that search bisects.
    Bisected,
}

impl Storage {
    pub const ALL: [Storage; 6] = [Self::Written, Self::Word, Self::LongWord, Self::Bitmap, Self::Lean, Self::Bisected];
}

#[derive(Clone, Debug)]
pub struct Layout {
    /// For each declaration, the margin on either side, if it is to have windows.
    pub margins: Vec<Option<i64>>,
    /// Whether a window has a gap, which makes its variable keep holes if it can.
    pub has_gaps: bool,
    pub is_lean: bool,
    /// One snapshot, and propagators that are suspended after each step.
    pub is_cramped: bool,
    /// Whether it gets the reasoning across constraints that a large model does, and whether that of one on the heap.
    pub is_large: bool,
    pub is_on_heap: bool,
}

/// The values from `from` to `to`, except `gap`.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub from: i64,
    pub to: i64,
    pub gap: i64,
}

impl Window {
    pub fn around(values: &[i64]) -> Self {
        let (from, to) = (values[0], values[values.len() - 1]);
        Window { from, to, gap: to.checked_add(1).unwrap_or_else(|| from - 1) }
    }

    pub fn contains(self, value: i64) -> bool {
        (self.from..=self.to).contains(&value) && value != self.gap
    }
}

fn is_range(declaration: &Declaration) -> bool {
    declaration.sort == Sort::Integer && declaration.values.windows(2).all(|pair| pair[0] + 1 == pair[1])
}

/// Whether a margin leaves its meaning as it is. It must not move a filler or a capacity.
fn takes_margin(case: &Case, declaration: &Declaration) -> bool {
    let mut limits = case.declarations.iter().flat_map(|own| own.lengths.iter().chain([&own.end])).flatten();
    let keeps_filler = !declaration.has_varying_length() || declaration.filler() == 0;
    is_range(declaration) && keeps_filler && declaration.end.is_none() && limits.all(|name| *name != declaration.name)
}

impl Layout {
    pub fn of(case: &Case, storage: Storage) -> Self {
        let margin = match storage {
            Storage::Written => None,
            Storage::Word => Some(0),
            Storage::LongWord => Some(61),
            Storage::Bitmap | Storage::Lean => Some(126),
            Storage::Bisected => Some(70_000),
        };
        Layout {
            margins: case.declarations.iter().map(|own| margin.filter(|_| takes_margin(case, own))).collect(),
            has_gaps: matches!(storage, Storage::Word | Storage::LongWord | Storage::Bitmap),
            is_lean: storage == Storage::Lean,
            is_cramped: storage == Storage::Word,
            is_large: case.is_large,
            is_on_heap: case.is_on_heap,
        }
    }

    /// A storage of its own for each declaration.
    pub fn random(case: &Case, random: &mut Rng) -> Self {
        let odds = [0, 0, 1, 2, 4][random.usize(..5)];
        let margins = case.declarations.iter().map(|declaration| {
            let margin = [0, 3, 6, 14, 29, 30, 31, 62, 63, 126, 600, 20_000, 1_000_000_000][random.usize(..13)];
            (random.u8(..4) < odds && takes_margin(case, declaration)).then_some(margin)
        });
        let margins = margins.collect();
        let (has_gaps, is_lean, is_cramped) = (random.bool(), random.u8(..5) == 0, random.bool());
        Layout { margins, has_gaps, is_lean, is_cramped, is_large: random.bool(), is_on_heap: random.bool() }
    }

    /// For each variable, the window that leaves it all its values, if it has one.
    pub(crate) fn windows(&self, case: &Case) -> Vec<Option<Window>> {
        let variables = case.declarations.iter().zip(&self.margins).filter(|(declaration, _)| !declaration.is_given);
        let windows = variables.flat_map(|(declaration, margin)| {
            vec![margin.map(|_| Window::around(&declaration.values)); declaration.size()]
        });
        windows.collect()
    }

    /// The whole block.
    pub fn write(&self, case: &Case) -> String {
        let (mut declarations, mut windows, mut count) = (String::new(), String::new(), 0);
        for (declaration, &margin) in case.declarations.iter().zip(&self.margins) {
            if !declaration.is_implicit() {
                writeln!(declarations, "    {}", declare(declaration, margin.unwrap_or(0))).unwrap();
            }
            for (element, exists) in declaration.elements().iter().filter(|_| margin.is_some() && !declaration.is_given)
            {
                let Window { from, to, gap } = Window::around(&declaration.values);
                let (window, range) = (format!("window{count}"), from.min(gap)..=to.max(gap));
                write!(windows, "    given {window}: [i64; 3] in {range:?}; ").unwrap();
                let gap = if self.has_gaps { format!(" {element} != {window}[2];") } else { String::new() };
                let limits = format!("{window}[0] <= {element}; {element} <= {window}[1];{gap}");
                windows += &exists.as_ref().map_or(format!("{limits}\n"), |test| format!("if {test} {{ {limits} }}\n"));
                count += 1;
            }
        }
        format!("{}model M {{\n{declarations}{windows}    {}\n}}", case.items, case.body())
    }
}

fn declare(declaration: &Declaration, margin: i64) -> String {
    let Declaration { name, is_given, is_hidden, sort, dimensions, lengths, values, end } = declaration;
    let (min, max) = (values[0].saturating_sub(margin), values[values.len() - 1].saturating_add(margin));
    let narrowest = [("u8", 0, 255), ("i16", -32_768, 32_767)].into_iter().find(|ty| ty.1 <= min && max <= ty.2);
    let (element, domain) = match (*sort, narrowest.map_or("i64", |ty| ty.0)) {
        (Sort::Whole(element, domain), _) => (element, domain.into()),
        (Sort::Integer, element) if end.is_some() => (element, format!(" in {min}..{}", end.as_ref().unwrap())),
        (Sort::Integer, element) if is_range(declaration) => (element, format!(" in {min}..={max}")),
        (Sort::Integer, element) => (element, format!(" in {values:?}")),
    };
    let ty = dimensions.iter().zip(lengths).rev().fold(element.into(), |inner: String, level| match level {
        (capacity, Some(_)) if *is_given => format!("&'static [{inner}; ..={capacity}]"),
        (_, Some(length)) => format!("[{inner}; {length}]"),
        (length, None) => format!("[{inner}; {length}]"),
    });
    let keyword = if *is_hidden { "#[csp(hidden)] var" } else { "var" };
    format!("{} {name}: {ty}{domain};", if *is_given { "given" } else { keyword })
}
