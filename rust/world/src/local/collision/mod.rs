//! The ground and the sea's ice, for physics.

mod ice;

use std::sync::Arc;

use portolan_layers::{Interest, LayerGraph, LayerId, LayerSpec, Point, Rect, SetupError, Tiling};

use super::ground::Land;
use super::ground_layer::{Reading, Weighed, add_ground_layer};
use crate::terrain::{Area, CELL_SAMPLES};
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

    fn generate(land: &Land, bounds: Rect) -> Self {
        let area = Area::of(bounds, land.map.terrain());
        let heights = land.heights(Area { max: area.max + 1, ..area }).into_values();
        let has_sea = heights.iter().any(|&height| height < 0.0);
        let ice = if has_sea { ice::slabs(land.map, bounds, STEPS as usize) } else { Vec::new() };
        Self { bounds, heights, ice }
    }
}

impl Weighed for CollisionChunk {
    fn bytes(&self) -> usize {
        size_of_val(&*self.heights) + size_of_val(&*self.ice)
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

    /// Adds the layer to a graph that has the terrain's.
    pub fn add_to(graph: &mut LayerGraph, map: &Arc<Map>) -> Result<Self, SetupError> {
        let terrain = map.terrain();
        let tiling = Tiling {
            space: terrain.space(),
            size: terrain.cell_size() / f64::from(CHUNKS_PER_CELL),
        };
        // Falling through the ground is worse than not seeing it.
        let spec = LayerSpec::new("collision", tiling.size).pointwise().urgent();
        let reading = Reading { padding: 0, is_needed: |_, _| true };
        Ok(Self {
            id: add_ground_layer(graph, map, spec, reading, CollisionChunk::generate)?,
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
