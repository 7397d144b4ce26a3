//! Priority-flood (Barnes et al. 2014): the sea rises, and takes the land lowest corner first.

use super::waiting::Waiting;
use crate::math::grid::{AROUND, Grid, now_and_then};
use crate::math::lanes::{scramble, unscramble};

const REACHED: u32 = u32::MAX;

pub struct Flood {
    /// The land corners, each after the one that it was reached from.
    pub order: Vec<usize>,
    /// The corner that each was reached from. It leads along the lowest way to the sea.
    pub parent: Grid<u32>,
    /// The level at which the water arrived: above the ground in a hollow, and 0 at sea.
    pub level: Grid<f32>,
}

impl Flood {
    /// On a planet with no sea, nothing is reached.
    pub fn from_sea(elevation: &Grid<f32>) -> Self {
        let (shape, shore) =
            (elevation.shape, elevation.map(|height| height < 0.0).border(&AROUND));
        Self::from_shore(elevation, |corner| shore[corner], |corner| shape.around(corner))
    }

    /// The same over any graph.
    pub fn over<I: Iterator<Item = usize>>(
        elevation: &Grid<f32>,
        around: impl Fn(usize) -> I,
    ) -> Self {
        let is_shore = |at| around(at).any(|it| elevation[it] >= 0.0);
        Self::from_shore(elevation, is_shore, &around)
    }

    fn from_shore<I: Iterator<Item = usize>>(
        elevation: &Grid<f32>,
        is_shore: impl Fn(usize) -> bool,
        around: impl Fn(usize) -> I,
    ) -> Self {
        let shape = elevation.shape;
        let mut flood = Self {
            order: Vec::new(),
            parent: Grid::filled(shape, 0),
            level: elevation.map(|height| height.max(0.0)),
        };
        let sorted = sorted(elevation, |corner| (elevation[corner] >= 0.0) | is_shore(corner));
        let (mut ranks, mut waiting) = (Grid::filled(shape, REACHED), Waiting::new(sorted.len()));
        for (rank, &corner) in sorted.iter().enumerate() {
            now_and_then(rank);
            if elevation[corner as usize] < 0.0 {
                waiting.push(rank);
            } else {
                ranks[corner as usize] = rank as u32;
            }
        }

        while let Some(from) = waiting.pop().map(|rank| sorted[rank] as usize) {
            now_and_then(from);
            if elevation[from] >= 0.0 {
                flood.order.push(from);
            }
            around(from).for_each(|corner| {
                let rank = std::mem::replace(&mut ranks[corner], REACHED);
                if rank != REACHED {
                    flood.parent[corner] = from as u32;
                    flood.level[corner] = elevation[corner].max(flood.level[from]);
                    waiting.push(rank as usize);
                }
            });
        }
        flood
    }

    /// Adds each corner's amount to all that are downstream of it.
    pub fn accumulate(&self, mut amounts: Grid<f32>, next: impl Fn(usize) -> usize) -> Grid<f32> {
        for &corner in self.order.iter().rev() {
            now_and_then(corner);
            amounts[next(corner)] += amounts[corner];
        }
        amounts
    }

    /// The hollows: the corners below the flood's level, grouped by touch. The first of each was
    /// reached from the hollow's outlet.
    pub fn hollows(&self, elevation: &Grid<f32>) -> Vec<Vec<usize>> {
        let shape = elevation.shape;
        let mut is_left = Grid::filled(shape, false);
        self.order
            .iter()
            .for_each(|&corner| is_left[corner] = self.level[corner] > elevation[corner]);
        let mut hollows = Vec::new();
        for &first in &self.order {
            now_and_then(first);
            if !std::mem::take(&mut is_left[first]) {
                continue;
            }
            let (mut hollow, mut next) = (vec![first], 0);
            while let Some(around) = hollow.get(next).map(|&corner| shape.around(corner)) {
                hollow.extend(around.filter(|&corner| std::mem::take(&mut is_left[corner])));
                next += 1;
            }
            hollows.push(hollow);
        }
        hollows
    }
}

/// The corners that count, lowest first. The sea is all at 0.
fn sorted(elevation: &Grid<f32>, counts: impl Fn(usize) -> bool) -> Vec<u32> {
    // Heights that are not negative sort like their bits. The scrambled index breaks ties without
    // favouring a direction.
    let key = |corner: usize| {
        u64::from(elevation[corner].max(0.0).to_bits()) << 32 | u64::from(scramble(corner as u32))
    };
    let mut keys: Vec<_> = elevation.shape.corners().filter(|&it| counts(it)).map(key).collect();
    keys.sort_unstable();
    keys.into_iter().map(|key| unscramble(key as u32)).collect()
}
