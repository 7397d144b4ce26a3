use portolan_layers::{
    ChunkError, ChunkKey, Context, Interest, Layer, LayerGraph, LayerId, LayerSpec, SetupError,
};

use super::key::tiling;
use super::{TerrainChunk, TerrainKey};
use crate::Terrain;
use crate::local::View;

/// The name of the layer of full detail.
const FINEST: &str = "terrain 0";

/// A chunk is drawn out to this many of its own sides from a viewer.
const RANGE_IN_CHUNKS: f64 = 4.0;

/// How far from a viewer the chunks of `lod` are needed.
pub fn range(terrain: &Terrain, lod: u32) -> f64 {
    if lod == TerrainKey::MAX_LOD {
        f64::INFINITY
    } else {
        RANGE_IN_CHUNKS * tiling(terrain, lod).size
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
            let spec = LayerSpec::new(format!("terrain {lod}"), tiling(terrain, lod).size);
            // Far forests read hundreds of chunks, which are quicker to make again than worth keeping.
            graph.add(spec.transient(), Level(terrain.clone(), lod))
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

    pub(crate) fn of_lod(&self, lod: usize) -> LayerId<TerrainChunk> {
        self.by_lod[lod]
    }

    /// The same in a graph that has these layers already, such as that of a `PortolanWorld`.
    pub fn finest_in(graph: &LayerGraph) -> Result<LayerId<TerrainChunk>, SetupError> {
        graph.find(FINEST)
    }

    /// What a viewer needs: fine chunks near it, and coarser ones further out.
    pub fn interests(&self, view: View) -> impl Iterator<Item = Interest> {
        let radius = move |lod| range(&self.terrain, lod).min(view.reach(&self.terrain));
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
