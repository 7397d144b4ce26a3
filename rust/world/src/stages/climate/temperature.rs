//! Sea-level temperature in °C: what sunlight makes of land and sea, and where the wind takes it.

use glam::Vec2;

use super::geography::Geography;
use super::sunlight::Season;
use super::transport::{Exchange, Transport, carry};
use super::{GRID, LAPSE_RATE, latitude};
use crate::math::curve::{hump, lerp, smoothstep};
use crate::math::grid::Grid;

const MEAN_SUNLIGHT: f32 = 0.25;
/// The sea's yearly mean at the mean sunlight, and its rise for each unit of sunlight.
const SEA_MEAN: f32 = 17.0;
const SEA_GAIN: f32 = 185.0;
/// The same for land.
const LAND_MEAN: f32 = 15.4; // fitted
const LAND_GAIN: f32 = 265.0; // fitted
/// How much hotter the cloudless subtropics are.
const DESERT_HEAT: f32 = 9.17; // fitted
/// How much warmer land is than the open air, for each kilometre of its height.
const PLATEAU_HEAT: f32 = 0.329; // fitted
/// Degrees for each unit of sunlight above the year's mean, and months by which they lag.
const SEA_SWING: f32 = 32.0;
const SEA_LAG: f32 = 2.2;
const LAND_SWING: f32 = 125.0; // fitted
const LAND_LAG: f32 = 0.9;
/// The share of summer's warmth that an ice sheet reflects, and the yearly mean at which one forms.
const ICE_SHEET_REFLECTION: f32 = 0.807; // fitted
const ICE_SHEET_COLD: f32 = 20.4; // fitted
/// Currents run poleward along east coasts in the subtropics, and along west coasts beyond them.
const SUBTROPICAL_CURRENT: f32 = 2.04; // fitted
const SUBPOLAR_CURRENT: f32 = 17.0;
/// Sea water freezes here. Below it, ice keeps the water's warmth from the air.
const FREEZING: f32 = -1.8;
const ICE_CHILL: f32 = 0.768; // fitted
/// How fast the air takes on the temperature of sea and land, and mixes, in m/s.
const SEA_CONTACT: f32 = 6.47; // fitted
const LAND_CONTACT: f32 = 0.572; // fitted
const MIXING: f32 = 7.56; // fitted

pub struct Surface {
    pub sea: Grid<f32>,
    pub sea_ice: Grid<f32>,
    /// Of land and sea together, as each cell has them.
    pub mixed: Grid<f32>,
}

/// `yearly` is each row's mean sunlight.
pub fn surface(geography: &Geography, season: Season, yearly: &[f32], offset: f32) -> Surface {
    let (sea_light, land_light) =
        (season.earlier(SEA_LAG).sunlight(), season.earlier(LAND_LAG).sunlight());
    let sea = Grid::from_fn(GRID, |cell| {
        let (row, latitude) = (cell / GRID.width, latitude(cell).abs());
        let current = SUBTROPICAL_CURRENT * hump(latitude - 23.0, 30.0)
            - SUBPOLAR_CURRENT * hump(latitude - 62.0, 30.0);
        let mean = SEA_MEAN
            + offset
            + SEA_GAIN * (yearly[row] - MEAN_SUNLIGHT)
            + current * geography.facing[cell];
        let swing = SEA_SWING * (sea_light[row] - yearly[row]);
        // Pack ice that lasts reflects the summer sun.
        mean + swing - swing.max(0.0) * smoothstep(FREEZING, FREEZING - 5.5, mean)
    });
    let mixed = Grid::from_fn(GRID, |cell| {
        let (row, height) = (cell / GRID.width, geography.height[cell]);
        let mean = LAND_MEAN
            + offset
            + LAND_GAIN * (yearly[row] - MEAN_SUNLIGHT)
            + DESERT_HEAT * hump(latitude(cell).abs() - 27.0, 26.0)
            + PLATEAU_HEAT * height;
        let ice_sheet = smoothstep(-6.0, 6.0, LAPSE_RATE * 1000.0 * height - mean - ICE_SHEET_COLD);
        let swing = LAND_SWING * (land_light[row] - yearly[row]);
        let land = mean + swing - ICE_SHEET_REFLECTION * ice_sheet * swing.max(0.0);
        lerp(sea[cell] + ICE_CHILL * (sea[cell] - FREEZING).min(0.0), land, geography.land[cell])
    });
    Surface { sea_ice: sea.map(|celsius| smoothstep(1.5, -1.5, celsius - FREEZING)), sea, mixed }
}

pub fn air(geography: &Geography, surface: &Surface, wind: &Grid<Vec2>) -> Transport {
    carry(
        wind,
        |_| MIXING,
        |cell| {
            let contact = lerp(SEA_CONTACT, LAND_CONTACT, geography.land[cell]);
            Exchange { gain: contact * surface.mixed[cell], loss: contact }
        },
    )
}
