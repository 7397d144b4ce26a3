//! Makes a generated planet's heights as common as they are on Earth.

use portolan_layers::checkpoint;

use crate::math::curve::through;
use crate::math::grid::Grid;

// Real metres from sea level by the share of land, or of sea, that is nearer to it. The whole
// kilometres are from NOAA's ETOPO5; the points between them round the curve.
const LAND: [(f32, f32); 11] = [
    (0.0, 0.0),
    (0.05, 45.0),
    (0.26, 200.0),
    (0.53, 500.0),
    (0.735, 1000.0),
    (0.888, 2000.0),
    (0.951, 3000.0),
    (0.983, 4000.0),
    (0.996, 5000.0),
    (0.9995, 5800.0),
    (1.0, 6300.0),
];
const SEA: [(f32, f32); 12] = [
    (0.0, 0.0),
    (0.035, 90.0),
    (0.07, 220.0),
    (0.119, 1000.0),
    (0.163, 2000.0),
    (0.246, 3000.0),
    (0.468, 4000.0),
    (0.794, 5000.0),
    (0.96, 5700.0),
    (0.993, 6000.0),
    (0.999, 7500.0),
    (1.0, 9000.0),
];

/// Stretches land and sea, each by itself, keeping the order of all heights.
pub fn match_earth(heights: &Grid<f32>) -> Grid<f32> {
    let values = || heights.values.iter().copied();
    let (land, sea) = rayon::join(
        || stretch(values().filter(|&height| height >= 0.0), &LAND),
        || stretch(values().filter(|&height| height < 0.0).map(|height| -height), &SEA),
    );
    Grid::from_fn(heights.shape, |index| match heights[index] {
        height @ 0.0.. => through(&land, height),
        height => -through(&sea, -height).max(0.01),
    })
}

/// The curve that takes the quantiles of `values` to those of `target`.
fn stretch(values: impl Iterator<Item = f32>, target: &[(f32, f32)]) -> Vec<(f32, f32)> {
    let mut values: Vec<_> = values.collect();
    if values.is_empty() {
        return Vec::new();
    }
    // Each selection leaves the lower values before it, so the next needs only the rest.
    let (last, mut done) = (values.len() - 1, 0);
    let mut quantile = |share: f32| {
        checkpoint();
        let rank = ((share * last as f32) as usize).min(last);
        let found = *values[done..].select_nth_unstable_by(rank - done, f32::total_cmp).1;
        done = rank;
        found
    };
    target.iter().map(|&(share, metres)| (quantile(share), metres)).collect()
}
