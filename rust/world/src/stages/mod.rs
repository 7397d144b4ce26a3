//! The stages that make land, climate and biomes. Each is a function from named inputs to a named
//! output. `map/pipeline.rs` calls them in order, and globes share several.

pub(crate) mod biomes;
pub(crate) mod climate;
pub(crate) mod coasts;
pub(crate) mod drainage;
mod erosion;
mod field;
pub(crate) mod fields;
pub(crate) mod fjords;
pub(crate) mod hypsometry;
pub(crate) mod relief;
pub(crate) mod sea;
pub(crate) mod tectonics;
pub(crate) mod weather;
pub(crate) mod weathering;

pub use field::Field;
pub use weather::Weather;
