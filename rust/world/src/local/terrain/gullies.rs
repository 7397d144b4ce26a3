//! Spurs and gullies that run down slopes, as if water had cut them.
//!
//! Each octave is a patchwork of stripes along the fall line (phasor noise, Tricard et al. 2019).
//! Its flanks tilt the fall line for the next, so that gullies branch: an idea of Clay John's and
//! Felix Westin's. The result scales heights, so it never moves a coast, and depends on position
//! alone, so it is the same at every level of detail.

use glam::{IVec2, Vec2, Vec4};
use multiversion::multiversion;

use super::CELL_SAMPLES;
use super::heights::{Heights, Window};
use crate::math::curve::through;
use crate::math::filter::blur;
use crate::math::grid::{Grid, SIDES};
use crate::math::lanes::{heads, max, min, rough_sine, scramble, unit};
use crate::math::random::Seed;

/// For each octave: its patches' side as a power of two of full-detail samples, how far they are
/// shifted off the cells, and its share of the depth.
const OCTAVES: [(i32, i32, f32); 4] = [(7, 45, 0.53), (6, 13, 0.27), (5, 23, 0.135), (4, 5, 0.065)];
const STRIPES_PER_PATCH: f32 = 0.85;
/// From spur to mean, as a share of a cell's side, by the slope of the land around.
const DEPTH_BY_SLOPE: [(f32, f32); 5] =
    [(0.0, 0.0), (0.02, 0.006), (0.06, 0.04), (0.15, 0.105), (0.4, 0.17)];
/// The most that a height changes, as a share of itself.
const MAX_CHANGE: f32 = 0.42;

pub struct Gullies {
    seed: u32,
    /// For each corner: the fall line (x, y), which is shorter where it is uncertain; 1 on a summit
    /// to -1 in a hollow (z); and the depth as a share of the height (w).
    guides: Grid<Vec4>,
}

impl Gullies {
    pub fn new(seed: Seed, elevation: &Grid<f32>, cell_size: f32) -> Self {
        let land = elevation.map(|height| height.max(0.0) / cell_size);
        let slopes =
            blur(&Grid::from_places(land.shape, |place| land.gradient(place).length()), 2.5);
        let guides = Grid::from_places(land.shape, |place| {
            let (height, slope) = (land.at(place), slopes.at(place) + 1e-6);
            // Without this, crests would follow the rows and columns where the gradient turns.
            let jitter = Vec2::from([0, 1].map(|axis| {
                seed.with(land.shape.clamped_index(place) as u64).with(axis).unit() - 0.5
            }));
            let fall_line =
                (land.gradient(place) / slope * 2.5 + jitter * 1.6).clamp_length_max(1.3);
            let around: f32 = SIDES.iter().map(|&side| land.at(place + side)).sum();
            let summit = ((4.0 * height - around) / slope * 0.5).clamp(-1.0, 1.0);
            let depth = through(&DEPTH_BY_SLOPE, slope);
            let share = depth / (Vec2::new(height, depth / MAX_CHANGE).length() + 1e-9);
            fall_line.extend(summit).extend(share)
        });
        Self { seed: seed.bits(), guides }
    }

    /// The corner heights that [`Gullies::carve`] turns into `elevation`.
    pub fn uncarved(&self, elevation: &Grid<f32>) -> Grid<f32> {
        let size = IVec2::new(elevation.shape.width as i32, elevation.shape.height as i32);
        let mut scales = Heights::new(vec![1.0; elevation.shape.len()], size);
        self.carve(&mut scales, Window { first: IVec2::ZERO, size }, super::CORNER_LOD);
        Grid::from_places(elevation.shape, |place| match elevation.at(place) {
            land @ 0.0.. => land / scales.at(place),
            sea => sea,
        })
    }

    pub fn carve(&self, heights: &mut Heights, window: Window, lod: u32) {
        let lap = self.guides.shape.width as i32 * CELL_SAMPLES;
        let columns: Vec<_> =
            (0..window.size.x).map(|x| ((window.first.x + x) << lod).rem_euclid(lap)).collect();
        let mut sides = CellSides::default();
        for y in 0..window.size.y {
            let heights = heights.row_mut(y as usize);
            if heights.iter().any(|&height| height > 0.0) {
                let row = (window.first.y + y) << lod;
                sides.move_to(row.div_euclid(CELL_SAMPLES), &columns, &self.guides);
                carve_row(heights, &columns, row, &sides, self.seed, lap);
            }
        }
    }
}

/// The guides along the north and the south side of a row of cells, one list for each component.
#[derive(Default)]
struct CellSides {
    row: Option<i32>,
    guides: [[Vec<f32>; 4]; 2],
}

