//! Blurring and resizing, one axis at a time.

use multiversion::multiversion;
use portolan_layers::checkpoint;
use rayon::prelude::*;

use super::curve::hump;
use super::grid::{Grid, Shape};
use super::lanes::LANES;

/// For each output position, the input positions that it mixes and their weights.
struct Taps {
    all: Vec<(u32, f32)>,
    /// Where those of each output begin, and then where the last end.
    starts: Vec<usize>,
}

impl Taps {
    #[inline(always)]
    fn of(&self, output: usize) -> &[(u32, f32)] {
        &self.all[self.starts[output]..self.starts[output + 1]]
    }
}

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
    let taps = |from: usize, to: usize, fold: fn(i32, i32) -> i32| {
        let ratio = from as f32 / to as f32;
        let mut taps = Taps { all: Vec::new(), starts: vec![0] };
        for output in 0..to {
            let center = (output as f32 + 0.5) * ratio - 0.5;
            let inputs = (center - reach(ratio)) as i32 - 1..(center + reach(ratio)) as i32 + 2;
            let weights = inputs.map(|input| (input, weight(input as f32 - center, ratio)));
            let used = weights.filter(|tap| tap.1 != 0.0);
            taps.all.extend(used.map(|(input, weight)| (fold(input, from as i32) as u32, weight)));
            let own = &mut taps.all[taps.starts[output]..];
            let total: f32 = own.iter().map(|tap| tap.1).sum();
            own.iter_mut().for_each(|tap| tap.1 /= total);
            taps.starts.push(taps.all.len());
        }
        taps
    };
    let columns = taps(grid.shape.width, shape.width, i32::rem_euclid);
    let rows = taps(grid.shape.height, shape.height, |y, height| y.clamp(0, height - 1));

    let mut result = Grid::filled(shape, 0.0);
    result.values.par_chunks_mut(LANES * shape.width).enumerate().for_each(|(band, output)| {
        checkpoint();
        convolve_band(grid, band * LANES, &rows, &columns, output);
    });
    result
}

/// Up to `LANES` rows from `first` on. They lie side by side for the second axis, and share its taps.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
#[inline(never)]
fn convolve_band(grid: &Grid<f32>, first: usize, rows: &Taps, columns: &Taps, output: &mut [f32]) {
    let width = columns.starts.len() - 1;
    let mut mixed = vec![0.0; grid.shape.width];
    let mut turned = vec![[0.0; LANES]; grid.shape.width];
    for lane in 0..output.len() / width {
        mixed.fill(0.0);
        for &(row, weight) in rows.of(first + lane) {
            for (sum, value) in mixed.iter_mut().zip(grid.row(row as usize)) {
                *sum += value * weight;
            }
        }
        turned.iter_mut().zip(&mixed).for_each(|(lanes, &value)| lanes[lane] = value);
    }
    let mut sums = vec![[0.0; LANES]; width];
    for (x, slot) in sums.iter_mut().enumerate() {
        let mut sum = [-0.0; LANES];
        for &(column, weight) in columns.of(x) {
            let values = &turned[column as usize];
            (0..LANES).for_each(|lane| sum[lane] += values[lane] * weight);
        }
        *slot = sum;
    }
    for (lane, row) in (0..LANES).zip(output.chunks_mut(width)) {
        row.iter_mut().zip(&sums).for_each(|(value, lanes)| *value = lanes[lane]);
    }
}
