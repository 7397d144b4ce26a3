//! Scatters plants, and streams them for drawing and for collision.

mod chunk;
mod habitat;
mod layers;
mod plant;
mod scatter;

pub use chunk::{PlantBatch, PlantChunk};
pub use layers::{PlantLayers, TrunkChunk};
pub use plant::Plant;
