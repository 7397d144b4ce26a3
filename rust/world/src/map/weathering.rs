//! Erodes a generated planet.

use glam::IVec2;

use super::erosion::{Rock, erode};
use crate::math::curve::{lerp, smoothstep};
use crate::math::filter::{blur, resize};
use crate::math::grid::Grid;
use crate::math::random::Seed;

/// The softness of the hardest and of the softest plate.
const SOFTNESS: [f32; 2] = [0.55, 1.6];
/// Glaciers begin to matter at the first latitude, and have full force at the second.
const GLACIAL_LATITUDES: [f32; 2] = [36.0, 54.0];
const GLACIAL_SOFTNESS: f32 = 3.5;
/// Real metres below the sea that a glacier can dig to.
const FJORD_DEPTH: f32 = 700.0;

/// `heights` are real metres. `plate` may be of another size.
pub fn weather(seed: Seed, heights: &mut Grid<f32>, plate: &Grid<u8>, strength: f32) {
    if strength == 0.0 {
        return;
    }
    let shape = heights.shape;
    let by_plate = plate.map(|plate| lerp(SOFTNESS[0], SOFTNESS[1], seed.with(plate.into()).unit()));
    let softness = resize(&blur(&by_plate, 8.0), shape);
    let rock = Grid::from_fn(shape, |index| {
        let latitude = shape.latitude((index / shape.width) as f32).abs();
        let glacial = smoothstep(GLACIAL_LATITUDES[0], GLACIAL_LATITUDES[1], latitude);
        Rock { softness: strength * softness[index] * lerp(1.0, GLACIAL_SOFTNESS, glacial), base_level: -FJORD_DEPTH * glacial }
    });
    erode(seed.named("rain"), heights, &rock);
    join_diagonal_water(heights);
}

/// A drowned valley that runs across the grid touches only at corners, and would be cut off.
fn join_diagonal_water(heights: &mut Grid<f32>) {
    let shape = heights.shape;
    for cell in (0..shape.len() - shape.width).map(|index| shape.place(index)) {
        let [falling, rising] = [[IVec2::ZERO, IVec2::ONE], [IVec2::X, IVec2::Y]].map(|pair| pair.map(|corner| shape.clamped_index(cell + corner)));
        for (wet, dry) in [(falling, rising), (rising, falling)] {
            if wet.iter().all(|&corner| heights[corner] < 0.0) && dry.iter().all(|&corner| heights[corner] >= 0.0) {
                let lower = if heights[dry[0]] < heights[dry[1]] { dry[0] } else { dry[1] };
                heights[lower] = heights[wet[0]].max(heights[wet[1]]);
            }
        }
    }
}
