use glam::{Vec2, Vec4};
use rayon::prelude::*;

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

/// A quantity that wind carries and eddies mix, by upwind differences.
pub struct Transport {
    /// For each cell, the weights of its west, east, north and south neighbours, and a constant.
    rules: Vec<[f32; 5]>,
    first_guess: Grid<f32>,
}

pub fn carry(
    wind: &Grid<Vec2>,
    mixing: impl Fn(f32) -> f32,
    exchange: impl Fn(usize) -> Exchange,
) -> Transport {
    let (width, height) = (GRID.width, GRID.height);
    let mut values = Grid::filled(GRID, 0.0);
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
    Transport { rules, first_guess: values }
}

/// The steady state of each. Each cell waits for the last, so four months go side by side.
pub fn settle(months: &[Transport]) -> Vec<Grid<f32>> {
    months.as_chunks().0.par_iter().flat_map_iter(settle_four).collect()
}

/// Gauss-Seidel sweeps in turning directions.
fn settle_four(months: &[Transport; 4]) -> [Grid<f32>; 4] {
    let (width, height) = (GRID.width, GRID.height);
    let rule = |cell: usize| {
        std::array::from_fn(|term| Vec4::from(months.each_ref().map(|it| it.rules[cell][term])))
    };
    let guess = |cell: usize| Vec4::from(months.each_ref().map(|it| it.first_guess[cell]));
    let rules: Vec<[Vec4; 5]> = (0..GRID.len()).map(rule).collect();
    let mut values = Grid { shape: GRID, values: (0..GRID.len()).map(guess).collect() };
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
    std::array::from_fn(|month| values.map(|four| four[month]))
}
