//! Nested bindings, mostly with look-up in constant time.

use crate::syntax::Name;

pub struct Scope<T> {
    /// By symbol: its bindings, the innermost last.
    bindings: Vec<Vec<Entry<T>>>,
    /// Each symbol that was bound.
    trail: Vec<usize>,
    /// The bindings from before this mark are out of sight, as those of a caller are.
    pub floor: usize,
}

#[derive(Clone)]
pub struct Entry<T> {
    symbol: usize,
    /// See [`Name::context`].
    context: usize,
    /// Its place in the trail.
    mark: usize,
    value: T,
}

impl<T> Default for Scope<T> {
    fn default() -> Self {
        Scope { bindings: Vec::new(), trail: Vec::new(), floor: 0 }
    }
}

impl<T> Scope<T> {
    pub fn bind(&mut self, name: &Name, value: T) {
        self.rebind(Entry { symbol: name.symbol, context: name.context, mark: 0, value });
    }

    /// Makes an entry from [`capture`](Self::capture) the innermost binding.
    pub fn rebind(&mut self, entry: Entry<T>) {
        let (symbol, mark) = (entry.symbol, self.trail.len());
        if self.bindings.len() <= symbol {
            self.bindings.resize_with(symbol + 1, Vec::new);
        }
        self.bindings[symbol].push(Entry { mark, ..entry });
        self.trail.push(symbol);
    }

    /// All that these symbols can stand for.
    pub fn capture(&self, symbols: &[usize]) -> Vec<Entry<T>>
    where
        T: Clone,
    {
        let entries = symbols.iter().filter_map(|&symbol| self.bindings.get(symbol)).flatten();
        entries.filter(|entry| entry.mark >= self.floor).cloned().collect()
    }

    /// The binding that Rust would take.
    pub fn get_hygienic(&self, name: &Name) -> Option<&T> {
        let bindings = self.bindings.get(name.symbol)?;
        // Macros run unoptimised, where an iterator would show in the time of a build.
        let mut position = bindings.len();
        while position > 0 && bindings[position - 1].mark >= self.floor {
            position -= 1;
            if bindings[position].context == name.context {
                return Some(&bindings[position].value);
            }
        }
        None
    }

    /// The binding that Rust would take, or else the innermost that reads the same. So the caller of a wrapper can name
    /// the wrapper's variables.
    pub fn get(&self, name: &Name) -> Option<&T> {
        let innermost = || self.bindings.get(name.symbol)?.last().filter(|entry| entry.mark >= self.floor);
        self.get_hygienic(name).or_else(|| Some(&innermost()?.value))
    }

    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.bindings.iter().flatten().map(|entry| &entry.value)
    }

    /// A point to [`restore`](Self::restore).
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn restore(&mut self, mark: usize) {
        while self.trail.len() > mark
            && let Some(symbol) = self.trail.pop()
        {
            self.bindings[symbol].pop();
        }
    }
}
