//! Erodes a generated planet.

use glam::IVec2;

use super::erosion::{Rock, erode};
use crate::math::curve::{lerp, smoothstep};
use crate::math::filter::{blur, resize};
use crate::math::grid::Grid;
use crate::math::random::Seed;

/// The softness of the hardest and of the softest plate.
const SOFTNESS: [f32; 2] = [0.4, 1.25];
/// Glaciers begin to matter at the first latitude, and have full force at the second.
const GLACIAL_LATITUDES: [f32; 2] = [36.0, 54.0];
const GLACIAL_SOFTNESS: f32 = 2.5;
/// Glaciers form on land that is this high nearby, in real metres: a little, and fully.
const GLACIAL_HEIGHTS: [f32; 2] = [450.0, 1200.0];
/// Real metres below the sea that a glacier can dig to.
const FJORD_DEPTH: f32 = 700.0;
/// Real metres above the base level below which nothing is worn away.
const LOWLAND: f32 = 90.0;
/// The steepest land that stands, as real metres of rise in a lap of the planet.
const STEEPEST_PER_LAP: f32 = 512.0 * 1350.0;
const SLUMP_STEPS: usize = 6;

/// `heights` are real metres. `plate` may be of another size.
pub fn weather(seed: Seed, heights: &mut Grid<f32>, plate: &Grid<u8>, strength: f32) {
    if strength == 0.0 {
        return;
    }
    let shape = heights.shape;
    let by_plate =
        plate.map(|plate| lerp(SOFTNESS[0], SOFTNESS[1], seed.with(plate.into()).unit()));
    let softness = resize(&blur(&by_plate, 8.0), shape);
    let highland =
        resize(&blur(&resize(&heights.map(|height| height.max(0.0)), plate.shape), 5.0), shape);
    let rock = Grid::from_fn(shape, |index| {
        let latitude = shape.latitude((index / shape.width) as f32).abs();
        let glacial = smoothstep(GLACIAL_LATITUDES[0], GLACIAL_LATITUDES[1], latitude);
        Rock {
            softness: strength * softness[index] * lerp(1.0, GLACIAL_SOFTNESS, glacial),
            base_level: -FJORD_DEPTH
                * glacial
                * smoothstep(GLACIAL_HEIGHTS[0], GLACIAL_HEIGHTS[1], highland[index]),
        }
    });
    let before = heights.clone();
    erode(seed.named("rain"), heights, &rock);
    // A droplet takes from all four corners of its cell, which would nibble low coasts away.
    for corner in (0..shape.len()).filter(|&corner| before[corner] >= 0.0) {
        heights[corner] =
            heights[corner].max(before[corner].min(rock[corner].base_level + LOWLAND));
    }
    join_diagonal_water(heights);
}

/// Lets the steepest land slide, so that valleys have slopes and not walls. Coasts stay put.
pub fn slump(mut heights: Grid<f32>) -> Grid<f32> {
    let shape = heights.shape;
    let steepest = STEEPEST_PER_LAP / shape.width as f32;
    for _ in 0..SLUMP_STEPS {
        heights = Grid::from_fn(shape, |corner| {
            let height = heights[corner];
            let excess = |other: usize| {
                heights[other].max(0.0)
                    - heights[other].max(0.0).clamp(height - steepest, height + steepest)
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

/// A drowned valley that runs across the grid touches only at corners, and would be cut off.
fn join_diagonal_water(heights: &mut Grid<f32>) {
    let shape = heights.shape;
    for cell in (0..shape.len() - shape.width).map(|index| shape.place(index)) {
        let [falling, rising] = [[IVec2::ZERO, IVec2::ONE], [IVec2::X, IVec2::Y]]
            .map(|pair| pair.map(|corner| shape.clamped_index(cell + corner)));
        for (wet, dry) in [(falling, rising), (rising, falling)] {
            if wet.iter().all(|&corner| heights[corner] < 0.0)
                && dry.iter().all(|&corner| heights[corner] >= 0.0)
            {
                let lower = if heights[dry[0]] < heights[dry[1]] { dry[0] } else { dry[1] };
                heights[lower] = heights[wet[0]].max(heights[wet[1]]);
            }
        }
    }
}
