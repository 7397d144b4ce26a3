//! Priority-flood (Barnes et al. 2014): the sea rises, and takes the land lowest corner first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::math::grid::{AROUND, Grid, now_and_then};
use crate::math::lanes::scramble;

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
        let shape = elevation.shape;
        Self::over(elevation, |corner| {
            let place = shape.place(corner);
            AROUND.iter().filter_map(move |&step| shape.index(place + step))
        })
    }

    /// The same over any graph.
    pub fn over<I: Iterator<Item = usize>>(
        elevation: &Grid<f32>,
        around: impl Fn(usize) -> I,
    ) -> Self {
        let shape = elevation.shape;
        let mut flood = Self {
            order: Vec::new(),
            parent: Grid::filled(shape, 0),
            level: elevation.map(|height| height.max(0.0)),
        };
        let mut is_reached = elevation.map(|height| height < 0.0);
        let is_shore =
            |&corner: &usize| is_reached[corner] && around(corner).any(|it| !is_reached[it]);
        // Heights that are not negative sort like their bits. The scrambled index breaks ties
        // without favouring a direction.
        let entry = |corner: usize| {
            Reverse((elevation[corner].max(0.0).to_bits(), scramble(corner as u32), corner as u32))
        };
        let mut frontier: BinaryHeap<_> = shape.corners().filter(is_shore).map(entry).collect();

        while let Some(Reverse((_, _, from))) = frontier.pop() {
            now_and_then(from as usize);
            if elevation[from as usize] >= 0.0 {
                flood.order.push(from as usize);
            }
            for corner in around(from as usize) {
                if !std::mem::replace(&mut is_reached[corner], true) {
                    flood.parent[corner] = from;
                    flood.level[corner] = elevation[corner].max(flood.level[from as usize]);
                    frontier.push(entry(corner));
                }
            }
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
            while let Some(place) = hollow.get(next).map(|&corner| shape.place(corner)) {
                let around = AROUND.iter().filter_map(|&step| shape.index(place + step));
                hollow.extend(around.filter(|&corner| std::mem::take(&mut is_left[corner])));
                next += 1;
            }
            hollows.push(hollow);
        }
        hollows
    }
}
