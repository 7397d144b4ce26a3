//! What is generated near viewers, a chunk at a time.

mod batch;
mod collision;
pub(crate) mod ground;
mod ice;
mod map_layer;
mod patches;
pub(crate) mod plants;
pub(crate) mod terrain;
mod terrain_chunk;
mod terrain_layers;
mod towns;
mod water_chunk;

pub use batch::Batch;
pub use collision::{CollisionChunk, CollisionLayer};
pub use patches::{PATCH_STEPS, Patch, RANGE_IN_PATCHES, select_patches};
pub use plants::{Plant, PlantBatch, PlantChunk, PlantLayers, TrunkChunk};
pub use terrain_chunk::TerrainChunk;
pub use terrain_layers::{TerrainKey, TerrainLayers, View};
pub use towns::{Building, BuildingKind, LaneVertex, Town, TownLayer};
pub use water_chunk::{WaterChunk, WaterLayer, WaterVertex};
