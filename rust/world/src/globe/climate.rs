//! The flat map's climate already takes its grid as a whole round planet, so a globe uses it too.

use glam::Vec2;

use super::{GlobeSettings, Tiles};
use crate::math::grid::{Grid, Shape};
use crate::math::sphere::{self, Compass};
use crate::stages::biomes::{Ecology, day_hours};
use crate::stages::climate::{Climate, Site, highest, mean};

/// The heights are handed to the climate on this grid.
const SURVEY: Shape = Shape::new(320, 160);

#[derive(Clone, Copy)]
pub struct TileClimate {
    pub ecology: Ecology,
    /// The year's mean: metres a second, eastward and southward.
    pub wind: Vec2,
    /// The year's greatest cover of sea ice.
    pub ice: f32,
}

pub fn simulate(tiles: &Tiles, heights: &Grid<f32>, settings: &GlobeSettings) -> Grid<TileClimate> {
    let climate = Climate::simulate(&unroll(tiles, heights, SURVEY), &settings.as_flat());
    let rows = 0..SURVEY.height;
    let hours: Vec<_> =
        rows.map(|row| day_hours(SURVEY.latitude(row as f32), settings.axial_tilt)).collect();
    tiles.each(|tile| {
        let share = sphere::share_of(tiles.direction(tile));
        let site =
            Site { share, height: heights[tile].max(0.0), slope: slope(tiles, heights, tile) };
        let year = climate.year_at(site);
        let row = ((share.y * SURVEY.height as f32) as usize).min(SURVEY.height - 1);
        TileClimate {
            ecology: Ecology::of(&year, &hours[row], heights[tile], 1.0),
            wind: Vec2::new(mean(&year.wind_x), mean(&year.wind_z)),
            ice: highest(year.sea_ice),
        }
    })
}

/// On a grid of longitudes and latitudes.
pub fn unroll(tiles: &Tiles, heights: &Grid<f32>, shape: Shape) -> Grid<f32> {
    Grid::from_fn(shape, |index| {
        let blend = tiles.blend(sphere::direction_in(shape, index));
        // A plain blend would let deep water swallow the low land beside it.
        let shares = blend.shares().map(|(tile, share)| (heights[tile], share));
        let land_share: f32 = shares.iter().filter(|it| it.0 >= 0.0).map(|it| it.1).sum();
        let own_side = shares.iter().filter(|it| (it.0 >= 0.0) == (land_share >= 0.5));
        own_side.map(|(height, share)| height * share).sum::<f32>()
            * (2.0 * land_share - 1.0).abs().max(0.01)
    })
}

/// Real kilometres for each degree eastward and southward.
fn slope(tiles: &Tiles, heights: &Grid<f32>, tile: usize) -> Vec2 {
    let (here, around) = (tiles.direction(tile), tiles.neighbours(tile));
    let (compass, count) = (Compass::at(here), around.len() as f32);
    let rises = around.map(|next| {
        let way = compass.flatten(tiles.direction(next) - here) * 1f32.to_degrees();
        way / way.length_squared() * (heights[next].max(0.0) - heights[tile].max(0.0)) / 1000.0
    });
    // Each neighbour shows the slope along one line only.
    rises.sum::<Vec2>() * 2.0 / count
}
