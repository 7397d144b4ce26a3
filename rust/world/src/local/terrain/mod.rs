//! The terrain as chunks, which are drawn, and which the other layers read.

mod chunk;
mod key;
mod layers;
pub(crate) mod patches;

pub use chunk::TerrainChunk;
pub use key::TerrainKey;
pub use layers::TerrainLayers;
