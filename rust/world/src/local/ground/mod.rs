//! The terrain after edits, as chunks that are drawn and that other layers stand on.

mod chunk;
mod detail;
mod holes;
mod key;
mod layers;
mod marks;
pub(crate) mod patches;
pub(crate) mod stand_in;

pub use chunk::GroundChunk;
pub use key::GroundKey;
pub use layers::GroundLayers;
pub use marks::MARK_PLANES;
