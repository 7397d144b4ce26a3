use portolan_layers::{Coord, Point, Tiling};

use crate::Terrain;
use crate::ground::Lattice;
use crate::local::TerrainKey;

/// A chunk has the patches of this many levels.
pub(super) const LEVELS_PER_CHUNK: i32 = 3;

/// Names a [`GroundChunk`](super::GroundChunk).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GroundKey {
    /// It is `2^lod` cells across. Only edited ground has chunks below 0.
    pub lod: i32,
    /// The column and row among that level's chunks.
    pub coord: Coord,
}

impl GroundKey {
    /// The coarsest level of detail.
    pub const MAX_LOD: i32 = TerrainKey::MAX_LOD as i32;

    /// The chunk of a level of detail that holds `position`.
    pub fn at(terrain: &Terrain, position: Point, lod: i32) -> Self {
        let tiling = tiling(terrain, lod);
        Self { lod, coord: tiling.wrap(tiling.coord_at(position)).0 }
    }
}

/// From the finest on.
pub(super) fn lods(terrain: &Terrain) -> impl DoubleEndedIterator<Item = i32> + use<> {
    let finest = -(Lattice::of(terrain).terrain_level as i32);
    (finest..0).step_by(LEVELS_PER_CHUNK as usize).chain(0..=GroundKey::MAX_LOD)
}

pub(super) fn tiling(terrain: &Terrain, lod: i32) -> Tiling {
    Tiling { space: terrain.space(), size: terrain.cell_size() * two_to(lod) }
}

pub(super) fn two_to(power: i32) -> f64 {
    if power < 0 { f64::from(1 << -power).recip() } else { f64::from(1 << power) }
}
