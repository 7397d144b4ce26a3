//! Which samples have to be sea or land. One rule gives all of it: a sample takes the nature of
//! the corners around it if they agree.
//!
//! ```text
//!   S ~~~~~~~~ S ~~~~~~~~ S ~ . . . . L      ~  deep water, half a channel beyond
//!   ~~~~~~~~~~~~~ . . . . . . . . . . #         sea corners, edges and cells
//!   ~~~~~~~~~~~~~ . . . . . . . . . . #      #  land: its corners, edges and cells
//!   S ~~~~~~~~ S ~ . . .  L ######### L      .  free to be either
//! ```

use super::{CELL_SAMPLES, Terrain};
use crate::math::grid::{CELL_CORNERS, Grid};

pub const SEA: i32 = -1;
pub const LAND: i32 = 1;
const LAND_BITS: u8 = 4;

/// For each corner, a bit each for whether it, its east edge, its south edge and its cell are all
/// sea, and then four more for whether they are all land.
pub fn agreements(elevation: &Grid<f32>) -> Grid<u8> {
    Grid::from_places(elevation.shape, |place| {
        let bits = |sea: bool| {
            let [own, east, south, far] =
                CELL_CORNERS.map(|corner| u8::from((elevation.at(place + corner) < 0.0) == sea));
            own * (1 | east << 1 | south << 2 | (east & south & far) << 3)
        };
        bits(true) | bits(false) << LAND_BITS
    })
}

/// Along one axis, the first corner that has a say about a sample, and whether the next has one too.
#[derive(Clone, Copy, PartialEq)]
struct Say {
    corner: i32,
    with_next: u8,
}

/// Who decides about sea, and who about land. `sample` counts steps of full detail.
fn says(terrain: &Terrain, sample: i32) -> [Say; 2] {
    [terrain.channel_reach, 0].map(|reach| Say {
        corner: (sample + reach).div_euclid(CELL_SAMPLES),
        with_next: u8::from((sample + reach).rem_euclid(CELL_SAMPLES) > 2 * reach),
    })
}

/// The zones of a row of samples, worked out again only when a row has other corners than the last.
pub struct RowZones {
    columns: Vec<[Say; 2]>,
    row: Option<[Say; 2]>,
    zones: Vec<i32>,
}

impl RowZones {
    /// `columns` are on the first lap.
    pub fn new(terrain: &Terrain, columns: &[i32]) -> Self {
        let width = terrain.elevation.shape.width as i32;
        let wrap = |say: Say| if say.corner == width { Say { corner: 0, ..say } } else { say };
        let says = |&column| {
            let [sea, land] = says(terrain, column);
            [wrap(sea), land]
        };
        Self {
            columns: columns.iter().map(says).collect(),
            row: None,
            zones: vec![0; columns.len()],
        }
    }

    /// [`SEA`], [`LAND`] or 0 for each column.
    pub fn of_row(&mut self, terrain: &Terrain, row: i32) -> &[i32] {
        let row = says(terrain, row);
        if self.row.replace(row) != Some(row) {
            let table = &terrain.agreements;
            let [sea, land] = row
                .map(|say| table.row(say.corner.clamp(0, table.shape.height as i32 - 1) as usize));
            for (zone, column) in self.zones.iter_mut().zip(&self.columns) {
                let bit = |bits: u8, x: Say, y: Say| {
                    i32::from(bits >> (x.with_next | y.with_next << 1) & 1)
                };
                *zone = SEA * bit(sea[column[0].corner as usize], column[0], row[0])
                    + LAND * bit(land[column[1].corner as usize] >> LAND_BITS, column[1], row[1]);
            }
        }
        &self.zones
    }
}
