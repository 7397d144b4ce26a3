//! The tiles that continents are laid out on, whatever the globe's own, so that a seed always gives
//! the same ones. Lengths are in cells of the flat map's layout, whose rules it shares.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Tiles, TilingKind};
use crate::math::grid::Grid;
use crate::math::noise::{Fractal, Spot};
use crate::math::random::Seed;
use crate::stages::tectonics::LAYOUT;

const TILE_COUNT: usize = 30_000;
pub const CELLS_PER_RADIAN: f32 = LAYOUT.width as f32 / std::f32::consts::TAU;

pub struct Layout(pub Tiles);

impl Layout {
    pub fn new(seed: Seed) -> Self {
        Self(Tiles::new(seed, TilingKind::Fibonacci, TILE_COUNT, 0.7))
    }

    pub fn noise(&self, fractal: &Fractal) -> Grid<f32> {
        self.0.each(|tile| fractal.at(Spot::on_sphere(self.0.direction(tile))))
    }

    /// Spreads values about as far as the flat map's blur of that reach.
    pub fn blur(&self, values: &Grid<f32>, reach: f32) -> Grid<f32> {
        // That blur's variance is a ninth of its reach squared, and a step here adds 3/7 of a spacing's.
        let spacings = reach / CELLS_PER_RADIAN / self.0.spacing() as f32;
        let step = |values: Grid<f32>, _| {
            self.0.each(|tile| {
                let around = self.0.neighbours(tile);
                let count = around.len() as f32 + 1.0;
                (values[tile] + around.map(|it| values[it]).sum::<f32>()) / count
            })
        };
        (0..(spacings * spacings * 7.0 / 27.0).ceil() as u32).fold(values.clone(), step)
    }

    /// Floods outward from all sources at once. Gives each tile the source that reached it first,
    /// and when. `time` is for a source to enter a tile, for each cell of the way.
    pub fn spread(
        &self,
        sources: impl Iterator<Item = usize>,
        time: impl Fn(usize, usize) -> f32,
    ) -> Grid<Option<(usize, f32)>> {
        let mut claims = self.0.each(|_| None);
        // Times that are not negative sort like their bits.
        let mut frontier: BinaryHeap<_> = sources.map(|tile| Reverse((0, tile, tile))).collect();
        while let Some(Reverse((bits, tile, source))) = frontier.pop() {
            if claims[tile].is_some() {
                continue;
            }
            let arrival = f32::from_bits(bits);
            claims[tile] = Some((source, arrival));
            for next in self.0.neighbours(tile).filter(|&next| claims[next].is_none()) {
                let later = arrival + self.cells_between(tile, next) * time(source, next);
                frontier.push(Reverse((later.to_bits(), next, source)));
            }
        }
        claims
    }

    pub fn cells_between(&self, a: usize, b: usize) -> f32 {
        self.0.direction(a).distance(self.0.direction(b)) as f32 * CELLS_PER_RADIAN
    }
}
