use glam::{IVec2, Vec2};

use super::climate::{Climate, MONTHS, Monthly, Season, Site, Year, highest};
use crate::Settings;
use crate::math::curve::{lerp, smoothstep};
use crate::math::grid::{Grid, bilinear};

/// From this cover of ice on, no ship can pass.
pub const FROZEN: f32 = 0.5;
/// The sea stays open this close to the equator, so that the coldest planet can still be sailed.
const OPEN_LATITUDE: f32 = 14.0;

/// The usual weather of a place in one month.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Weather {
    /// The mean, in °C.
    pub temperature: f32,
    /// Millimetres in the month.
    pub precipitation: f32,
    /// Metres a second, eastward and southward.
    pub wind: [f32; 2],
    /// The share of any sea there that is frozen.
    pub sea_ice: f32,
}

/// The climate, in the map's own corners and heights.
pub struct LocalClimate {
    pub climate: Climate,
    /// Real metres above the sea.
    pub land: Grid<f32>,
    pub height_scale: f32,
    axial_tilt: f32,
}

impl LocalClimate {
    pub fn simulate(elevation: &Grid<f32>, settings: &Settings) -> Self {
        let real_heights = elevation.map(|height| height / settings.height_scale);
        let land = real_heights.map(|height| height.max(0.0));
        Self::new(Climate::simulate(&real_heights, settings), land, settings)
    }

    pub fn new(climate: Climate, land: Grid<f32>, settings: &Settings) -> Self {
        Self { climate, land, height_scale: settings.height_scale, axial_tilt: settings.axial_tilt }
    }

    /// `place` counts corners, and `height` is in game metres.
    pub fn year_at(&self, place: Vec2, height: f32) -> Year {
        self.year_on(place, height, bilinear(place, |corner| self.land.gradient(corner)))
    }

    #[inline(always)]
    pub fn year_at_corner(&self, corner: IVec2, height: f32) -> Year {
        self.year_on(corner.as_vec2(), height, self.land.gradient(corner))
    }

    #[inline(always)]
    fn year_on(&self, place: Vec2, height: f32, gradient: Vec2) -> Year {
        self.climate.year_at(Site {
            share: (place + 0.5) / self.land.shape.size(),
            height: height.max(0.0) / self.height_scale,
            slope: gradient / 1000.0 * self.land.shape.size() / Vec2::new(360.0, 180.0),
        })
    }

    /// `month` is 0 in the middle of January, and wraps.
    pub fn weather_at(&self, place: Vec2, height: f32, month: f32) -> Weather {
        let (year, month) = (self.year_at(place, height), month.rem_euclid(MONTHS as f32));
        let at = |values: &Monthly| {
            lerp(
                values[month as usize % MONTHS],
                values[(month as usize + 1) % MONTHS],
                month.fract(),
            )
        };
        Weather {
            temperature: at(&year.temperature),
            precipitation: at(&year.rain),
            wind: [at(&year.wind_x), at(&year.wind_z)],
            sea_ice: at(&year.sea_ice),
        }
    }

    /// Degrees north. `month` is 0 in the middle of January.
    pub fn sun_declination(&self, month: f32) -> f32 {
        Season { month, tilt: self.axial_tilt }.declination()
    }

    /// The cover of sea ice at its greatest. The polar rows are always frozen.
    pub fn winter_ice(&self) -> Grid<f32> {
        let shape = self.land.shape;
        Grid::from_places(shape, |place: IVec2| {
            if place.y == 0 || place.y == shape.height as i32 - 1 {
                return 1.0;
            }
            let may_freeze = smoothstep(
                OPEN_LATITUDE,
                OPEN_LATITUDE + 8.0,
                shape.latitude(place.y as f32).abs(),
            );
            if may_freeze == 0.0 {
                return 0.0;
            }
            may_freeze * highest(self.climate.sea_ice_at((place.as_vec2() + 0.5) / shape.size()))
        })
    }
}
