//! Ordered maps, sets, sorting and collecting that take little time to compile.
//!
//! Every user builds this crate. The standard B-tree and sorts are some hundred functions for each type that they hold, and
//! `collect` and `extend` about fifteen for each closure. Here the order is kept by code that is not generic, and only compares
//! through `dyn`.

mod collect;
mod map;
mod order;
mod set;
mod sort;

pub use self::collect::{Collect, PushAll};
pub use self::map::Map;
pub use self::set::Set;
pub use self::sort::Sort;

#[cfg(test)]
mod tests {
    use alloc::collections::BTreeMap;
    use alloc::vec::Vec;

    use super::{Map, Sort};

    fn scattered(count: u32, modulus: u32) -> impl Iterator<Item = (u32, u32)> {
        (0..count).map(move |number| ((number.wrapping_mul(0x9e37_79b9) >> 7) % modulus, number))
    }

    #[test]
    fn a_map_does_what_the_standard_one_does() {
        let (mut ours, mut standard) = (Map::new(), BTreeMap::new());
        for (key, step) in scattered(20_000, 3000) {
            match step % 7 {
                0 => assert_eq!(ours.remove(&key), standard.remove(&key)),
                1 => assert!(ours.starting_at(&key).take(3).eq(standard.range(key..).take(3))),
                2 => assert_eq!(ours.get(&key), standard.get(&key)),
                3 => assert_eq!(ours.entry(key).or_insert(step), standard.entry(key).or_insert(step)),
                _ => assert_eq!(ours.insert(key, step), standard.insert(key, step)),
            }
        }
        assert!(ours.len() == standard.len() && ours.clone().into_iter().eq(standard.clone()));
        assert!(core::iter::from_fn(|| ours.pop_first()).eq(standard));
    }

    #[test]
    fn sorting_is_stable_at_any_length() {
        for count in [0, 1, 2, 12, 13, 5000] {
            let [mut ours, mut standard] = [(); 2].map(|()| Vec::from_iter(scattered(count, 9)));
            ours.order_by_key(|item| item.0);
            standard.sort_by_key(|item| item.0);
            assert_eq!(ours, standard);
        }
    }
}
