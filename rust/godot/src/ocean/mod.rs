//! Waves, and what floats on them.

mod surface;
mod waves;

pub use surface::PortolanSeaSurface;
pub use waves::PortolanWaves;
