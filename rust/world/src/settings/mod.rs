//! All that a map or a globe depends on.

mod globe;

pub use globe::{GlobeSettings, TilingKind};

use crate::error::check;
use crate::math::grid::Shape;
use crate::{Error, Flora, Heightmap};

/// All that a map depends on. Start from `Settings::default()`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// Decides everything that is random.
    pub seed: i64,
    /// Corners from west to east (16 to 8192) and from north to south (8 to 4096).
    pub map_size: [i32; 2],
    /// Metres between corners, 128 to 8192.
    pub cell_size: f64,
    /// The share of a generated map that is sea, 0 to 1.
    pub sea_fraction: f64,
    /// Tectonic plates, 2 to 64.
    pub plate_count: i32,
    /// Masses of continental crust, 1 to 64.
    pub continent_count: i32,
    /// How strongly rain and ice wear a generated map down, 0 to 3.
    pub erosion: f32,
    /// Degrees between the planet's axis and that of its orbit, 0 to 90. It makes the seasons.
    pub axial_tilt: f32,
    /// °C added everywhere, -40 to 40.
    pub temperature_offset: f32,
    /// Multiplies all precipitation, 0 to 5.
    pub rainfall: f32,
    /// The most ports to place, 0 to 4096.
    pub port_count: i32,
    /// Cultural regions, each with its language, 1 to 64.
    pub language_count: i32,
    /// The least depth of water between adjacent sea corners, 0.5 to 100 metres.
    pub channel_depth: f32,
    /// The least width of that water, from 1 metre to half a cell.
    pub channel_width: f64,
    /// Game metres for each real metre of height, 0.01 to 4.
    pub height_scale: f32,
    /// Worker threads, up to 256. 0 means all cores but one. It never changes the result.
    pub thread_count: i32,
    /// Elevation to use in place of tectonics.
    pub heightmap: Option<Heightmap>,
    /// A globe whose elevation to use in place of tectonics, unless there is a heightmap.
    pub globe: Option<GlobeSettings>,
    /// What grows.
    pub flora: Flora,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            seed: 0,
            map_size: [512, 256],
            cell_size: 1024.0,
            sea_fraction: 0.7,
            plate_count: 14,
            continent_count: 6,
            erosion: 1.0,
            axial_tilt: 23.4,
            temperature_offset: 0.0,
            rainfall: 1.0,
            port_count: 120,
            language_count: 12,
            channel_depth: 8.0,
            channel_width: 64.0,
            height_scale: 0.4,
            thread_count: 0,
            heightmap: None,
            globe: None,
            flora: Flora::default(),
        }
    }
}

impl Settings {
    /// Finds the first setting that is outside its range.
    pub fn validate(&self) -> Result<(), Error> {
        check("map_size.x", self.map_size[0], 16..=8192)?;
        check("map_size.y", self.map_size[1], 8..=4096)?;
        check("cell_size", self.cell_size, 128.0..=8192.0)?;
        check("sea_fraction", self.sea_fraction, 0.0..=1.0)?;
        check("plate_count", self.plate_count, 2..=64)?;
        check("continent_count", self.continent_count, 1..=64)?;
        check("erosion", self.erosion, 0.0..=3.0)?;
        check("axial_tilt", self.axial_tilt, 0.0..=90.0)?;
        check("temperature_offset", self.temperature_offset, -40.0..=40.0)?;
        check("rainfall", self.rainfall, 0.0..=5.0)?;
        check("port_count", self.port_count, 0..=4096)?;
        check("language_count", self.language_count, 1..=64)?;
        check("channel_depth", self.channel_depth, 0.5..=100.0)?;
        check("channel_width", self.channel_width, 1.0..=self.cell_size / 2.0)?;
        check("height_scale", self.height_scale, 0.01..=4.0)?;
        check("thread_count", self.thread_count, 0..=256)?;
        self.flora.validate()?;
        self.globe.iter().try_for_each(GlobeSettings::validate)?;
        self.heightmap.iter().try_for_each(Heightmap::validate)
    }

    pub(crate) fn shape(&self) -> Shape {
        Shape::new(self.map_size[0] as usize, self.map_size[1] as usize)
    }

    /// What a map keeps: nothing that is large, or that belongs to this machine.
    pub(crate) fn for_the_record(&self) -> Self {
        let heightmap = self.heightmap.clone().map(|it| Heightmap { bytes: [].into(), ..it });
        let globe = self.globe.clone().map(|it| GlobeSettings { thread_count: 0, ..it });
        Self { thread_count: 0, heightmap, globe, ..self.clone() }
    }
}