impl CellSides {
    fn move_to(&mut self, row: i32, columns: &[i32], guides: &Grid<Vec4>) {
        if self.row.replace(row) == Some(row) {
            return;
        }
        self.guides = [row, row + 1].map(|row| {
            let along = |column: i32| {
                let [west, east] =
                    [0, 1].map(|step| guides.at(IVec2::new(column / CELL_SAMPLES + step, row)));
                west + (east - west) * ((column % CELL_SAMPLES) as f32 / CELL_SAMPLES as f32)
            };
            let side: Vec<_> = columns.iter().copied().map(along).collect();
            [0, 1, 2, 3].map(|component| side.iter().map(|guide| guide[component]).collect())
        });
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn carve_row(
    heights: &mut [f32],
    columns: &[i32],
    row: i32,
    sides: &CellSides,
    seed: u32,
    lap: i32,
) {
    let count = heights.len();
    let [north, south] = &sides.guides;
    let (north, south) = (heads(north, count), heads(south, count));
    let (columns, southward) =
        (&columns[..count], row.rem_euclid(CELL_SAMPLES) as f32 / CELL_SAMPLES as f32);
    for i in 0..count {
        let guide = |part: usize| north[part][i] + (south[part][i] - north[part][i]) * southward;
        let mut slope = Slope::new(guide(0), guide(1), guide(2));
        let at = Sample { column: columns[i], row, seed, lap };
        let relief = slope.cut(at, OCTAVES[0])
            + slope.cut(at, OCTAVES[1])
            + slope.cut(at, OCTAVES[2])
            + slope.cut(at, OCTAVES[3]);
        heights[i] += max(heights[i], 0.0) * guide(3) * relief;
    }
}

#[derive(Clone, Copy)]
struct Sample {
    column: i32,
    row: i32,
    seed: u32,
    lap: i32,
}

/// What one octave hands to the next.
struct Slope {
    x: f32,
    z: f32,
    /// 0 on summits, crests and valley floors, which finer gullies must not cut across.
    exposure: f32,
    /// The relief that such places keep.
    kept: f32,
}

impl Slope {
    #[inline(always)]
    fn new(x: f32, z: f32, summit: f32) -> Self {
        Self { x, z, exposure: ease(min((x * x + z * z).sqrt(), 1.0)), kept: summit }
    }

    #[inline(always)]
    fn cut(&mut self, at: Sample, (bits, shift, depth): (i32, i32, f32)) -> f32 {
        let inverse = 1.0 / (self.x * self.x + self.z * self.z + 1e-6).sqrt();
        let (across_x, across_z) = (-self.z * inverse, self.x * inverse);
        let (crest, flank) =
            stripes(at, bits, shift, across_x * STRIPES_PER_PATCH, across_z * STRIPES_PER_PATCH);
        self.kept += (crest - self.kept) * self.exposure;
        let tilt = max(-1.0, min(2.5 * flank, 1.0)) * self.exposure * 1.15;
        self.x -= tilt * across_x;
        self.z -= tilt * across_z;
        self.exposure = ease(self.exposure) * ease(min(2.2 * flank * flank, 1.0));
        self.kept * depth
    }
}

/// Blends the waves of the four nearest patches. Gives the wave, and the wave a quarter turn on.
#[inline(always)]
fn stripes(at: Sample, bits: i32, shift: i32, turns_x: f32, turns_z: f32) -> (f32, f32) {
    let (x, z, side) = (at.column.wrapping_add(shift), at.row.wrapping_add(shift), 1 << bits);
    let (u, v) = ((x & (side - 1)) as f32 / side as f32, (z & (side - 1)) as f32 / side as f32);
    let (east, south) = (u * u * (3.0 - 2.0 * u), v * v * (3.0 - 2.0 * v));
    let (mut cosine, mut sine) = (0.0, 0.0);
    for patch in 0..4 {
        let (i, j) = (patch & 1, patch >> 1);
        let weight =
            (if i == 1 { east } else { 1.0 - east }) * (if j == 1 { south } else { 1.0 - south });
        let patch_x = ((x >> bits) + i) << bits;
        let patch_x = if patch_x >= at.lap { patch_x.wrapping_sub(at.lap) } else { patch_x };
        let row_hash = scramble(at.seed ^ (((z >> bits) + j) << 3 | bits) as u32);
        let phase = (u - i as f32) * turns_x
            + (v - j as f32) * turns_z
            + unit(scramble(patch_x as u32 ^ row_hash));
        cosine += weight * rough_sine(phase + 0.25);
        sine += weight * rough_sine(phase);
    }
    // Where patches cancel out, the wave is allowed to fade.
    let inverse = 1.05 / (cosine * cosine + sine * sine + 0.15).sqrt();
    let (cosine, sine) = (cosine * inverse, sine * inverse);
    // This straightens the flanks, and leaves crests just round enough not to alias.
    (cosine * (1.0 - 0.36 * min(1.6 * sine * sine, sine.abs())), sine)
}

#[inline(always)]
fn ease(share: f32) -> f32 {
    share * (2.0 - share)
}
