//! A patch with a hole is drawn with a mesh that lacks those triangles. That works with any
//! material, and unlike discarding pixels it costs the rest of the ground nothing.

use super::GroundChunk;
use super::patches::{PATCH_STEPS, Patch};
use crate::local::TerrainChunk;

#[doc(hidden)]
impl GroundChunk {
    pub fn has_holes(&self) -> bool {
        !self.holes.is_empty()
    }

    /// For each triangle of a patch, whether it is in a hole. They come row by row, and in each quad
    /// the north-west one first. Empty if none is.
    pub fn holes_in(&self, patch: &Patch) -> Vec<bool> {
        let Some(ground) = self.ground.as_ref().filter(|_| self.has_holes()) else {
            return Vec::new();
        };
        let (side, stride) = (TerrainChunk::SIDE, 1 << (patch.level - self.key.lod));
        let spacing = (self.bounds().max.z - self.bounds().min.z) / (side - 1) as f64;
        let [west, north] =
            [patch.corner.x, patch.corner.z].map(|it| (it / spacing).round() as usize);
        // Physics engines drop every triangle that touches a hole. At coarser levels that would widen it.
        let needed = if patch.level == -(ground.lattice.terrain_level as i32) { 1 } else { 3 };
        let quad = |x: usize, z: usize| {
            let at = |east, south| {
                u8::from(
                    self.holes[(north + (z + south) * stride) * side + west + (x + east) * stride],
                )
            };
            [at(0, 0), at(1, 1)].map(|corner| corner + at(1, 0) + at(0, 1) >= needed)
        };
        let steps = 0..PATCH_STEPS as usize;
        let holes =
            Vec::from_iter(steps.clone().flat_map(|z| steps.clone().flat_map(move |x| quad(x, z))));
        if holes.contains(&true) { holes } else { Vec::new() }
    }
}
