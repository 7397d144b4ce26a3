//! Belts of wind that follow the sun, bent by monsoons.

use glam::Vec2;

use super::geography::Geography;
use super::sunlight::Season;
use super::temperature::Surface;
use super::{CELL_DEGREES, GRID, latitude};
use crate::math::curve::{hump, smoothstep, through};
use crate::math::filter::blur;
use crate::math::grid::Grid;

/// Metres a second by degrees from the belts' equator: trades, westerlies and polar easterlies.
const EASTWARD: [(f32, f32); 8] = [
    (0.0, -3.0),
    (14.0, -6.5),
    (23.0, -4.5),
    (31.0, 0.0),
    (40.0, 5.5),
    (50.0, 8.0),
    (68.0, 1.0),
    (80.0, -3.0),
];
const POLEWARD: [(f32, f32); 7] =
    [(0.0, 0.0), (6.0, -2.5), (18.0, -2.8), (31.0, 0.0), (47.0, 1.6), (65.0, 0.0), (80.0, -1.2)];
/// The share of the sun's latitude by which the belts move: over sea, and further over land.
const SEA_SHIFT: f32 = 0.273; // fitted
const LAND_SHIFT: f32 = 0.0486; // fitted
/// Degrees further for each °C of a subtropical heat low.
const MONSOON_PULL: f32 = 2.04; // fitted
/// Metres a second by which trades turn east after crossing the equator.
const MONSOON_WESTERLY: f32 = 2.63; // fitted
/// The belts lean toward the hemisphere whose tropics have more land, by this many degrees at most.
const LAND_PULL: f32 = 2.82; // fitted
const EARTH_TILT: f32 = 23.4;
const SHIFT_LAG: f32 = 1.2;
/// Degrees over which a continent's heat makes one low or high.
const MONSOON_REACH: f32 = 22.8; // fitted
/// Metres a second for each °C a degree: toward warmth, and around it.
const MONSOON_INFLOW: f32 = 2.05; // fitted
const MONSOON_SWIRL: f32 = 6.17; // fitted
/// The °C that a kilometre of plateau adds to a summer low, with the sun at Earth's tropic.
const PLATEAU_DRAW: f32 = 13.2; // fitted

pub struct Circulation {
    /// Metres a second, eastward and southward.
    pub wind: Grid<Vec2>,
    /// Degrees north of where the trade winds meet.
    pub belt_latitude: Grid<f32>,
    /// °C by which a region is warmer than its latitude, and so draws air in.
    pub heat_low: Grid<f32>,
}

pub fn circulate(geography: &Geography, season: Season, surface: &Surface) -> Circulation {
    let sun = season.earlier(SHIFT_LAG).declination();
    let heat_low = heat_low(geography, surface, sun);
    let at = |grid: &Grid<f32>, cell: usize, latitude: f32| {
        grid.row(((90.0 - latitude) / CELL_DEGREES) as usize)[cell % GRID.width]
    };
    let belt_latitude = Grid::from_fn(GRID, |cell| {
        let [north, south] =
            [15.0, -15.0].map(|latitude| at(&geography.regional_land, cell, latitude));
        let summer_low = at(&heat_low, cell, 30f32.copysign(sun)).max(0.0);
        let over_land = LAND_SHIFT * sun * if sun > 0.0 { north } else { south }
            + MONSOON_PULL * summer_low * sun / EARTH_TILT
            + LAND_PULL * (north - south);
        latitude(cell) - SEA_SHIFT * sun - hump(latitude(cell), 60.0) * over_land
    });
    let wind = Grid::from_fn(GRID, |cell| {
        let belt = belt_latitude[cell];
        // Between the equator and where the trades meet, they have crossed over and turn east.
        let has_crossed = smoothstep(
            -4.0,
            6.0,
            (-belt * latitude(cell).signum() + 4.0).min(latitude(cell).abs() - 4.0),
        );
        let shift = smoothstep(4.0, 12.0, (latitude(cell) - belt) * latitude(cell).signum());
        let belts = Vec2::new(
            through(&EASTWARD, belt.abs()) + MONSOON_WESTERLY * has_crossed * shift,
            -through(&POLEWARD, belt.abs()) * belt.signum(),
        );
        let toward_warmth = heat_low.gradient(GRID.place(cell)) / CELL_DEGREES;
        // The planet's spin turns wind to the right in the north, and to the left in the south.
        let spin = (latitude(cell) / 15.0).clamp(-1.0, 1.0);
        belts
            + (MONSOON_INFLOW * toward_warmth + MONSOON_SWIRL * spin * toward_warmth.perp())
                .clamp_length_max(10.0)
    });
    Circulation { wind, belt_latitude, heat_low }
}

fn heat_low(geography: &Geography, surface: &Surface, sun: f32) -> Grid<f32> {
    let warmth = Grid::from_fn(GRID, |cell| {
        let summer = sun / EARTH_TILT * (latitude(cell) / 20.0).clamp(-1.0, 1.0);
        let contrast = surface.mixed[cell] - surface.sea[cell]
            + PLATEAU_DRAW * summer * geography.height[cell];
        contrast * hump(latitude(cell), 110.0)
    });
    let mut warmth = blur(&warmth, MONSOON_REACH / CELL_DEGREES);
    for row in warmth.values.chunks_mut(GRID.width) {
        let mean = row.iter().sum::<f32>() / GRID.width as f32;
        row.iter_mut().for_each(|celsius| *celsius -= mean);
    }
    warmth
}
