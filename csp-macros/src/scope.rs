//! Nested bindings with look-up in constant time.

use crate::syntax::Name;

pub struct Scope<T> {
    /// The innermost binding of each symbol.
    current: Vec<Option<T>>,
    /// Each symbol that was bound, with what that shadowed.
    trail: Vec<(usize, Option<T>)>,
}

impl<T> Default for Scope<T> {
    fn default() -> Self {
        Scope { current: Vec::new(), trail: Vec::new() }
    }
}

impl<T> Scope<T> {
    pub fn bind(&mut self, name: &Name, value: T) {
        if self.current.len() <= name.symbol {
            self.current.resize_with(name.symbol + 1, || None);
        }
        self.trail.push((name.symbol, self.current[name.symbol].replace(value)));
    }

    pub fn get(&self, name: &Name) -> Option<&T> {
        if name.symbol < self.current.len() { self.current[name.symbol].as_ref() } else { None }
    }

    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.current.iter().flatten()
    }

    /// A point to [`restore`](Self::restore).
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn restore(&mut self, mark: usize) {
        while self.trail.len() > mark
            && let Some((symbol, shadowed)) = self.trail.pop()
        {
            self.current[symbol] = shadowed;
        }
    }
}
