//! Coarse ground, which is drawn where even the coarsest chunk has yet to come. It is the map's own
//! heights, so it is ready for the whole planet.

use std::collections::BTreeMap;

use glam::IVec2;
use portolan_layers::Point;

use super::key::tiling;
use super::patches::{PATCH_STEPS, Patch, lap_offset, roots};
use super::{GroundChunk, GroundKey};
use crate::Terrain;
use crate::local::terrain::{RIM, Relief};
use crate::local::{TerrainChunk, View};
use crate::terrain::{CELL_SAMPLES, Heights};

/// It has a sample for each corner of the map, and one patch covers a chunk of the coarsest level.
const LOD: i32 = GroundKey::MAX_LOD + (CELL_SAMPLES as u32 / PATCH_STEPS).ilog2() as i32;

/// Covers what [`select_patches`](super::patches::select_patches) leaves bare, given the same.
pub fn select_stand_ins(
    terrain: &Terrain,
    views: &[View],
    origin: Point,
    is_loaded: impl Fn(GroundKey) -> bool,
) -> BTreeMap<GroundKey, Vec<Patch>> {
    let (coarsest, mut patches) =
        (tiling(terrain, GroundKey::MAX_LOD), BTreeMap::<_, Vec<_>>::new());
    for root in roots(terrain, views) {
        let (area, (coord, lap)) = (coarsest.bounds(root), coarsest.wrap(root));
        let is_seen = views.iter().any(|it| area.distance_to(it.position) < it.reach(terrain));
        if is_seen && !is_loaded(GroundKey { lod: GroundKey::MAX_LOD, coord }) {
            let area = coarsest.bounds(coord);
            let key = GroundKey::at(terrain, (area.min + area.max) * 0.5, LOD);
            let chunk = tiling(terrain, LOD).bounds(key.coord).min;
            let lap_offset = lap_offset(terrain, origin, chunk, lap.x);
            patches.entry(key).or_default().push(Patch {
                corner: area.min - chunk,
                lap_offset,
                level: LOD,
            });
        }
    }
    patches
}

/// The chunk of a key that [`select_stand_ins`] gave.
pub fn stand_in(terrain: &Terrain, key: GroundKey) -> GroundChunk {
    let first = IVec2::new(key.coord.x as i32, key.coord.z as i32) * CELL_SAMPLES - RIM as i32;
    let size = IVec2::splat((TerrainChunk::SIDE + 2 * RIM) as i32);
    let heights = Heights::from_fn(size, |step| terrain.elevation().at(first + step));
    let relief = Relief::of(&heights, terrain.cell_size() as f32);
    GroundChunk::of_relief(key, tiling(terrain, LOD).bounds(key.coord), relief)
}
