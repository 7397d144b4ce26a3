use crate::error::check;
use crate::{Error, Settings};

/// How a sphere is cut into tiles.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum TilingKind {
    /// Tiles of 5 to 7 sides and nearly equal size. There are `10n² + 2` for some whole `n`.
    Icosahedral,
    /// The Voronoi cells of jittered Fibonacci points. There are exactly as many as asked for.
    Fibonacci,
}

/// All that a globe depends on. Start from `GlobeSettings::default()`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GlobeSettings {
    /// Decides everything that is random. It gives the same continents with any tiles.
    pub seed: i64,
    /// About how many tiles there are, 12 to 2,000,000.
    pub tile_count: i32,
    /// Their kind.
    pub tiling: TilingKind,
    /// From 0 for a regular pattern to 1 for none.
    pub irregularity: f32,
    /// The share of the tiles that is sea, 0 to 1.
    pub sea_fraction: f64,
    /// Tectonic plates, 2 to 64.
    pub plate_count: i32,
    /// Degrees, 0 to 90.
    pub axial_tilt: f32,
    /// °C added everywhere, -40 to 40.
    pub temperature_offset: f32,
    /// Multiplies all precipitation, 0 to 5.
    pub rainfall: f32,
    /// Worker threads, up to 256. 0 means all cores but one. It never changes the result.
    pub thread_count: i32,
}

impl Default for GlobeSettings {
    fn default() -> Self {
        let flat = Settings::default();
        Self {
            seed: flat.seed,
            tile_count: 40_000,
            tiling: TilingKind::Icosahedral,
            irregularity: 0.6,
            sea_fraction: 0.66,
            plate_count: 18,
            axial_tilt: flat.axial_tilt,
            temperature_offset: flat.temperature_offset,
            rainfall: flat.rainfall,
            thread_count: flat.thread_count,
        }
    }
}

impl GlobeSettings {
    /// Finds the first setting that is outside its range.
    pub fn validate(&self) -> Result<(), Error> {
        check("tile_count", self.tile_count, 12..=2_000_000)?;
        check("irregularity", self.irregularity, 0.0..=1.0)?;
        self.as_flat().validate()
    }

    /// Those that it shares with a flat map.
    pub(crate) fn as_flat(&self) -> Settings {
        Settings {
            seed: self.seed,
            sea_fraction: self.sea_fraction,
            plate_count: self.plate_count,
            axial_tilt: self.axial_tilt,
            temperature_offset: self.temperature_offset,
            rainfall: self.rainfall,
            thread_count: self.thread_count,
            ..Settings::default()
        }
    }
}
