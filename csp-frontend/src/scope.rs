//! Nested bindings, mostly with look-up in constant time.

use crate::syntax::Name;

pub struct Scope<T> {
    /// By symbol: its bindings with their [contexts](Name::context), the innermost last.
    bindings: Vec<Vec<(usize, T)>>,
    /// Each symbol that was bound.
    trail: Vec<usize>,
}

impl<T> Default for Scope<T> {
    fn default() -> Self {
        Scope { bindings: Vec::new(), trail: Vec::new() }
    }
}

impl<T> Scope<T> {
    pub fn bind(&mut self, name: &Name, value: T) {
        if self.bindings.len() <= name.symbol {
            self.bindings.resize_with(name.symbol + 1, Vec::new);
        }
        self.bindings[name.symbol].push((name.context, value));
        self.trail.push(name.symbol);
    }

    /// The binding that Rust would take.
    pub fn get_hygienic(&self, name: &Name) -> Option<&T> {
        let bindings = self.bindings.get(name.symbol)?;
        // Macros run unoptimised, where an iterator would show in the time of a build.
        let mut position = bindings.len();
        while position > 0 {
            position -= 1;
            if bindings[position].0 == name.context {
                return Some(&bindings[position].1);
            }
        }
        None
    }

    /// The binding that Rust would take, or else the innermost that reads the same. So the caller of a wrapper can name
    /// the wrapper's variables.
    pub fn get(&self, name: &Name) -> Option<&T> {
        self.get_hygienic(name).or_else(|| Some(&self.bindings.get(name.symbol)?.last()?.1))
    }

    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.bindings.iter().flatten().map(|(_, value)| value)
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
