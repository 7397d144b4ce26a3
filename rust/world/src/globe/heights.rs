//! Floats the crust and raises the ground, by the flat map's rules.

use super::layout::{CELLS_PER_RADIAN, Layout};
use super::plates::Plates;
use super::tiles::Blend;
use super::{GlobeSettings, Tiles};
use crate::math::grid::Grid;
use crate::math::noise::{Fractal, Spot};
use crate::math::random::Seed;
use crate::stages::coasts::{self, COAST_NOISES, CRUST_REACHES};
use crate::stages::hypsometry::match_earth;
use crate::stages::relief::{self, RELIEF_NOISES, Site};
use crate::stages::tectonics::Landforms;

/// The share of its own height by which fine noise moves the ground.
const ROUGHNESS: f32 = 0.3;

/// Real metres for each tile. `places` has each tile's place in the layout.
pub fn raise(
    seed: Seed,
    layout: &Layout,
    plates: &Plates,
    tiles: &Tiles,
    places: &Grid<Blend>,
    settings: &GlobeSettings,
) -> Grid<f32> {
    let fractal = |(name, waves, count, gain)| Fractal::new(seed.named(name), waves, count, gain);
    let spot = |tile| Spot::on_sphere(tiles.direction(tile));
    let forms = Landforms::along(&plates.boundaries, |values, reach| layout.blur(values, reach));
    let crusts = CRUST_REACHES.map(|reach| layout.blur(&plates.crust, reach));

    let coast_noises = COAST_NOISES.map(fractal);
    let surface = tiles.each(|tile| {
        let here = |values: &Grid<f32>| places[tile].of(values);
        let noises = coast_noises.each_ref().map(|noise| noise.at(spot(tile)));
        coasts::float(crusts.each_ref().map(here), noises, forms.at(here))
    });
    let level = coasts::sea_level(&surface.values, settings.sea_fraction);
    let distance = coast_distance(layout, tiles, &surface.map(|it| it - level));

    let (relief_noises, ridges) = (RELIEF_NOISES.map(fractal), relief::ridges(seed));
    let roughness = fractal(("roughness", 60.0, fine_octaves(tiles), 0.7));
    match_earth(&tiles.each(|tile| {
        let (here, is_sea) = (|values: &Grid<f32>| places[tile].of(values), surface[tile] < level);
        let site = Site {
            is_sea,
            freeboard: surface[tile] - level,
            coast_distance: here(&distance),
            form: forms.at(here),
            noises: relief_noises.each_ref().map(|noise| noise.at(spot(tile))),
        };
        let rough = 1.0
            + ROUGHNESS
                * roughness.at(spot(tile)).clamp(-2.0, 2.0)
                * if is_sea { 0.4 } else { 1.0 };
        let height = relief::smooth_height(site, &ridges, || spot(tile)) * rough;
        if is_sea { height.min(-0.01) } else { height.max(0.0) }
    }))
}

/// As many as the tiles can show.
fn fine_octaves(tiles: &Tiles) -> u32 {
    ((2.0 / CELLS_PER_RADIAN / tiles.spacing() as f32) as u32).max(1).ilog2() + 2
}

/// In cells, for each tile of the layout.
fn coast_distance(layout: &Layout, tiles: &Tiles, freeboard: &Grid<f32>) -> Grid<f32> {
    let is_sea = layout.0.each(|tile| tiles.blend(layout.0.direction(tile)).of(freeboard) < 0.0);
    let is_coast =
        |&tile: &usize| layout.0.neighbours(tile).any(|other| is_sea[other] != is_sea[tile]);
    let claims = layout.spread((0..layout.0.count()).filter(is_coast), |_, _| 1.0);
    layout.blur(&claims.map(|claim| claim.map_or(CELLS_PER_RADIAN, |it| it.1)), 1.8)
}
