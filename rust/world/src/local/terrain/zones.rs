//! Which samples have to be sea or land. One rule gives all of it: a sample takes the nature of
//! the corners around it if they agree.
//!
//! ```text
//!   S ~~~~~~~~ S ~~~~~~~~ S ~ . . . . L      ~  deep water, half a channel beyond
//!   ~~~~~~~~~~~~~ . . . . . . . . . . #         sea corners, edges and cells
//!   ~~~~~~~~~~~~~ . . . . . . . . . . #      #  land: its corners, edges and cells
//!   S ~~~~~~~~ S ~ . . .  L ######### L      .  free to be either
//! ```

use glam::IVec2;

use super::{CELL_SAMPLES, Terrain};

pub const SEA: i32 = -1;
pub const FREE: i32 = 0;
pub const LAND: i32 = 1;

/// Along one axis, the first and last corner that have a say about a sample.
#[derive(Clone, Copy, PartialEq)]
pub struct Span {
    sea: [i32; 2],
    land: [i32; 2],
}

impl Span {
    /// `sample` counts steps of full detail.
    pub fn at(terrain: &Terrain, sample: i32) -> Self {
        let corners = |reach: i32| {
            [
                (sample + reach).div_euclid(CELL_SAMPLES),
                (sample + CELL_SAMPLES - 1 - reach).div_euclid(CELL_SAMPLES),
            ]
        };
        Self { sea: corners(terrain.channel_reach), land: corners(0) }
    }
}

/// The zones of a row of samples, worked out again only when a row has other corners than the last.
pub struct RowZones {
    /// Runs of columns with the same span, and their lengths.
    runs: Vec<(Span, usize)>,
    row: Option<Span>,
    zones: Vec<i32>,
}

impl RowZones {
    pub fn new(terrain: &Terrain, columns: &[i32]) -> Self {
        let mut runs: Vec<(Span, usize)> = Vec::new();
        for span in columns.iter().map(|&column| Span::at(terrain, column)) {
            match runs.last_mut() {
                Some((last, length)) if *last == span => *length += 1,
                _ => runs.push((span, 1)),
            }
        }
        Self { runs, row: None, zones: Vec::new() }
    }

    pub fn of_row(&mut self, terrain: &Terrain, row: i32) -> &[i32] {
        let row = Span::at(terrain, row);
        if self.row.replace(row) != Some(row) {
            self.zones.clear();
            for &(column, length) in &self.runs {
                self.zones.extend(std::iter::repeat_n(zone(terrain, column, row), length));
            }
        }
        &self.zones
    }
}

fn zone(terrain: &Terrain, column: Span, row: Span) -> i32 {
    let all = |xs: [i32; 2], ys: [i32; 2], sea: bool| {
        xs.iter()
            .all(|&x| ys.iter().all(|&y| (terrain.elevation.at(IVec2::new(x, y)) < 0.0) == sea))
    };
    if all(column.sea, row.sea, true) {
        SEA
    } else if all(column.land, row.land, false) {
        LAND
    } else {
        FREE
    }
}
