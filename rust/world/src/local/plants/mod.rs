//! Scatters plants, and streams them for drawing and for collision.

mod chunk;
mod habitat;
mod layers;
mod plant;
mod scatter;
mod standing;

pub use chunk::{PlantBatch, PlantChunk};
pub(super) use habitat::BEACH_HEIGHT;
pub use layers::{PlantLayers, TrunkChunk};
pub use plant::Plant;
