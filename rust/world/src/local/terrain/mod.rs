//! The terrain as chunks, as it is generated, before any edit.

mod chunk;
mod key;
mod layers;

pub use chunk::TerrainChunk;
pub(super) use chunk::{HAIR, RIM, Relief, range_of};
pub use key::TerrainKey;
pub use layers::TerrainLayers;
pub(super) use layers::range as terrain_range;
