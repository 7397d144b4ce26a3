use super::rain::SHADOW_CELLS;
use super::{CELL_DEGREES, GRID};
use crate::math::filter::{blur, resize};
use crate::math::grid::Grid;

/// Degrees over which a coast's influence reaches inland and out to sea.
const COAST_REACH: f32 = 14.5; // fitted
/// Degrees of longitude that count as one region, for the tropical rain belt.
const REGION_REACH: f32 = 20.9; // fitted

/// What the climate needs to know of land and sea.
pub struct Geography {
    /// The share of each cell that is land.
    pub land: Grid<f32>,
    /// The same over a whole region.
    pub regional_land: Grid<f32>,
    /// Real kilometres above the sea.
    pub height: Grid<f32>,
    /// Whether there is no land within the reach of a rain shadow.
    pub is_open_sea: Grid<bool>,
    /// Toward 1 around a coast that faces east, and toward -1 around one that faces west.
    pub facing: Grid<f32>,
}

impl Geography {
    pub fn survey(real_heights: &Grid<f32>) -> Self {
        let land = resize(&real_heights.map(|height| f32::from(height >= 0.0)), GRID)
            .map(|share| share.clamp(0.0, 1.0));
        let height = resize(&real_heights.map(|metres| metres.max(0.0) / 1000.0), GRID)
            .map(|km| km.clamp(0.0, 10.0));
        Self {
            regional_land: blur(&land, REGION_REACH / CELL_DEGREES),
            facing: blur(&facing(&land), 2.5),
            is_open_sea: blur(&height, SHADOW_CELLS[2] + 2.0).map(|km| km == 0.0),
            land,
            height,
        }
    }
}

/// The land to the west, less the land to the east, each counting less with distance.
fn facing(land: &Grid<f32>) -> Grid<f32> {
    let fading = |cells: i32| libm::expf(-cells as f32 * CELL_DEGREES / COAST_REACH);
    let weights: Vec<_> = (1..GRID.width as i32 / 4)
        .map(|cells| (glam::IVec2::new(cells, 0), fading(cells)))
        .collect();
    let total: f32 = weights.iter().map(|pair| pair.1).sum();
    Grid::from_places(GRID, |place| {
        weights
            .iter()
            .map(|&(way, weight)| weight * (land.at(place - way) - land.at(place + way)))
            .sum::<f32>()
            / total
    })
}
