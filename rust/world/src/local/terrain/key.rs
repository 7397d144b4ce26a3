use portolan_layers::{Coord, Point, Tiling};

use crate::Terrain;

/// Names a [`TerrainChunk`](super::TerrainChunk).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TerrainKey {
    lod: u32,
    coord: Coord,
}

impl TerrainKey {
    /// The coarsest level of detail that is streamed.
    pub const MAX_LOD: u32 = 4;

    /// The chunk of level `lod` that holds `position`. `lod` is capped at [`TerrainKey::MAX_LOD`].
    pub fn at(terrain: &Terrain, position: Point, lod: u32) -> Self {
        let lod = lod.min(Self::MAX_LOD);
        let tiling = tiling(terrain, lod);
        Self { lod, coord: tiling.wrap(tiling.coord_at(position)).0 }
    }

    pub(super) fn new(lod: u32, coord: Coord) -> Self {
        Self { lod, coord }
    }

    /// The level of detail.
    pub fn lod(self) -> u32 {
        self.lod
    }

    /// The column and row among that level's chunks.
    pub fn coord(self) -> Coord {
        self.coord
    }

    pub(super) fn tiling(self, terrain: &Terrain) -> Tiling {
        tiling(terrain, self.lod)
    }
}

pub(super) fn tiling(terrain: &Terrain, lod: u32) -> Tiling {
    Tiling { space: terrain.space(), size: terrain.cell_size() * f64::from(1 << lod) }
}
