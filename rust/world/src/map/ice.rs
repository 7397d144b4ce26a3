use crate::math::curve::smoothstep;
use crate::math::grid::{Grid, Shape};
use crate::math::noise::fractal;
use crate::math::random::Seed;

/// From this cover on, no ship can pass.
pub const FROZEN: f32 = 0.5;
const EDGE_LATITUDE: f32 = 75.0;

/// The share of each corner that ice covers. The polar rows are always frozen.
pub fn polar_caps(seed: Seed, shape: Shape) -> Grid<f32> {
    let wander = fractal(seed, shape, 7.0, 5, 0.55);
    Grid::from_fn(shape, |index| {
        let row = index / shape.width;
        if row == 0 || row == shape.height - 1 {
            return 1.0;
        }
        smoothstep(
            -3.0,
            3.0,
            shape.latitude(row as f32).abs() + 6.0 * wander[index] - EDGE_LATITUDE,
        )
    })
}
