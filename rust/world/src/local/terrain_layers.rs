use portolan_layers::{
    ChunkError, ChunkKey, Context, Coord, Interest, Layer, LayerGraph, LayerId, LayerSpec, Point,
    SetupError, Tiling,
};

use super::TerrainChunk;
use super::patches::chunk_range;
use crate::Terrain;

/// Beyond this, the coarsest chunks would become too many.
const MAX_VIEW_CELLS: f64 = 128.0;

/// Names a [`TerrainChunk`].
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

/// Where a viewer is, and how far it sees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    /// Its x may count on past the wrap.
    pub position: Point,
    /// Metres. More than 128 cells counts as 128 cells.
    pub distance: f64,
}

impl View {
    pub(super) fn reach(self, terrain: &Terrain) -> f64 {
        self.distance.min(MAX_VIEW_CELLS * terrain.cell_size())
    }
}

/// One layer of [`TerrainChunk`]s for each level of detail.
pub struct TerrainLayers {
    terrain: Terrain,
    by_lod: Vec<LayerId<TerrainChunk>>,
}

struct Level(Terrain, u32);

impl Layer for Level {
    type Chunk = TerrainChunk;
    fn generate(&self, context: &Context<TerrainChunk>) -> Result<TerrainChunk, ChunkError> {
        Ok(TerrainChunk::generate(&self.0, TerrainKey::new(self.1, context.coord())))
    }

    fn bytes(&self, chunk: &TerrainChunk) -> usize {
        size_of_val(&*chunk.heights) + size_of_val(&*chunk.normals)
    }
}

impl TerrainLayers {
    /// Adds the layers to a graph whose space is the terrain's.
    pub fn add_to(graph: &mut LayerGraph, terrain: &Terrain) -> Result<Self, SetupError> {
        let add = |lod| {
            graph.add(
                LayerSpec::new(format!("terrain {lod}"), tiling(terrain, lod).size),
                Level(terrain.clone(), lod),
            )
        };
        // Of equally near chunks the first layer's come first, and fine ones show only over coarse ones.
        let mut by_lod = (0..=TerrainKey::MAX_LOD).rev().map(add).collect::<Result<Vec<_>, _>>()?;
        by_lod.reverse();
        Ok(Self { terrain: terrain.clone(), by_lod })
    }

    /// The layer of full detail, with a chunk for each cell.
    pub fn finest(&self) -> LayerId<TerrainChunk> {
        self.by_lod[0]
    }

    /// What a viewer needs: fine chunks near it, and coarser ones further out.
    pub fn interests(&self, view: View) -> impl Iterator<Item = Interest> {
        let radius = move |lod| chunk_range(&self.terrain, lod).min(view.reach(&self.terrain));
        (0..)
            .zip(&self.by_lod)
            .map(move |(lod, &layer)| Interest::new(layer, view.position, radius(lod)))
    }

    /// The layer and the key of a scheduler's chunk, if it is terrain.
    pub fn identify(&self, key: ChunkKey) -> Option<(LayerId<TerrainChunk>, TerrainKey)> {
        let (lod, &layer) = (0..).zip(&self.by_lod).find(|&(_, &layer)| key.is_of(layer))?;
        Some((layer, TerrainKey::new(lod, key.coord)))
    }
}
