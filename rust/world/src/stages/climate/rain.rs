//! Water evaporates from the sea, travels with the wind, and falls where air rises.

use glam::{IVec2, Vec2};

use super::geography::Geography;
use super::transport::{Exchange, Transport, carry};
use super::wind::Circulation;
use super::{GRID, LAPSE_RATE, highest, latitude};
use crate::math::curve::{hump, smoothstep};
use crate::math::grid::Grid;

/// Air holds this share more water for each °C.
const CAPACITY_PER_DEGREE: f32 = 0.0425; // fitted
/// Millimetres a month for a unit of water falling out at 1 m/s.
const MILLIMETRES: f32 = 1300.0; // fitted
const EVAPORATION: f32 = 0.256; // fitted
/// The share of rain on land that goes back into the air.
const RECYCLING: f32 = 0.682; // fitted
/// Melted snow keeps the ground of cold latitudes wet, so it evaporates too.
const THAW_EVAPORATION: f32 = 0.089; // fitted
const THAW_REACH: f32 = 20.1; // fitted
/// So do the forests of the equator, whose roots reach the last rainy season's water.
const FOREST_EVAPORATION: f32 = 0.174; // fitted
const FOREST_REACH: f32 = 13.5; // fitted
/// Mixing by eddies in m/s: everywhere, and more in the storm tracks.
const MIXING: f32 = 0.0716; // fitted
const STORM_MIXING: f32 = 0.0639; // fitted

// How fast water falls out, in m/s: in calm air, where the trades meet, and in the storm tracks.
const CALM_FALLOUT: f32 = 0.223; // fitted
const TROPICAL_FALLOUT: f32 = 1.81; // fitted
const TROPICAL_REACH: f32 = 15.8; // fitted
const STORM_FALLOUT: f32 = 0.481; // fitted
const STORM_LATITUDE: f32 = 47.1; // fitted
const STORM_REACH: f32 = 30.8; // fitted

// Each of these multiplies the fallout by e for each unit of its cause.
/// In the subtropics, air rises on east coasts and sinks on west coasts.
const EAST_COAST_LIFT: f32 = 0.94; // fitted
const HEAT_LOW_LIFT: f32 = 0.0115; // fitted
/// For each m/s of wind that gathers in a cell.
const CONVERGENCE_LIFT: f32 = 0.146; // fitted
/// For each m/s of wind toward the pole, which is moist and rises.
const POLEWARD_LIFT: f32 = 0.2; // fitted
const HEIGHT_LIFT: f32 = 0.0262; // fitted
/// For each m/s of wind down a slope of 1 km a cell.
const LEE_DRYING: f32 = 0.316; // fitted
/// For each kilometre by which the ground upwind rises above a place.
const SHADOW_DRYING: f32 = 0.8;
/// Cells upwind from which a barrier casts its shadow.
pub const SHADOW_CELLS: [f32; 3] = [1.0, 2.0, 3.0];

/// Fallout that each m/s of wind up such a slope adds.
const SLOPE_FALLOUT: f32 = 0.12;
/// The power of relative humidity by which rain survives its fall.
const DRY_AIR_LOSS: f32 = 0.774; // fitted

/// How fast water falls out of the air, in m/s.
pub fn fallout(geography: &Geography, circulation: &Circulation) -> Grid<f32> {
    Grid::from_fn(GRID, |cell| fallout_at(geography, circulation, cell))
}

/// The water in the air. `sea` and `air` are their temperatures.
pub fn vapour(
    geography: &Geography,
    wind: &Grid<Vec2>,
    fallout: &Grid<f32>,
    sea: &Grid<f32>,
    air: &Grid<f32>,
) -> Transport {
    let mixing = |latitude: f32| MIXING + STORM_MIXING * hump(latitude.abs() - 48.0, 36.0);
    carry(wind, mixing, |cell| {
        let land = geography.land[cell];
        let evaporation = EVAPORATION * (1.0 - land);
        let over_sea = if land < 1.0 { evaporation * capacity(sea[cell]) } else { 0.0 };
        let gain =
            over_sea + if land > 0.0 { over_land(land, latitude(cell), air[cell]) } else { 0.0 };
        Exchange { gain, loss: evaporation + fallout[cell] * (1.0 - RECYCLING * land) }
    })
}

fn over_land(share: f32, latitude: f32, celsius: f32) -> f32 {
    let wet_ground = THAW_EVAPORATION * hump(latitude.abs() - 62.0, THAW_REACH)
        + FOREST_EVAPORATION * hump(latitude, FOREST_REACH);
    share * wet_ground * capacity(celsius) * smoothstep(-5.0, 10.0, celsius)
}

/// Millimetres in the month.
pub fn fall(
    geography: &Geography,
    fallout: &Grid<f32>,
    water: &Grid<f32>,
    air: &Grid<f32>,
) -> Grid<f32> {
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

fn fallout_at(geography: &Geography, circulation: &Circulation, cell: usize) -> f32 {
    let (place, wind, belt) =
        (GRID.place(cell), &circulation.wind, circulation.belt_latitude[cell].abs());
    let belts = CALM_FALLOUT
        + TROPICAL_FALLOUT * hump(belt, TROPICAL_REACH)
        + STORM_FALLOUT * hump(belt - STORM_LATITUDE, STORM_REACH);

    let across = |step| (wind.at(place - step) - wind.at(place + step)) / 2.0;
    let convergence = across(IVec2::X).x + across(IVec2::Y).y;
    let climb = wind[cell].dot(geography.height.gradient(place));
    let shadow = if geography.is_open_sea[cell] {
        0.0
    } else {
        barrier(&geography.height, place, wind[cell])
    };
    let lift = EAST_COAST_LIFT * geography.facing[cell] * hump(belt - 22.0, 34.0)
        + HEAT_LOW_LIFT * circulation.heat_low[cell]
        + CONVERGENCE_LIFT * convergence
        - POLEWARD_LIFT * wind[cell].y * (latitude(cell) / 15.0).clamp(-1.0, 1.0)
        + HEIGHT_LIFT * geography.height[cell]
        + LEE_DRYING * climb.min(0.0)
        - SHADOW_DRYING * shadow;
    belts * libm::expf(lift.clamp(-4.0, 2.5)) + SLOPE_FALLOUT * climb.max(0.0)
}

/// Kilometres by which the highest ground upwind rises above a place. A weak wind casts less shadow.
fn barrier(height: &Grid<f32>, place: IVec2, wind: Vec2) -> f32 {
    let downwind = (wind / 3.0).clamp_length_max(1.0);
    let upwind =
        SHADOW_CELLS.iter().map(|cells| height.between(place.as_vec2() - downwind * cells));
    (highest(upwind) - height.at(place)).max(0.0)
}
