//! What each corner's climate makes of it.

mod biome1;
mod borders;
mod koppen;
mod soil;

pub use borders::biome_at;

use super::climate::{self, LAPSE_RATE, Monthly, Year, day_length};
use super::weather::LocalClimate;
use crate::Settings;
use crate::biome_table::BIOMES;
use crate::math::grid::Grid;

pub const OCEAN: u8 = 0;
/// Snow lasts all year where the warmest month stays below this.
const SNOW_CELSIUS: f32 = 5.0;

#[derive(Clone, Copy, Default)]
pub struct Ecology {
    /// The year's mean, in °C.
    pub temperature: f32,
    /// Millimetres a year.
    pub precipitation: f32,
    /// The height in game metres above which snow lasts.
    pub snow_line: f32,
    pub koppen: u8,
    pub biome: u8,
    /// BIOME1's α.
    pub moisture: f32,
    /// Millimetres a year.
    pub runoff: f32,
}

pub fn survey(climate: &LocalClimate, elevation: &Grid<f32>, settings: &Settings) -> Grid<Ecology> {
    let shape = elevation.shape;
    let hours_of_row = |row| day_hours(shape.latitude(row as f32), settings.axial_tilt);
    let day_hours: Vec<Monthly> = (0..shape.height).map(hours_of_row).collect();
    Grid::from_places(shape, |place| {
        let height = elevation.at(place);
        let year = climate.year_at_corner(place, height);
        Ecology::of(&year, &day_hours[place.y as usize], height, settings.height_scale)
    })
}

pub fn day_hours(latitude: f32, axial_tilt: f32) -> Monthly {
    std::array::from_fn(|month| day_length(latitude, month, axial_tilt))
}

impl Ecology {
    /// `height` is in game metres, of which there are `height_scale` for each real one.
    pub fn of(year: &Year, day_hours: &Monthly, height: f32, height_scale: f32) -> Self {
        let above_snow = climate::highest(year.temperature) - SNOW_CELSIUS;
        let anywhere = Self {
            temperature: climate::mean(&year.temperature),
            precipitation: climate::total(&year.rain),
            snow_line: height.max(0.0) + above_snow / LAPSE_RATE * height_scale,
            ..Self::default()
        };
        if height < 0.0 {
            return anywhere;
        }
        let water = soil::balance(&year.temperature, &year.rain, day_hours);
        Self {
            koppen: koppen::classify(&year.temperature, &year.rain),
            biome: biome1::classify(biome1::Habitat::new(&year.temperature, water.moisture)),
            moisture: water.moisture,
            // Snow that never melts feeds no river.
            runoff: if climate::highest(year.temperature) > 0.0 { water.runoff } else { 0.0 },
            ..anywhere
        }
    }
}

/// Whether one of BIOME1's seven types of tree grows in a biome.
pub fn is_forest(biome: u8) -> bool {
    BIOMES[usize::from(biome)].1.iter().any(|plant_type| (1..=7).contains(plant_type))
}

pub fn biome_names() -> impl Iterator<Item = &'static str> {
    BIOMES.into_iter().map(|biome| biome.0)
}

pub fn koppen_names() -> impl Iterator<Item = &'static str> {
    koppen::NAMES.into_iter()
}
