use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Bits for a corner of the largest map.
const CORNER_BITS: u32 = 26;

/// Corners that wait for a search, cheapest first and then in their own order. Each is one number
/// with its cost, which a heap compares without a branch.
#[derive(Default)]
pub struct Frontier(BinaryHeap<Reverse<u64>>);

impl Frontier {
    pub fn push(&mut self, cost: u64, corner: usize) {
        debug_assert!(cost.leading_zeros() >= CORNER_BITS && corner >> CORNER_BITS == 0);
        self.0.push(Reverse(cost << CORNER_BITS | corner as u64));
    }

    pub fn pop(&mut self) -> Option<(u64, usize)> {
        let Reverse(both) = self.0.pop()?;
        Some((both >> CORNER_BITS, (both % (1 << CORNER_BITS)) as usize))
    }
}
