//! What is generated near viewers, a chunk at a time.

pub(crate) mod batch;
pub(crate) mod collision;
pub(crate) mod ground;
mod land;
mod land_layer;
mod noise;
pub(crate) mod plants;
pub(crate) mod terrain;
pub(crate) mod towns;
mod view;
pub(crate) mod water;

pub use ground::{GroundChunk, GroundLayers};
pub use noise::Noise;
pub use plants::Plant;
pub use terrain::{TerrainChunk, TerrainKey, TerrainLayers};
pub use towns::{Building, BuildingKind, Town};
pub use view::View;
