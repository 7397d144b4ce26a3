//! Water evaporates from the sea, travels with the wind, and falls where air rises.

use super::geography::Geography;
use super::transport::{Exchange, settle};
use super::wind::Circulation;
use super::{GRID, LAPSE_RATE, latitude};
use crate::math::curve::{hump, smoothstep};
use crate::math::grid::Grid;

/// Air holds this share more water for each °C.
const CAPACITY_PER_DEGREE: f32 = 0.04; // fitted
/// Millimetres a month for a unit of water falling out at 1 m/s.
const MILLIMETRES: f32 = 944.0; // fitted
const EVAPORATION: f32 = 0.266; // fitted
/// The share of rain on land that goes back into the air.
const RECYCLING: f32 = 0.702; // fitted
/// Melted snow keeps the ground of cold latitudes wet, so it evaporates too.
const THAW_EVAPORATION: f32 = 0.088; // fitted
const THAW_REACH: f32 = 24.4; // fitted
/// So do the forests of the equator, whose roots reach the last rainy season's water.
const FOREST_EVAPORATION: f32 = 0.145; // fitted
const FOREST_REACH: f32 = 13.3; // fitted
/// Mixing by eddies in m/s: everywhere, and more in the storm tracks.
const MIXING: f32 = 0.0853; // fitted
const STORM_MIXING: f32 = 0.0921; // fitted

// How fast water falls out, in m/s: in calm air, where the trades meet, and in the storm tracks.
const CALM_FALLOUT: f32 = 0.25; // fitted
const TROPICAL_FALLOUT: f32 = 2.37; // fitted
const TROPICAL_REACH: f32 = 17.4; // fitted
const STORM_FALLOUT: f32 = 0.316; // fitted
const STORM_LATITUDE: f32 = 49.9; // fitted
const STORM_REACH: f32 = 38.6; // fitted

// Each of these multiplies the fallout by e for each unit of its cause.
/// In the subtropics, air rises on east coasts and sinks on west coasts.
const EAST_COAST_LIFT: f32 = 1.04; // fitted
const HEAT_LOW_LIFT: f32 = 0.0177; // fitted
/// For each m/s of wind that gathers in a cell.
const CONVERGENCE_LIFT: f32 = 0.161; // fitted
/// For each m/s of wind toward the pole, which is moist and rises.
const POLEWARD_LIFT: f32 = 0.303; // fitted
const HEIGHT_LIFT: f32 = 0.0437; // fitted
/// For each m/s of wind down a slope of 1 km a cell.
const LEE_DRYING: f32 = 0.376; // fitted

/// Fallout that each m/s of wind up such a slope adds.
const SLOPE_FALLOUT: f32 = 0.0158; // fitted
/// The power of relative humidity by which rain survives its fall.
const DRY_AIR_LOSS: f32 = 0.531; // fitted

/// Millimetres in the month.
pub fn fall(
    geography: &Geography,
    circulation: &Circulation,
    sea: &Grid<f32>,
    air: &Grid<f32>,
) -> Grid<f32> {
    let fallout = Grid::from_fn(GRID, |cell| fallout(geography, circulation, cell));
    let mixing = |latitude: f32| MIXING + STORM_MIXING * hump(latitude.abs() - 48.0, 36.0);
    let water = settle(&circulation.wind, mixing, |cell| {
        let land = geography.land[cell];
        let evaporation = EVAPORATION * (1.0 - land);
        let wet_ground = THAW_EVAPORATION * hump(latitude(cell).abs() - 62.0, THAW_REACH)
            + FOREST_EVAPORATION * hump(latitude(cell), FOREST_REACH);
        let gain = evaporation * capacity(sea[cell])
            + land * wet_ground * capacity(air[cell]) * smoothstep(-5.0, 10.0, air[cell]);
        Exchange { gain, loss: evaporation + fallout[cell] * (1.0 - RECYCLING * land) }
    });
    Grid::from_fn(GRID, |cell| {
        let humidity =
            water[cell] / capacity(air[cell] - LAPSE_RATE * 1000.0 * geography.height[cell]);
        MILLIMETRES
            * fallout[cell]
            * water[cell]
            * libm::powf(humidity.clamp(1e-6, 1.0), DRY_AIR_LOSS)
            / humidity.max(1.0).sqrt()
    })
}

/// 1 for saturated air at 25 °C.
fn capacity(celsius: f32) -> f32 {
    libm::expf(CAPACITY_PER_DEGREE * (celsius - 25.0))
}

fn fallout(geography: &Geography, circulation: &Circulation, cell: usize) -> f32 {
    let (place, wind, belt) =
        (GRID.place(cell), &circulation.wind, circulation.belt_latitude[cell].abs());
    let belts = CALM_FALLOUT
        + TROPICAL_FALLOUT * hump(belt, TROPICAL_REACH)
        + STORM_FALLOUT * hump(belt - STORM_LATITUDE, STORM_REACH);

    let across = |step| (wind.at(place - step) - wind.at(place + step)) / 2.0;
    let convergence = across(glam::IVec2::X).x + across(glam::IVec2::Y).y;
    let climb = wind[cell].dot(geography.height.gradient(place));
    let lift = EAST_COAST_LIFT * geography.facing[cell] * hump(belt - 22.0, 34.0)
        + HEAT_LOW_LIFT * circulation.heat_low[cell]
        + CONVERGENCE_LIFT * convergence
        - POLEWARD_LIFT * wind[cell].y * (latitude(cell) / 15.0).clamp(-1.0, 1.0)
        + HEIGHT_LIFT * geography.height[cell]
        + LEE_DRYING * climb.min(0.0);
    belts * libm::expf(lift.clamp(-4.0, 2.5)) + SLOPE_FALLOUT * climb.max(0.0)
}
