use std::sync::Arc;

use godot::prelude::*;
use portolan_world::addon::{PlantBatch, PlantChunk, PlantLayers};

use crate::support::convert::{bounds_of, item};

/// Batches of plants for `MultiMesh`es, as a `PortolanPlantLayer` delivers them.
///
/// Chunks overlap. Near a viewer each plant is in one batch of meshes, and out to its own range it
/// is in one batch of impostors. Squares without plants are not delivered.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanPlantChunk {
    /// The world position of its west edge.
    #[var(no_set)]
    x: f64,
    /// The world position of its north edge.
    #[var(no_set)]
    z: f64,
    chunk: Arc<PlantChunk>,
}

#[godot_api]
impl PortolanPlantChunk {
    /// Metres from a viewer within which every plant is in a batch of meshes.
    #[constant]
    const MESH_RANGE: i32 = PlantLayers::MESH_RANGE as i32;
    /// What `get_batch_species` gives for a batch of impostors.
    #[constant]
    const IMPOSTORS: i64 = -1;

    /// The number of its batches.
    #[func]
    fn get_batch_count(&self) -> i64 {
        self.chunk.batches.len() as i64
    }

    /// The index of the species whose mesh a batch is drawn with, or `IMPOSTORS`.
    #[func]
    fn get_batch_species(&self, batch: i64) -> i64 {
        self.batch(batch).and_then(|it| it.species).map_or(Self::IMPOSTORS, |it| it as i64)
    }

    /// The buffer of a `MultiMesh`, with positions from the chunk's corner. Custom data is how much
    /// higher than the one before each of the terrain's next four levels of detail is. The colour is
    /// white, but for impostors: the species, that plant's range, and the range of all of its species.
    #[func]
    fn get_batch_buffer(&self, batch: i64) -> PackedFloat32Array {
        self.batch(batch).map(|it| it.batch.buffer.as_slice().into()).unwrap_or_default()
    }

    /// A box around the feet of a batch's plants.
    #[func]
    fn get_batch_bounds(&self, batch: i64) -> Aabb {
        self.batch(batch).map(|it| bounds_of(&it.batch)).unwrap_or_default()
    }
}

impl PortolanPlantChunk {
    pub fn wrap(chunk: Arc<PlantChunk>) -> Gd<Self> {
        Gd::from_object(Self { x: chunk.bounds.min.x, z: chunk.bounds.min.z, chunk })
    }

    fn batch(&self, index: i64) -> Option<&PlantBatch> {
        item("PortolanPlantChunk", &self.chunk.batches, index)
    }
}
