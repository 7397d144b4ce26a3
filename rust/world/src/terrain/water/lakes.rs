//! A lake's presence is 1 at its corners and 0 at the others around it. Toward the middle the
//! ground is kept under water, and in a band near the outside it is kept above, as a rim.
//!
//! ```text
//! presence  0     0.12    0.22    0.32            1
//!           o . . / rim ══ water ends ══ \ . . . bed o
//! ```

use glam::{IVec2, Vec2};

use super::super::heights::{Heights, Window};
use super::super::{CELL_SAMPLES, Terrain};
use super::{Waters, cells_of};
use crate::math::curve::{lerp, smoothstep};
use crate::math::grid::{CELL_CORNERS, bilinear, corner_weights};
use crate::math::noise::wobble;
use crate::stages::drainage::Water;

/// The water's surface reaches out to this presence, which is under the rim.
pub const LAKE_SHORE: f32 = 0.22;
/// The surface is made of squares of this many samples.
pub const LAKE_SQUARE: i32 = 4;
const RIM_HALF_WIDTH: f32 = 0.1;
/// The rim's least height above the water, as a share of a cell's side.
const RIM_HEIGHT: f32 = 0.0025;

/// The part of a lake in one cell. A cell never has two, because they would be one.
pub struct LakeCell {
    pub level: f32,
    cell: IVec2,
    lap: i32,
    is_lake: [f32; 4],
}

impl Waters {
    pub fn lake_in(&self, cell: IVec2) -> Option<LakeCell> {
        let is_lake = CELL_CORNERS.map(|corner| self.kinds.at(cell + corner) == Water::Lake);
        let level =
            self.surface.at(cell + CELL_CORNERS[is_lake.iter().position(|&is_lake| is_lake)?]);
        let lap = self.kinds.shape.width as i32;
        Some(LakeCell {
            level,
            cell: IVec2::new(cell.x.rem_euclid(lap), cell.y),
            lap,
            is_lake: is_lake.map(f32::from),
        })
    }
}

impl LakeCell {
    /// Whether the surface has a square, counted from the cell's corner.
    pub fn covers(&self, square: IVec2) -> bool {
        self.presence((square.as_vec2() + 0.5) * LAKE_SQUARE as f32) > LAKE_SHORE
    }

    /// `within` counts samples from the cell's corner.
    pub fn presence(&self, within: Vec2) -> f32 {
        let share = within / CELL_SAMPLES as f32;
        let plain: f32 = corner_weights(share)
            .iter()
            .zip(self.is_lake)
            .map(|(weight, is_lake)| weight * is_lake)
            .sum();
        let noise = |points| wobble(self.cell.as_vec2() + share, points, self.lap).x;
        plain + plain * (1.0 - plain) * (0.65 * noise(2) + 0.2 * noise(6))
    }
}

pub fn shape_basins(terrain: &Terrain, heights: &mut Heights, window: Window, lod: u32) {
    let (first, last) = cells_of(window, lod);
    let (steps, rim) = (CELL_SAMPLES >> lod, RIM_HEIGHT * terrain.cell_size as f32);
    for cell in (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| IVec2::new(x, y))) {
        let Some(lake) = terrain.waters.lake_in(cell) else { continue };
        let corner = cell * steps - window.first;
        let (from, to) = (corner.max(IVec2::ZERO), (corner + steps).min(window.size));
        for y in from.y..to.y {
            for x in from.x..to.x {
                let within = ((IVec2::new(x, y) - corner) << lod).as_vec2();
                let (presence, height) =
                    (lake.presence(within), &mut heights.row_mut(y as usize)[x as usize]);
                let bed = bilinear(within / CELL_SAMPLES as f32, |step| {
                    terrain.elevation.at(cell + step)
                });
                let sunk = lerp(*height, height.min(bed), smoothstep(0.4, 0.85, presence));
                let on_rim = smoothstep(0.0, LAKE_SHORE - RIM_HALF_WIDTH, presence)
                    * smoothstep(0.75, LAKE_SHORE + RIM_HALF_WIDTH, presence);
                *height = sunk + on_rim * (lake.level + rim - sunk).max(0.0);
            }
        }
    }
}
