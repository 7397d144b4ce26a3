use std::num::NonZero;

/// A set of ranks that gives up its lowest first. Each level has a bit for each word of the level
/// below that is not empty, so a step costs far less than in a heap.
pub struct Waiting(Vec<Vec<u64>>);

impl Waiting {
    /// For ranks below `count`.
    pub fn new(count: usize) -> Self {
        let fewer = |&words: &usize| (words > 1).then(|| words.div_ceil(64));
        let sizes = std::iter::successors(Some(count.div_ceil(64).max(1)), fewer);
        Self(sizes.map(|words| vec![0; words]).collect())
    }

    #[inline]
    pub fn push(&mut self, mut rank: usize) {
        for level in &mut self.0 {
            level[rank / 64] |= 1 << (rank % 64);
            rank /= 64;
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<usize> {
        let mut lowest = 0;
        for level in self.0.iter().rev() {
            lowest = lowest * 64 + NonZero::new(level[lowest])?.trailing_zeros() as usize;
        }
        let (mut rank, mut is_gone) = (lowest, true);
        for level in &mut self.0 {
            level[rank / 64] ^= u64::from(is_gone) << (rank % 64);
            (rank, is_gone) = (rank / 64, level[rank / 64] == 0);
        }
        Some(lowest)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::math::random::Seed;

    #[test]
    fn ranks_leave_as_from_a_sorted_set() {
        for count in [1, 64, 65, 5000, 300_000] {
            let (mut waiting, mut sorted) = (Waiting::new(count), BTreeSet::new());
            let mut random = Seed::new(1).stream();
            for _ in 0..5000 {
                for rank in (0..random.below(3)).map(|_| random.below(count)) {
                    waiting.push(rank);
                    sorted.insert(rank);
                }
                assert_eq!(waiting.pop(), sorted.pop_first());
            }
        }
    }
}
