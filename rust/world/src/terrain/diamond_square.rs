//! Diamond-square (Fournier, Fussell and Carpenter 1982), one level of detail from the one above.
//!
//! ```text
//!   o   e   o      o  kept from the coarser level
//!   e   c   e      c  made first, from the two diagonals through it
//!   o   e   o      e  made next, from the row and the column through it
//! ```
//!
//! A sample depends only on its position and on coarser samples, so any window at any level agrees
//! with every other, and costs only itself and a rim.

use super::Terrain;
use super::heights::{Heights, Window, columns};
use super::midpoint::{Line, Rule, fill_row};
use super::zones::RowZones;
use crate::math::lanes::padded;

/// Coarse samples that a level needs beyond its window: an edge sample looks one and a half steps
/// to a centre, which looks as far again.
const RIM: i32 = 3;

/// The heights of `window` at level `lod`, given a way to get any window of the level above.
pub fn refine(
    terrain: &Terrain,
    window: Window,
    lod: u32,
    coarser: impl FnOnce(Window) -> Heights,
) -> Heights {
    let (first, last) = (window.first >> 1, (window.first + window.size - 1) >> 1);
    let inner = Window { first, size: last - first + 1 };
    let coarse = coarser(Window { first: first - RIM, size: inner.size + 2 * RIM + 1 });
    subdivide(terrain, &coarse, inner, lod).cropped(window.first & 1, window.size)
}

/// Makes four samples of each coarse one in `inner`, which lies `RIM` inside `coarse`.
fn subdivide(terrain: &Terrain, coarse: &Heights, inner: Window, lod: u32) -> Heights {
    let (width, height, rim) = (inner.size.x as usize, inner.size.y as usize, RIM as usize);
    let rule = |diagonal| Rule::new(terrain, lod, diagonal);

    // Centres run from two before the window to one past it.
    let mut centres = Heights::zeroed(inner.size + 3);
    let mut maker = RowMaker::new(terrain, rule(true), lod, 2 * (inner.first.x - 2) + 1, width + 3);
    for y in 0..height + 3 {
        let falling = [0, 1, 2, 3].map(|step| coarse.onward(step, y + step));
        let rising = [0, 1, 2, 3].map(|step| coarse.onward(3 - step, y + step));
        maker.fill(
            centres.padded_row_mut(y),
            2 * (inner.first.y + y as i32 - 2) + 1,
            falling,
            rising,
        );
    }

    let mut fine = Heights::zeroed(inner.size * 2);
    let mut edges = vec![0.0; padded(width)];
    let mut eastward = RowMaker::new(terrain, rule(false), lod, 2 * inner.first.x + 1, width);
    let mut southward = RowMaker::new(terrain, rule(false), lod, 2 * inner.first.x, width);
    for y in 0..height {
        let row = 2 * (inner.first.y + y as i32);

        let along = [0, 1, 2, 3].map(|step| coarse.onward(rim - 1 + step, y + rim));
        let across = [0, 1, 2, 3].map(|step| centres.onward(2, y + step));
        eastward.fill(&mut edges, row, along, across);
        interleave(fine.row_mut(2 * y), coarse.onward(rim, y + rim), &edges);

        let along = [0, 1, 2, 3].map(|step| coarse.onward(rim, y + rim - 1 + step));
        let across = [0, 1, 2, 3].map(|step| centres.onward(step, y + 2));
        southward.fill(&mut edges, row + 1, along, across);
        interleave(fine.row_mut(2 * y + 1), &edges, centres.onward(2, y + 2));
    }
    fine
}

fn interleave(row: &mut [f32], even: &[f32], odd: &[f32]) {
    for ((pair, &even), &odd) in row.as_chunks_mut().0.iter_mut().zip(even).zip(odd) {
        *pair = [even, odd];
    }
}

/// Makes rows of every second sample of one level.
struct RowMaker<'a> {
    terrain: &'a Terrain,
    rule: Rule,
    lod: u32,
    /// In steps of full detail, on the first lap.
    columns: Vec<i32>,
    zones: RowZones,
}

impl<'a> RowMaker<'a> {
    fn new(terrain: &'a Terrain, rule: Rule, lod: u32, first_column: i32, count: usize) -> Self {
        let columns = columns(first_column << lod, 2 << lod, count, terrain.lap_samples());
        Self { terrain, rule, lod, zones: RowZones::new(terrain, &columns), columns }
    }

    fn fill(&mut self, samples: &mut [f32], row: i32, first: Line, second: Line) {
        let row = row << self.lod;
        let row_hash = self.terrain.seed.with(row as u64).bits();
        let zones = self.zones.of_row(self.terrain, row);
        fill_row(self.rule, samples, [first, second], zones, &self.columns, row_hash);
    }
}
