//! A map in the order of its keys. Its methods are those of `BTreeMap`.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Index;

use super::order::{Order, Place};

#[derive(Clone, Debug)]
pub struct Map<K, V> {
    /// As they were inserted, with a gap for each that was removed.
    entries: Vec<Option<(K, V)>>,
    order: Order,
    len: usize,
}

/// A key, and the map in which it may be.
pub struct Entry<'a, K, V>(&'a mut Map<K, V>, K);

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Map { entries: Vec::new(), order: Order::default(), len: 0 }
    }
}

impl<K, V> Map<K, V> {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub fn iter(&self) -> Iter<'_, K, V> {
        Iter(self, [0; 2])
    }

    pub fn keys(&self) -> impl Iterator<Item = &K> + Clone {
        self.iter().map(|entry| entry.0)
    }

    pub fn values(&self) -> impl Iterator<Item = &V> + Clone {
        self.iter().map(|entry| entry.1)
    }

    pub fn into_values(self) -> impl Iterator<Item = V> {
        self.into_iter().map(|entry| entry.1)
    }

    pub fn pop_first(&mut self) -> Option<(K, V)> {
        self.take([0; 2])
    }

    fn take(&mut self, place: Place) -> Option<(K, V)> {
        let entry = self.order.remove(place)?;
        self.len -= 1;
        self.entries[entry].take()
    }

    fn add(&mut self, place: Place, entry: (K, V)) -> usize {
        self.order.insert(place, self.entries.len());
        self.entries.push(Some(entry));
        self.len += 1;
        self.entries.len() - 1
    }

    fn at(&mut self, entry: usize) -> &mut V {
        let Some((_, value)) = &mut self.entries[entry] else { unreachable!("the order has no gaps") };
        value
    }
}

impl<K: Ord, V> Map<K, V> {
    fn find(&self, key: &K) -> (Place, Option<usize>) {
        self.order.find(&|entry| match &self.entries[entry] {
            Some((own, _)) => own.cmp(key),
            None => Ordering::Less,
        })
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        let Some(Some((_, value))) = self.entries.get(self.find(key).1?) else { return None };
        Some(value)
    }

    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        let (_, Some(entry)) = self.find(key) else { return None };
        Some(self.at(entry))
    }

    pub fn contains_key(&self, key: &K) -> bool {
        self.find(key).1.is_some()
    }

    /// The entries from a key on.
    pub fn starting_at(&self, key: &K) -> Iter<'_, K, V> {
        Iter(self, self.find(key).0)
    }

    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.find(&key) {
            (_, Some(entry)) => return Some(core::mem::replace(self.at(entry), value)),
            (place, None) => self.add(place, (key, value)),
        };
        None
    }

    pub fn remove(&mut self, key: &K) -> Option<V> {
        let (place, Some(_)) = self.find(key) else { return None };
        Some(self.take(place)?.1)
    }

    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        Entry(self, key)
    }
}

impl<'a, K: Ord, V> Entry<'a, K, V> {
    pub fn or_insert_with(self, make: impl FnOnce() -> V) -> &'a mut V {
        let Entry(map, key) = self;
        let entry = match map.find(&key) {
            (_, Some(entry)) => entry,
            (place, None) => map.add(place, (key, make())),
        };
        map.at(entry)
    }

    pub fn or_insert(self, value: V) -> &'a mut V {
        self.or_insert_with(|| value)
    }

    pub fn or_default(self) -> &'a mut V
    where
        V: Default,
    {
        self.or_insert_with(V::default)
    }
}

impl<K: Ord, V> Index<&K> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &K) -> &V {
        self.get(key).expect("the key is in the map")
    }
}

impl<K: Ord, V> Extend<(K, V)> for Map<K, V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }
}

impl<K: Ord, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::new();
        map.extend(entries);
        map
    }
}

pub struct Iter<'a, K, V>(&'a Map<K, V>, Place);

impl<K, V> Clone for Iter<'_, K, V> {
    fn clone(&self) -> Self {
        Iter(self.0, self.1)
    }
}

impl<'a, K, V> Iterator for Iter<'a, K, V> {
    type Item = (&'a K, &'a V);

    fn next(&mut self) -> Option<Self::Item> {
        let Some((key, value)) = &self.0.entries[self.0.order.next(&mut self.1)?] else { return None };
        Some((key, value))
    }
}

impl<'a, K, V> IntoIterator for &'a Map<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Iter<'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

pub struct IntoIter<K, V>(Map<K, V>, Place);

impl<K, V> Iterator for IntoIter<K, V> {
    type Item = (K, V);

    fn next(&mut self) -> Option<(K, V)> {
        self.0.entries[self.0.order.next(&mut self.1)?].take()
    }
}

impl<K, V> IntoIterator for Map<K, V> {
    type Item = (K, V);
    type IntoIter = IntoIter<K, V>;

    fn into_iter(self) -> Self::IntoIter {
        IntoIter(self, [0; 2])
    }
}
