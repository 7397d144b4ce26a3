//! The ground and the sea's ice, for physics.

mod ice;
mod pieces;

use std::sync::Arc;

use portolan_layers::{
    ChunkError, Context, Interest, Layer, LayerGraph, LayerId, LayerSpec, Point, Rect, SetupError,
    Tiling,
};

use pieces::Cutter;
pub use pieces::Piece;

use super::{GroundChunk, GroundLayers};
use crate::ground::copy;
use crate::terrain::{Area, CELL_SAMPLES};
use crate::{Ground, Terrain};

/// A chunk is a quarter of a cell across, so that a physics engine builds its shape within a frame.
const CHUNKS_PER_CELL: i32 = 4;
const STEPS: usize = (CELL_SAMPLES / CHUNKS_PER_CELL) as usize;
/// Beyond this, the bodies would run into the physics engines' limits.
const MAX_DISTANCE_CELLS: f64 = 4.0;

/// The shapes of a square of ground.
#[non_exhaustive]
pub struct CollisionChunk {
    /// Its area in world positions.
    pub bounds: Rect,
    /// They cover it once. Without edits there is one.
    pub pieces: Vec<Piece>,
    /// Where the sea is frozen solid.
    pub ice: Vec<Rect>,
}

impl CollisionChunk {
    /// The height at a world position on the first lap. `None` outside the chunk, and in a hole.
    pub fn height_at(&self, position: Point) -> Option<f32> {
        self.pieces.iter().find_map(|piece| piece.height_at(position - self.bounds.min))
    }
}

struct Shapes {
    ground: Arc<Ground>,
    provider: LayerId<GroundChunk>,
}

impl Layer for Shapes {
    type Chunk = CollisionChunk;

    fn generate(&self, context: &Context<CollisionChunk>) -> Result<CollisionChunk, ChunkError> {
        let (bounds, map) = (context.bounds(), self.ground.map());
        let middle = (bounds.min + bounds.max) * 0.5;
        let (cell, area) = (context.share(self.provider, middle)?, Area::of(bounds, map.terrain()));
        let mut heights = vec![0.0; area.closed().len()];
        let areas = [Area::of(cell.bounds(), map.terrain()), area].map(Area::closed);
        copy(cell.heights(), &mut heights, areas);

        let cutter = Cutter { ground: &self.ground, area, heights: &heights };
        let pieces = if cell.is_reached_by_edits() { cutter.cut() } else { vec![cutter.whole()] };
        let has_sea = pieces.iter().flat_map(|piece| &piece.heights).any(|&height| height < 0.0);
        let ice = if has_sea { ice::slabs(map, bounds, STEPS) } else { Vec::new() };
        Ok(CollisionChunk { bounds, pieces, ice })
    }

    fn bytes(&self, chunk: &CollisionChunk) -> usize {
        let heights = chunk.pieces.iter().map(|piece| size_of_val(&*piece.heights));
        heights.sum::<usize>() + size_of_val(&*chunk.ice)
    }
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

impl CollisionLayer {
    /// How far from a viewer there can be collision, in metres.
    pub fn max_distance(terrain: &Terrain) -> f64 {
        MAX_DISTANCE_CELLS * terrain.cell_size()
    }

    /// Adds the layer to a graph that has the ground's.
    pub fn add_to(graph: &mut LayerGraph, ground: &Arc<Ground>) -> Result<Self, SetupError> {
        let (terrain, provider) = (ground.map().terrain(), GroundLayers::find_in(graph)?);
        let tiling = Tiling {
            space: terrain.space(),
            size: terrain.cell_size() / f64::from(CHUNKS_PER_CELL),
        };
        // Falling through the ground is worse than not seeing it.
        let spec = LayerSpec::new("collision", tiling.size).pointwise().urgent().prompt();
        let id = graph.add(spec, Shapes { ground: ground.clone(), provider })?;
        graph.add_provider(id, provider, 0.0)?;
        Ok(Self { id, tiling })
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
