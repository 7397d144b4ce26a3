//! Erodes a generated planet.

use super::erosion::{Rock, erode};
use super::fjords::coldness;
use crate::math::curve::lerp;
use crate::math::filter::{blur, resize};
use crate::math::grid::Grid;
use crate::math::lanes::{max, min};
use crate::math::random::Seed;

/// The softness of the hardest and of the softest plate.
const SOFTNESS: [f32; 2] = [0.4, 1.25];
const GLACIAL_SOFTNESS: f32 = 2.5;
/// Real metres below the sea that a glacier can dig to.
const GLACIAL_BASE_LEVEL: f32 = 300.0;
/// Real metres above the base level below which nothing is worn away.
const LOWLAND: f32 = 90.0;
/// The steepest land that stands, as real metres of rise in a lap of the planet.
const STEEPEST_PER_LAP: f32 = 512.0 * 1350.0;
const SLUMP_STEPS: usize = 6;

/// `heights` are real metres. `plate` may be of another size.
pub fn weather(
    seed: Seed,
    heights: &mut Grid<f32>,
    plate: &Grid<u8>,
    glaciers: &Grid<f32>,
    strength: f32,
) {
    let shape = heights.shape;
    let by_plate =
        plate.map(|plate| lerp(SOFTNESS[0], SOFTNESS[1], seed.with(plate.into()).unit()));
    let softness = resize(&blur(&by_plate, 8.0), shape);
    let rock = Grid::from_places(shape, |place| Rock {
        softness: strength
            * softness.at(place)
            * lerp(1.0, GLACIAL_SOFTNESS, coldness(shape.latitude(place.y as f32))),
        base_level: -GLACIAL_BASE_LEVEL * glaciers.at(place),
    });
    let before = heights.clone();
    erode(seed.named("rain"), heights, &rock);
    // A droplet takes from all four corners of its cell, which would nibble low coasts away.
    for corner in shape.corners().filter(|&corner| before[corner] >= 0.0) {
        heights[corner] =
            heights[corner].max(before[corner].min(rock[corner].base_level + LOWLAND));
    }
}

/// Lets the steepest land slide, so that valleys have slopes and not walls. Coasts stay put.
pub fn slump(mut heights: Grid<f32>) -> Grid<f32> {
    let shape = heights.shape;
    let steepest = STEEPEST_PER_LAP / shape.width as f32;
    for _ in 0..SLUMP_STEPS {
        heights = Grid::from_fn(shape, |corner| {
            let height = heights[corner];
            let excess = |other: usize| {
                let other = max(heights[other], 0.0);
                other - min(max(other, height - steepest), height + steepest)
            };
            if height < 0.0 {
                height
            } else {
                height + 0.2 * shape.neighbours(corner).map(excess).sum::<f32>()
            }
        });
    }
    heights
}
