//! Blurring and resizing, one axis at a time.

use portolan_layers::checkpoint;
use rayon::prelude::*;

use super::curve::hump;
use super::grid::{Grid, Shape};

/// For each output position, the input positions that it mixes and their weights.
type Taps = Vec<Vec<(usize, f32)>>;

/// Smooths over `reach` cells each way, with a bell-shaped kernel.
pub fn blur(grid: &Grid<f32>, reach: f32) -> Grid<f32> {
    convolve(grid, grid.shape, |_| reach, |distance, _| hump(distance, reach))
}

/// Averages areas when shrinking, and interpolates smoothly when growing.
pub fn resize(grid: &Grid<f32>, shape: Shape) -> Grid<f32> {
    let weight = |distance: f32, ratio: f32| {
        if ratio >= 1.0 {
            ((ratio + 1.0) / 2.0 - distance.abs()).clamp(0.0, 1.0)
        } else {
            catmull_rom(distance.abs())
        }
    };
    convolve(grid, shape, |ratio| (ratio / 2.0 + 0.5).max(2.0), weight)
}

fn catmull_rom(distance: f32) -> f32 {
    match distance {
        ..1.0 => (1.5 * distance - 2.5) * distance * distance + 1.0,
        ..2.0 => ((-0.5 * distance + 2.5) * distance - 4.0) * distance + 2.0,
        _ => 0.0,
    }
}

/// `reach` and `weight` are told the input cells for each output cell along the axis.
fn convolve(
    grid: &Grid<f32>,
    shape: Shape,
    reach: impl Fn(f32) -> f32,
    weight: impl Fn(f32, f32) -> f32,
) -> Grid<f32> {
    let taps = |from: usize, to: usize, fold: &dyn Fn(i32) -> i32| -> Taps {
        let ratio = from as f32 / to as f32;
        let taps_of = |output: usize| {
            let center = (output as f32 + 0.5) * ratio - 0.5;
            let inputs =
                (center - reach(ratio)).floor() as i32..=(center + reach(ratio)).ceil() as i32;
            let weights =
                inputs.map(|input| (fold(input) as usize, weight(input as f32 - center, ratio)));
            let weights: Vec<_> = weights.filter(|tap| tap.1 != 0.0).collect();
            let total: f32 = weights.iter().map(|tap| tap.1).sum();
            weights.into_iter().map(|(input, weight)| (input, weight / total)).collect()
        };
        (0..to).map(taps_of).collect()
    };
    let Shape { width, height } = grid.shape;
    let columns = taps(width, shape.width, &|x| x.rem_euclid(width as i32));
    let rows = taps(height, shape.height, &|y| y.clamp(0, height as i32 - 1));

    let mut result = Grid::filled(shape, 0.0);
    result.values.par_chunks_mut(shape.width).zip(&rows).for_each(|(output, row_taps)| {
        checkpoint();
        let mut mixed = vec![0.0; width];
        for &(row, weight) in row_taps {
            mixed.iter_mut().zip(grid.row(row)).for_each(|(sum, value)| *sum += value * weight);
        }
        for (value, column_taps) in output.iter_mut().zip(&columns) {
            *value = column_taps.iter().map(|&(column, weight)| mixed[column] * weight).sum();
        }
    });
    result
}
