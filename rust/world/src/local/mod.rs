//! What is generated near viewers, a chunk at a time.

pub(crate) mod batch;
pub(crate) mod collision;
pub(crate) mod ground;
mod ice;
mod map_layer;
pub(crate) mod patches;
pub(crate) mod plants;
pub(crate) mod terrain;
mod terrain_chunk;
mod terrain_layers;
pub(crate) mod towns;
pub(crate) mod water_chunk;

pub use plants::Plant;
pub use terrain_chunk::TerrainChunk;
pub use terrain_layers::{TerrainKey, TerrainLayers, View};
pub use towns::{Building, BuildingKind, Town};
