//! Temperature, wind and rain, month by month. The model works in Earth's units on a coarse grid,
//! and knows nothing but the heights.
//!
//! Constants marked "fitted" were chosen together so that Earth's heightmap gives Earth's Köppen
//! classes; `cargo xtask score-earth` measures how well.

mod geography;
mod rain;
mod sunlight;
mod temperature;
mod transport;
mod wind;

use glam::{Vec2, Vec4};
use rayon::prelude::*;

use crate::Settings;
use crate::math::grid::{CELL_CORNERS, Grid, Shape, split};
use crate::math::lanes;
use geography::Geography;
pub use sunlight::{Season, day_length};
use transport::settle;

pub const MONTHS: usize = 12;
/// One value for each month, from January.
pub type Monthly = [f32; MONTHS];

const GRID: Shape = Shape::new(160, 80);
const CELL_DEGREES: f32 = 360.0 / GRID.width as f32;
/// °C for each real metre of height.
pub const LAPSE_RATE: f32 = 0.0055;
/// Extra rain, as a share, for each m/s of wind up a slope of 1 km a degree.
const LOCAL_UPLIFT: f32 = 0.1;

/// What a finished map keeps of each of [`Year::quantities`], as steps in one unit.
const STEPS_PER_UNIT: [f32; 5] = [32.0, 128.0, 32.0, 32.0, 256.0];

/// The climate of one place.
#[derive(Clone, Copy, Default)]
pub struct Year {
    /// °C.
    pub temperature: Monthly,
    /// Millimetres in each month.
    pub rain: Monthly,
    /// Metres a second, eastward.
    pub wind_x: Monthly,
    /// Metres a second, southward.
    pub wind_z: Monthly,
    /// The share of any sea there that is frozen.
    pub sea_ice: Monthly,
}

impl Year {
    fn quantities(&mut self) -> [&mut Monthly; 5] {
        [
            &mut self.temperature,
            &mut self.rain,
            &mut self.wind_x,
            &mut self.wind_z,
            &mut self.sea_ice,
        ]
    }
}

/// A place as the climate sees it.
#[derive(Clone, Copy)]
pub struct Site {
    /// From 0 to 1 across the map, and down it.
    pub share: Vec2,
    /// Real metres above the sea.
    pub height: f32,
    /// Real kilometres for each degree eastward and southward.
    pub slope: Vec2,
}

/// Years at sea level, all over the planet.
pub struct Climate(Grid<Year>);

impl Climate {
    pub fn simulate(real_heights: &Grid<f32>, settings: &Settings) -> Self {
        let geography = Geography::survey(real_heights);
        let season = |month| Season { month: month as f32, tilt: settings.axial_tilt };
        let yearly_light = season(0).yearly_sunlight();
        let surfaces = monthly(|it| {
            temperature::surface(&geography, season(it), &yearly_light, settings.temperature_offset)
        });
        let winds = monthly(|it| wind::circulate(&geography, season(it), &surfaces[it]));
        let air =
            settle(&monthly(|it| temperature::air(&geography, &surfaces[it], &winds[it].wind)));
        let fallout = monthly(|it| rain::fallout(&geography, &winds[it]));
        let water = settle(&monthly(|it| {
            rain::vapour(&geography, &winds[it].wind, &fallout[it], &surfaces[it].sea, &air[it])
        }));
        let rain = monthly(|it| rain::fall(&geography, &fallout[it], &water[it], &air[it]));
        Self(Grid::from_fn(GRID, |cell| Year {
            temperature: std::array::from_fn(|month| air[month][cell]),
            rain: std::array::from_fn(|month| rain[month][cell] * settings.rainfall),
            wind_x: std::array::from_fn(|month| winds[month].wind[cell].x),
            wind_z: std::array::from_fn(|month| winds[month].wind[cell].y),
            sea_ice: std::array::from_fn(|month| surfaces[month].sea_ice[cell]),
        }))
    }

    /// Rounded, by quantity, then month, then cell.
    pub fn to_steps(&self) -> Vec<i32> {
        let mut years = self.0.values.clone();
        let step = |(quantity, month, cell): (usize, usize, usize)| {
            nearest_step(years[cell].quantities()[quantity][month], STEPS_PER_UNIT[quantity])
        };
        order_of_steps().map(step).collect()
    }

