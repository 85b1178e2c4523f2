//! Collecting into a `Vec`, by one plain loop for each iterator.

use alloc::vec::Vec;

/// `collect`, for the three results that most callers want.
pub trait Collect: Iterator + Sized {
    /// All the items.
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::with_capacity(self.size_hint().0);
        for item in self {
            items.push(item);
        }
        items
    }

    /// What the items hold, or the first error.
    fn collect_ok<T, E>(self) -> Result<Vec<T>, E>
    where
        Self: Iterator<Item = Result<T, E>>,
    {
        let mut items = Vec::new();
        for item in self {
            items.push(item?);
        }
        Ok(items)
    }

    /// What the items hold, unless one is `None`.
    fn collect_some<T>(self) -> Option<Vec<T>>
    where
        Self: Iterator<Item = Option<T>>,
    {
        let mut items = Vec::new();
        for item in self {
            items.push(item?);
        }
        Some(items)
    }
}

impl<I: Iterator> Collect for I {}

/// `extend`.
pub trait PushAll<T> {
    /// Appends the items.
    fn push_all(&mut self, items: impl Iterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl Iterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}
