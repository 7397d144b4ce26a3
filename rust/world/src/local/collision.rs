use std::sync::Arc;

use glam::IVec2;
use portolan_layers::{
    ChunkError, Context, Interest, Layer, LayerGraph, LayerId, LayerSpec, Point, Rect, SetupError,
    Tiling,
};

use super::ice;
use super::terrain::CELL_SAMPLES;
use crate::{Map, Terrain};

/// A chunk is a quarter of a cell across, so that a physics engine builds its shape within a frame.
const CHUNKS_PER_CELL: i32 = 4;
const STEPS: i32 = CELL_SAMPLES / CHUNKS_PER_CELL;
/// Beyond this, the bodies would run into the physics engines' limits.
const MAX_DISTANCE_CELLS: f64 = 4.0;

/// Full-detail heights for a collision shape.
#[non_exhaustive]
pub struct CollisionChunk {
    /// Its area in world positions.
    pub bounds: Rect,
    /// Row by row.
    pub heights: Vec<f32>,
    /// Where the sea is frozen solid.
    pub ice: Vec<Rect>,
}

impl CollisionChunk {
    /// Samples along a side.
    pub const SIDE: usize = STEPS as usize + 1;
}

/// The layer of [`CollisionChunk`]s.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct CollisionLayer {
    /// Its id in the graph.
    pub id: LayerId<CollisionChunk>,
    /// How it cuts up the world.
    pub tiling: Tiling,
}

struct Ground(Arc<Map>);

impl Layer for Ground {
    type Chunk = CollisionChunk;
    fn generate(&self, context: &Context<CollisionChunk>) -> Result<CollisionChunk, ChunkError> {
        let first =
            IVec2::new(context.coord().x as i32, Terrain::clamp_row(context.coord().z, 0)) * STEPS;
        let bounds = context.bounds();
        let heights = self.0.terrain().samples(first, CollisionChunk::SIDE, 0).into_values();
        let has_sea = heights.iter().any(|&height| height < 0.0);
        let ice = if has_sea { ice::slabs(&self.0, bounds, STEPS as usize) } else { Vec::new() };
        Ok(CollisionChunk { bounds, heights, ice })
    }

    fn bytes(&self, chunk: &CollisionChunk) -> usize {
        size_of_val(&*chunk.heights) + size_of_val(&*chunk.ice)
    }
}

impl CollisionLayer {
    /// How far from a viewer there can be collision, in metres.
    pub fn max_distance(terrain: &Terrain) -> f64 {
        MAX_DISTANCE_CELLS * terrain.cell_size()
    }

    /// Adds the layer to a graph whose space is the terrain's.
    pub fn add_to(graph: &mut LayerGraph, map: &Arc<Map>) -> Result<Self, SetupError> {
        let terrain = map.terrain();
        let tiling = Tiling {
            space: terrain.space(),
            size: terrain.cell_size() / f64::from(CHUNKS_PER_CELL),
        };
        Ok(Self {
            id: graph.add(LayerSpec::new("collision", tiling.size), Ground(map.clone()))?,
            tiling,
        })
    }

    /// What a viewer needs. More than 4 cells counts as 4 cells.
    pub fn interest(&self, position: Point, distance: f64) -> Interest {
        Interest::new(
            self.id,
            position,
            distance.min(MAX_DISTANCE_CELLS * f64::from(CHUNKS_PER_CELL) * self.tiling.size),
        )
    }
}
