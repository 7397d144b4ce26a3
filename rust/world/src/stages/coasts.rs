//! Decides where a generated planet's land ends.

use super::sea;
use super::tectonics::{LAYOUT, Landform, Tectonics};
use crate::math::curve::{hump, quantile};
use crate::math::filter::blur;
use crate::math::grid::Grid;
use crate::math::noise::fractal;
use crate::math::random::Seed;

/// A generated sea is worth a strait this long, where an imported one would be left dry.
const MAX_STRAIT_CELLS: u32 = 24;
const STRAIT_REACH_CELLS: f32 = 4.0;
/// Filling hollows and opening straits both change the share of sea, so the level is found again.
const LEVELLING_ROUNDS: usize = 3;

pub struct Coasts {
    /// How high the crust floats above sea level, in units of a continent's thickness.
    pub freeboard: Grid<f32>,
    /// The part below sea level that the ocean reaches.
    pub ocean: Grid<bool>,
}

/// The values of [`COAST_NOISES`], which need not wait for the plates.
pub fn noises(seed: Seed) -> [Grid<f32>; 3] {
    COAST_NOISES
        .map(|(name, waves, count, gain)| fractal(seed.named(name), LAYOUT, waves, count, gain))
}

pub fn flood(noises: [Grid<f32>; 3], tectonics: &Tectonics, sea_fraction: f64) -> Coasts {
    let mut surface = buoyancy(noises, tectonics);
    let above = |surface: &Grid<f32>, share: f64| {
        let level = sea_level(&surface.values, share);
        surface.map(|height| height - level)
    };
    widen_straits(&mut surface, |surface| above(surface, sea_fraction));

    let flooded = |share| {
        let mut freeboard = above(&surface, share);
        sea::open_straits(&mut freeboard, MAX_STRAIT_CELLS, 0.02);
        sea::open_passage(&mut freeboard, &mut sea::likely_ice(LAYOUT), 0.02);
        Coasts { ocean: sea::largest_body(&freeboard.map(|height| height < 0.0)), freeboard }
    };
    let (mut share, mut coasts) = (sea_fraction, flooded(sea_fraction));
    for _ in 1..LEVELLING_ROUNDS {
        let missing = sea_fraction
            - coasts.ocean.values.iter().filter(|&&sea| sea).count() as f64 / LAYOUT.len() as f64;
        if missing.abs() < 0.002 {
            break;
        }
        share = (share + missing).max(share / 2.0);
        coasts = flooded(share);
    }
    coasts
}

/// The level that `share` of a surface lies below.
pub fn sea_level(surface: &[f32], share: f64) -> f32 {
    match share {
        ..=0.0 => quantile(surface, 0.0) - 0.1,
        1.0.. => quantile(surface, 1.0) + 0.1,
        _ => quantile(surface, share),
    }
}

/// The fractals that shape coasts: each one's name, waves, octaves and gain.
pub const COAST_NOISES: [(&str, f32, u32, f32); 3] =
    [("swells", 14.0, 2, 0.7), ("inlets", 30.0, 4, 0.68), ("raggedness", 10.0, 1, 0.5)];
/// Cells over which the crust is smoothed, a little and a lot.
pub const CRUST_REACHES: [f32; 2] = [7.0, 22.0];

/// How high the crust floats at one place, in units of a continent's thickness.
pub fn float([crust, broad_crust]: [f32; 2], noises: [f32; 3], form: Landform) -> f32 {
    let [swells, inlets, raggedness] = noises;
    // Thin crust breaks up into islands.
    let thinness = hump(crust - 0.62, 0.25);
    let ragged = (0.3 + 0.35 * raggedness).max(0.14) + 0.12 * thinness;
    0.55 * crust
        + 0.45 * broad_crust
        + 0.24 * swells
        + ragged * inlets
        + 0.45 * form.range
        + 0.2 * form.plateau
        + (0.68 + 0.35 * inlets) * form.volcano
        - 0.45 * form.rift
        - 0.4 * form.trench
}

fn buoyancy(noises: [Grid<f32>; 3], tectonics: &Tectonics) -> Grid<f32> {
    let crusts = CRUST_REACHES.map(|reach| blur(&tectonics.crust, reach));
    Grid::from_fn(LAYOUT, |index| {
        let here = |grid: &Grid<f32>| grid[index];
        float(
            crusts.each_ref().map(here),
            noises.each_ref().map(here),
            tectonics.landforms.at(here),
        )
    })
}

/// Lowers the ground around each strait that will be needed, so that it has shores like any other
/// water and does not look like a canal.
fn widen_straits(surface: &mut Grid<f32>, above_sea: impl Fn(&Grid<f32>) -> Grid<f32>) {
    let before = above_sea(surface);
    let mut after = before.clone();
    sea::open_straits(&mut after, MAX_STRAIT_CELLS, 0.15);
    sea::open_passage(&mut after, &mut sea::likely_ice(LAYOUT), 0.15);
    let cut =
        blur(&Grid::from_fn(LAYOUT, |index| before[index] - after[index]), STRAIT_REACH_CELLS);
    surface
        .values
        .iter_mut()
        .zip(cut.values)
        .for_each(|(height, cut)| *height -= cut * STRAIT_REACH_CELLS);
}
