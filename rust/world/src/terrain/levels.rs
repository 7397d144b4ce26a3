//! How each level of detail comes about.
//!
//! ```text
//! uncarved corners ─► 6 ─► 5 ─► 4 ─► 3 ─► 2              ─► diamond-square
//!        │            │    │    │    │    │               │ gullies, lakes, valleys
//!        7            6    5    4    3    2 ─► 1 ─► 0
//! ```
//!
//! River beds come last, on the level that was asked for.

use glam::IVec2;

use super::diamond_square::refine;
use super::heights::{Heights, Window};
use super::{CORNER_LOD, Terrain, water};

/// Finer levels inherit their carving from this one, which has a sixteenth of level 0's samples.
const FINEST_CARVED_LOD: u32 = 2;

pub fn generate(terrain: &Terrain, window: Window, lod: u32) -> Heights {
    let mut heights = carved(terrain, window, lod);
    water::cut_beds(terrain, &mut heights, window, lod);
    restore_corners(terrain, &mut heights, window, lod);
    heights
}

fn carved(terrain: &Terrain, window: Window, lod: u32) -> Heights {
    if lod < FINEST_CARVED_LOD {
        return refine(terrain, window, lod, |coarser| carved(terrain, coarser, lod + 1));
    }
    let mut heights = uncarved(terrain, window, lod);
    terrain.gullies.carve(&mut heights, window, lod);
    water::shape_basins(terrain, &mut heights, window, lod);
    water::cut_valleys(terrain, &mut heights, window, lod);
    heights
}

fn uncarved(terrain: &Terrain, window: Window, lod: u32) -> Heights {
    if lod < CORNER_LOD {
        return refine(terrain, window, lod, |coarser| uncarved(terrain, coarser, lod + 1));
    }
    Heights::from_fn(window.size, |step| terrain.uncarved.at(window.first + step))
}

/// Carving gives the map's corners back but for rounding, and they have to be exact.
fn restore_corners(terrain: &Terrain, heights: &mut Heights, window: Window, lod: u32) {
    let per_cell = 1 << (CORNER_LOD - lod);
    let skip = (-window.first) & (per_cell - 1);
    for y in (skip.y..window.size.y).step_by(per_cell as usize) {
        for x in (skip.x..window.size.x).step_by(per_cell as usize) {
            heights.row_mut(y as usize)[x as usize] =
                terrain.elevation.at((window.first + IVec2::new(x, y)) / per_cell);
        }
    }
}
