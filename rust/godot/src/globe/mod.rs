//! Planets of tiles on a real sphere.

mod class;
mod mesh;
mod settings;

pub use class::PortolanGlobe;
pub use settings::PortolanGlobeSettings;
