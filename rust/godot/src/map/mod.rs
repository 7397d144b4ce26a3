//! The map, its settings and its files. Features add their own queries to `PortolanMap`.

mod class;
mod climate;
mod file;
mod language;
mod noise;
mod port;
mod raster;
mod settings;

pub use class::PortolanMap;
pub use climate::finite_month;
pub use file::read as read_file;
pub use port::PortolanPort;
pub use raster::PortolanRaster;
pub use settings::PortolanSettings;