    /// `None` unless there are as many as [`Climate::to_steps`] gives.
    pub fn from_steps(steps: &[i32]) -> Option<Self> {
        let mut years = Grid::filled(GRID, Year::default());
        for ((quantity, month, cell), &step) in order_of_steps().zip(steps) {
            years[cell].quantities()[quantity][month] = step as f32 / STEPS_PER_UNIT[quantity];
        }
        (steps.len() == STEPS_PER_UNIT.len() * MONTHS * GRID.len()).then_some(Self(years))
    }

    /// To what a world file holds, so that a loaded map answers exactly as the saved one did.
    pub fn round(&mut self) {
        self.0.values.par_iter_mut().for_each(|year| {
            for (values, steps) in year.quantities().into_iter().zip(STEPS_PER_UNIT) {
                *values = values.map(|value| nearest_step(value, steps) as f32 / steps);
            }
        });
    }

    /// The sea ice of [`Climate::year_at`].
    #[inline]
    pub fn sea_ice_at(&self, share: Vec2) -> Monthly {
        self.blend_at(share)(|year| &year.sea_ice)
    }

    #[inline(always)]
    fn blend_at(&self, share: Vec2) -> impl Fn(fn(&Year) -> &Monthly) -> Monthly {
        let (cell, within) = split(share * GRID.size() - 0.5);
        let [a, b, c, d] = CELL_CORNERS.map(|corner| &self.0[GRID.clamped_index(cell + corner)]);
        #[inline(always)]
        move |of| {
            let (a, b, c, d) = (of(a), of(b), of(c), of(d));
            let mix = |from: Vec4, to: Vec4, share: f32| from + (to - from) * share;
            let mut year = [0.0; MONTHS];
            for first in [0, 4, 8] {
                let four = |months: &Monthly| Vec4::from_slice(&months[first..]);
                let (north, south) =
                    (mix(four(a), four(b), within.x), mix(four(c), four(d), within.x));
                mix(north, south, within.y).write_to_slice(&mut year[first..]);
            }
            year
        }
    }

    /// Interpolates between cells, and adds what the site's own height and slope do.
    #[inline(always)]
    pub fn year_at(&self, site: Site) -> Year {
        let blend = self.blend_at(site.share);
        let (wind_x, wind_z, rain) =
            (blend(|year| &year.wind_x), blend(|year| &year.wind_z), blend(|year| &year.rain));
        let uplift = |month: usize| {
            LOCAL_UPLIFT * (wind_x[month] * site.slope.x + wind_z[month] * site.slope.y)
        };
        Year {
            temperature: blend(|year| &year.temperature)
                .map(|celsius| celsius - LAPSE_RATE * site.height),
            rain: std::array::from_fn(|month| rain[month] * (1.0 + uplift(month).clamp(-0.7, 1.2))),
            wind_x,
            wind_z,
            sea_ice: blend(|year| &year.sea_ice),
        }
    }
}

fn monthly<T: Send>(of_month: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    (0..MONTHS).into_par_iter().map(of_month).collect()
}

fn nearest_step(value: f32, steps_per_unit: f32) -> i32 {
    (value * steps_per_unit + 0.5f32.copysign(value)) as i32
}

fn order_of_steps() -> impl Iterator<Item = (usize, usize, usize)> {
    let planes = 0..STEPS_PER_UNIT.len() * MONTHS;
    planes.flat_map(|plane| (0..GRID.len()).map(move |cell| (plane / MONTHS, plane % MONTHS, cell)))
}

pub fn total(values: &Monthly) -> f32 {
    values.iter().sum()
}

pub fn mean(values: &Monthly) -> f32 {
    total(values) / MONTHS as f32
}

pub fn lowest(values: impl IntoIterator<Item = f32>) -> f32 {
    values.into_iter().fold(f32::INFINITY, lanes::min)
}

pub fn highest(values: impl IntoIterator<Item = f32>) -> f32 {
    values.into_iter().fold(f32::NEG_INFINITY, lanes::max)
}

#[inline]
fn latitude(cell: usize) -> f32 {
    GRID.latitude((cell / GRID.width) as f32)
}
