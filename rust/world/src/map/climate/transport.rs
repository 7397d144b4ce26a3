use glam::Vec2;

use super::{GRID, latitude};
use crate::math::grid::Grid;

/// Each sweep carries a quantity any distance with the wind, but spreads it only a cell or two.
const SWEEPS: usize = 16;
/// Rows near the poles are treated as no shorter than this share of the equator.
const SHORTEST_ROW: f32 = 0.3;

/// How a cell trades with the air above it. Like winds and mixing, both are speeds.
#[derive(Clone, Copy)]
pub struct Exchange {
    /// Added whatever the air holds.
    pub gain: f32,
    /// Removed for each unit that it holds.
    pub loss: f32,
}

/// The steady state of a quantity that wind carries and eddies mix: upwind differences, solved by
/// Gauss-Seidel sweeps in turning directions.
pub fn settle(
    wind: &Grid<Vec2>,
    mixing: impl Fn(f32) -> f32,
    exchange: impl Fn(usize) -> Exchange,
) -> Grid<f32> {
    let (width, height) = (GRID.width, GRID.height);
    let mut values = Grid::filled(GRID, 0.0);
    // For each cell, the weights of its west, east, north and south neighbours, and a constant.
    let mut rules = Vec::with_capacity(GRID.len());
    for row in 0..height {
        let latitude = latitude(row * width);
        let (stretch, mixing) =
            (1.0 / libm::cosf(latitude.to_radians()).max(SHORTEST_ROW), mixing(latitude));
        for cell in row * width..(row + 1) * width {
            let (wind, Exchange { gain, loss }) = (wind[cell], exchange(cell));
            let from = |speed: f32, stretch: f32| (speed.max(0.0) + mixing * stretch) * stretch;
            let weights = [
                from(wind.x, stretch),
                from(-wind.x, stretch),
                from(wind.y, 1.0),
                from(-wind.y, 1.0),
                gain,
            ];
            let total = weights[..4].iter().sum::<f32>() + loss;
            rules.push(weights.map(|weight| weight / total));
            values[cell] = gain / loss;
        }
    }

    for sweep in 0..SWEEPS {
        for row in (0..height).map(|row| if sweep & 2 == 0 { row } else { height - 1 - row }) {
            let [here, north, south] =
                [row, row.saturating_sub(1), (row + 1).min(height - 1)].map(|row| row * width);
            for x in (0..width).map(|x| if sweep & 1 == 0 { x } else { width - 1 - x }) {
                let (west, east) = (
                    if x == 0 { width - 1 } else { x - 1 },
                    if x == width - 1 { 0 } else { x + 1 },
                );
                let rule = rules[here + x];
                let across = rule[2] * values[north + x] + rule[3] * values[south + x] + rule[4];
                values[here + x] =
                    across + (rule[0] * values[here + west] + rule[1] * values[here + east]);
            }
        }
    }
    values
}
