//! What is generated near viewers, a chunk at a time.

mod collision;
mod patches;
pub(crate) mod terrain;
mod terrain_chunk;
mod terrain_layers;
mod water_chunk;

pub use collision::{CollisionChunk, CollisionLayer};
pub use patches::{PATCH_STEPS, Patch, RANGE_IN_PATCHES, select_patches};
pub use terrain_chunk::TerrainChunk;
pub use terrain_layers::{TerrainKey, TerrainLayers, View};
pub use water_chunk::{WaterChunk, WaterLayer, WaterVertex};
