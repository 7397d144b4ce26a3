//! Where one biome gives way to the next, between corners. `biomes.gdshaderinc` computes the same
//! for each pixel, so a change here needs its twin there.

use glam::{IVec2, Vec2};

use super::OCEAN;
use crate::math::grid::{CELL_CORNERS, Grid, corner_weights};
use crate::math::noise::wobble;

/// Octaves of the warp: lattice points along a cell's side, and the reach in cells.
const WARP: [(i32, f32); 4] = [(1, 0.42), (4, 0.16), (16, 0.055), (64, 0.016)];
/// A corner counts for half where the ground is this share of a cell's side above or below it, so
/// that borders in mountains follow the contours.
const HEIGHT_TOLERANCE: f32 = 0.14;

/// The biome of land at `place`, in corners, whose height is `height`.
pub fn biome_at(
    biomes: &Grid<f32>,
    elevation: &Grid<f32>,
    cell_size: f32,
    place: Vec2,
    height: f32,
) -> u8 {
    let warp: Vec2 = WARP
        .iter()
        .map(|&(points, reach)| wobble(place, points, biomes.shape.width as i32) * reach)
        .sum();
    let vote = |place: Vec2| {
        let cell: IVec2 = place.floor().as_ivec2();
        let kinds = CELL_CORNERS.map(|corner| biomes.at(cell + corner) as u8);
        let nearness = corner_weights(place - place.floor());
        let weight = |corner: usize| {
            let off = (height - elevation.at(cell + CELL_CORNERS[corner]))
                / (HEIGHT_TOLERANCE * cell_size);
            (nearness[corner] + 1e-4) / (1.0 + off * off)
        };
        let score =
            |kind: u8| (0..4).filter(|&corner| kinds[corner] == kind).map(weight).sum::<f32>();
        kinds
            .into_iter()
            .filter(|&kind| kind != OCEAN)
            .max_by(|&a, &b| score(a).total_cmp(&score(b)))
    };
    // The warp may lead out to sea, but land always has a land corner in its own cell.
    vote(place + warp).or_else(|| vote(place)).unwrap_or(OCEAN)
}
