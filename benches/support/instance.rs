//! Instances as plain integers, which every solver can read.

/// The unread part of one instance.
pub struct Data<'a>(pub &'a [i32]);

impl<'a> Data<'a> {
    /// The next `count` integers.
    pub fn list(&mut self, count: usize) -> &'a [i32] {
        self.0.split_off(..count).expect("the instance is complete")
    }

    /// The next integer, as a size or an index.
    pub fn size(&mut self) -> usize {
        self.list(1)[0].try_into().expect("sizes are not negative")
    }

    /// The next `count` pairs.
    pub fn pairs(&mut self, count: usize) -> &'a [[i32; 2]] {
        self.list(2 * count).as_chunks().0
    }

    /// All that is left, as pairs.
    pub fn remaining_pairs(mut self) -> &'a [[i32; 2]] {
        self.pairs(self.0.len() / 2)
    }
}

/// The instances on standard input, one a line.
pub fn read_instances() -> Vec<Vec<i32>> {
    let integers = |line: String| line.split_whitespace().map(|word| word.parse().expect("an integer")).collect();
    std::io::stdin().lines().map(|line| integers(line.expect("standard input is text"))).collect()
}
