//! Rivers and lakes in the local terrain. Lengths along the ground are in samples of full detail,
//! and heights in metres.

mod courses;
mod lakes;
mod nearby;
mod valleys;

use glam::{IVec2, Vec2};

pub use courses::Station;
pub use lakes::{LAKE_SHORE, LAKE_SQUARE, shape_basins};
pub use valleys::{cut_beds, cut_valleys};

use super::heights::Window;
use super::{CELL_SAMPLES, Terrain};
use crate::math::grid::Grid;
use crate::stages::drainage::{Drainage, Water};

const NO_REACH: u32 = u32::MAX;

pub struct Waters {
    kinds: Grid<Water>,
    /// The height of each lake corner's surface.
    surface: Grid<f32>,
    /// The stretch of river that starts at each corner, as a place in `reaches`.
    reach_from: Grid<u32>,
    reaches: Vec<Vec<Station>>,
}

impl Waters {
    /// Lakes only. Rivers are laid afterwards, because they have to know where the shores are.
    pub fn with_lakes(drainage: &Drainage) -> Self {
        let reach_from = Grid::filled(drainage.water.shape, NO_REACH);
        Self {
            kinds: drainage.water.clone(),
            surface: drainage.surface.clone(),
            reach_from,
            reaches: Vec::new(),
        }
    }

    pub fn with_rivers(drainage: &Drainage, riverless: &Terrain) -> Self {
        let mut waters = Self::with_lakes(drainage);
        for (corner, stations) in courses::lay(drainage, riverless) {
            waters.reach_from[corner] = waters.reaches.len() as u32;
            waters.reaches.push(stations);
        }
        waters
    }

    /// The stretch of river from a corner to the next; empty if there is none.
    pub fn reach(&self, corner: IVec2) -> &[Station] {
        let reach = self
            .reach_from
            .shape
            .index(corner)
            .and_then(|index| self.reaches.get(self.reach_from[index] as usize));
        reach.map_or(&[], Vec::as_slice)
    }

    /// Each reach that may touch the cells from `first` to `last`, with its corner. Any two areas
    /// list the reaches that they share in the same order, which keeps sums over them identical.
    pub fn reaches_near(
        &self,
        first: IVec2,
        last: IVec2,
    ) -> impl Iterator<Item = (IVec2, &[Station])> {
        let corners = (first.y - 1..=last.y + 2)
            .flat_map(move |y| (first.x - 1..=last.x + 2).map(move |x| IVec2::new(x, y)));
        corners.map(|corner| (corner, self.reach(corner))).filter(|(_, reach)| !reach.is_empty())
    }

    /// The surface of the lake or the river whose area a place is in, whether or not the ground
    /// there rises above it.
    pub fn level_at(&self, cell: IVec2, within: Vec2) -> Option<f32> {
        let lake = self
            .lake_in(cell)
            .filter(|lake| lake.presence(within) > LAKE_SHORE)
            .map(|lake| lake.level);
        lake.or_else(|| {
            let pairs = self.reaches_near(cell, cell).flat_map(|(corner, reach)| {
                let place = within + ((cell - corner) * CELL_SAMPLES).as_vec2();
                reach.windows(2).map(move |pair| pair[0].nearest_toward(&pair[1], place))
            });
            let (gap, nearest) = pairs.min_by(|a, b| a.0.total_cmp(&b.0))?;
            (gap < Station::OVERLAP).then_some(nearest.level)
        })
    }
}

/// The first and the last cell that a window touches.
fn cells_of(window: Window, lod: u32) -> (IVec2, IVec2) {
    let cell = |sample: IVec2| (sample << lod).div_euclid(IVec2::splat(CELL_SAMPLES));
    (cell(window.first), cell(window.first + window.size - 1))
}
