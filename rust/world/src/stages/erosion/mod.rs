//! Erosion by droplets, one in each cell, after Thomas ten Cate.
//!
//! In each step all droplets run one cell downhill at once, and those that end in the same cell
//! merge. Every row then gathers what concerns it, so threads never write to the same
//! place and their number changes nothing.

mod droplet;
mod rows;
mod strip;
#[cfg(test)]
mod tests;

use portolan_layers::checkpoint;
use rayon::prelude::*;

use crate::math::grid::{Grid, Shape};
use crate::math::random::Seed;
use rows::{Cells, Rocks};

const STEPS: u32 = 20;
/// Rows that a thread takes at a time. It runs the droplets of one more on either side.
const BAND: usize = 16;

/// How a place erodes.
#[derive(Clone, Copy)]
pub struct Rock {
    /// 1 is usual.
    pub softness: f32,
    /// The height at which erosion ends: 0 for rivers, and lower where glaciers dig fjords.
    pub base_level: f32,
}

/// Wears valleys into `heights`. What the droplets still carry at the end settles on the sea floor,
/// so no material is lost.
pub fn erode(seed: Seed, heights: &mut Grid<f32>, rock: &Grid<Rock>) {
    let Shape { width, height } = heights.shape;
    let rows = || (0..height).into_par_iter().inspect(|_| checkpoint());
    let rocks: Vec<_> = rows().map(|y| Rocks::new(rock.row(y))).collect();
    let [mut cells, mut next]: [Vec<_>; 2] =
        [(); 2].map(|()| rows().map(|y| Cells::dry(heights.row(y))).collect());
    for step in 0..STEPS {
        let rain_seed = seed.with(step.into()).bits();
        next.par_chunks_mut(BAND).enumerate().for_each(|(band, next)| {
            checkpoint();
            rows::step(&cells, &rocks, rain_seed, band * BAND, next);
        });
        std::mem::swap(&mut cells, &mut next);
    }
    let mut sediment = 0.0;
    for (row, cells) in heights.values.chunks_mut(width).zip(&cells) {
        checkpoint();
        for (height, (eroded, droplet)) in row.iter_mut().zip(cells.each()) {
            *height = eroded;
            sediment += f64::from(droplet.sediment);
        }
    }
    settle_at_sea(heights, sediment);
}

/// Deeper water takes more, so that shallows do not silt up. With no sea, it spreads evenly.
fn settle_at_sea(heights: &mut Grid<f32>, sediment: f64) {
    let Shape { width, height: rows } = heights.shape;
    let room: f64 = heights.values.iter().map(|&height| f64::from(-height).max(0.0)).sum();
    let for_sea = sediment.min(room / 2.0);
    let (per_metre, everywhere) =
        (for_sea / room.max(1.0), (sediment - for_sea) / (width * rows) as f64);
    heights.values.iter_mut().for_each(|height| {
        *height += (f64::from(-*height).max(0.0) * per_metre + everywhere) as f32
    });
}
