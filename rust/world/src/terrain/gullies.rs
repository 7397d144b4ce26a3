//! Spurs and gullies that run down slopes, as if water had cut them.
//!
//! Each octave is a patchwork of stripes along the fall line (phasor noise, Tricard et al. 2019).
//! Its flanks tilt the fall line for the next, so that gullies branch: an idea of Clay John's and
//! Felix Westin's. The result scales heights, so it never moves a coast, and depends on position
//! alone, so it is the same at every level of detail.

use glam::{IVec2, Vec2, Vec4};
use multiversion::multiversion;
use portolan_layers::checkpoint;
use rayon::prelude::*;

use super::CELL_SAMPLES;
use super::heights::{Heights, Window, columns};
use crate::math::curve::{lerp, through};
use crate::math::filter::blur;
use crate::math::grid::{Grid, SIDES};
use crate::math::lanes::{LANES, max, min, rough_sine, scramble, unit};
use crate::math::random::Seed;

/// For each octave: its patches' side in full-detail samples, how far they are
/// shifted off the cells, and its share of the depth.
const OCTAVES: [(i32, i32, f32); 4] =
    [(128, 45, 0.53), (64, 13, 0.27), (32, 23, 0.135), (16, 5, 0.065)];
const STRIPES_PER_PATCH: f32 = 0.85;
/// From spur to mean, as a share of a cell's side, by the slope of the land around.
const DEPTH_BY_SLOPE: [(f32, f32); 5] =
    [(0.0, 0.0), (0.02, 0.006), (0.06, 0.04), (0.15, 0.105), (0.4, 0.17)];
/// The most that a height changes, as a share of itself.
const MAX_CHANGE: f32 = 0.42;

/// Rows of the map that a thread takes at a time.
const BAND: usize = 32;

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
        let mut uncarved = elevation.clone();
        let width = elevation.shape.width;
        uncarved.values.par_chunks_mut(BAND * width).enumerate().for_each(|(band, heights)| {
            checkpoint();
            let first = IVec2::new(0, (band * BAND) as i32);
            let size = IVec2::new(width as i32, (heights.len() / width) as i32);
            let mut scales =
                Heights::from_fn(size, |at| f32::from(elevation.at(first + at) >= 0.0));
            self.carve(&mut scales, Window { first, size }, super::CORNER_LOD);
            for (height, scale) in heights.iter_mut().zip(scales.into_values()) {
                *height /= if *height >= 0.0 { scale } else { 1.0 };
            }
        });
        uncarved
    }

    pub fn carve(&self, heights: &mut Heights, window: Window, lod: u32) {
        let lap = self.guides.shape.width as i32 * CELL_SAMPLES;
        let columns = columns(window.first.x << lod, 1 << lod, window.size.x as usize, lap);
        let mut blocks: Vec<_> =
            columns.as_chunks().0.iter().map(|columns| Block::new(columns, lap)).collect();
        for y in 0..window.size.y {
            let row = (window.first.y + y) << lod;
            let heights = heights.padded_row_mut(y as usize).as_chunks_mut().0;
            // The sea stays as it is.
            let mut land: Vec<_> = heights.iter_mut().zip(&mut blocks).collect();
            land.retain(|(heights, _)| heights.iter().fold(false, |any, &it| any | (it > 0.0)));
            land.iter_mut()
                .for_each(|it| it.1.read_guides(&self.guides, row.div_euclid(CELL_SAMPLES)));
            carve_row(&mut land, row, self.seed);
        }
    }
}

type Lanes = [f32; LANES];

/// A block of columns: what stays the same from row to row, and what one octave hands to the next.
#[derive(Default)]
struct Block {
    columns: [i32; LANES],
    patches: [Patches; OCTAVES.len()],
    /// Each component of the guides, along the north and the south side of the row of cells.
    guides: [[Lanes; 4]; 2],
    /// The row of cells that `guides` are for.
    north: Option<i32>,
    fall_x: Lanes,
    fall_z: Lanes,
    /// 0 on summits, crests and valley floors, which finer gullies must not cut across.
    exposure: Lanes,
    /// The relief that such places keep.
    kept: Lanes,
    relief: Lanes,
}

/// Where columns lie between the patches of one octave.
#[derive(Default)]
struct Patches {
    eastward: Lanes,
    west_hash: [u32; LANES],
    east_hash: [u32; LANES],
}

impl Block {
    fn new(columns: &[i32; LANES], lap: i32) -> Self {
        let patches = OCTAVES.map(|(side, shift, _)| {
            let hash = |column: i32| {
                let start = column & -side;
                scramble((if start < lap { start } else { start - lap }) as u32 ^ 0x9e37_79b9) | 1
            };
            Patches {
                eastward: columns
                    .map(|column| ((column + shift) & (side - 1)) as f32 / side as f32),
                west_hash: columns.map(|column| hash(column + shift)),
                east_hash: columns.map(|column| hash(column + shift + side)),
            }
        });
        Self { columns: *columns, patches, ..Self::default() }
    }

    fn read_guides(&mut self, guides: &Grid<Vec4>, north: i32) {
        if self.north.replace(north) == Some(north) {
            return;
        }
        for (side, row) in self.guides.iter_mut().zip([north, north + 1]) {
            let row = guides.row(row.clamp(0, guides.shape.height as i32 - 1) as usize);
            for (i, column) in self.columns.into_iter().enumerate() {
                let cell = (column / CELL_SAMPLES) as usize;
                let (west, east) = (row[cell], *row.get(cell + 1).unwrap_or(&row[0]));
                let guide =
                    west + (east - west) * ((column % CELL_SAMPLES) as f32 / CELL_SAMPLES as f32);
                [side[0][i], side[1][i], side[2][i], side[3][i]] = guide.to_array();
            }
        }
    }

    #[inline(always)]
    fn guide(&self, component: usize, i: usize, southward: f32) -> f32 {
        lerp(self.guides[0][component][i], self.guides[1][component][i], southward)
    }

    #[inline(always)]
    fn begin(&mut self, southward: f32) {
        for i in 0..LANES {
            let (x, z) = (self.guide(0, i, southward), self.guide(1, i, southward));
            (self.fall_x[i], self.fall_z[i]) = (x, z);
            self.exposure[i] = ease(min((x * x + z * z).sqrt(), 1.0));
            (self.kept[i], self.relief[i]) = (self.guide(2, i, southward), 0.0);
        }
    }

    /// `row_hashes` belong to the patches north and south, and `v` is the way from one to the other.
    #[inline(always)]
    fn cut(&mut self, octave: usize, row_hashes: [u32; 2], v: f32) {
        let (patches, depth) = (&self.patches[octave], OCTAVES[octave].2);
        let south = v * v * (3.0 - 2.0 * v);
        for i in 0..LANES {
            let (x, z, u) = (self.fall_x[i], self.fall_z[i], patches.eastward[i]);
            let inverse = STRIPES_PER_PATCH / (x * x + z * z + 1e-6).sqrt();
            let (across_x, across_z) = (-z * inverse, x * inverse);

            // Each of the four nearest patches has a wave of its own phase.
            let phase =
                |column_hash: u32, row_hash: u32| unit(column_hash.wrapping_mul(row_hash) >> 16);
            let turns = u * across_x + v * across_z;
            let north_west = turns + phase(patches.west_hash[i], row_hashes[0]);
            let north_east = turns - across_x + phase(patches.east_hash[i], row_hashes[0]);
            let south_west = turns - across_z + phase(patches.west_hash[i], row_hashes[1]);
            let south_east =
                turns - across_x - across_z + phase(patches.east_hash[i], row_hashes[1]);
            let east = u * u * (3.0 - 2.0 * u);
            let wave = |lead: f32| {
                let northern =
                    lerp(rough_sine(north_west + lead), rough_sine(north_east + lead), east);
                lerp(
                    northern,
                    lerp(rough_sine(south_west + lead), rough_sine(south_east + lead), east),
                    south,
                )
            };
            let (crest, flank) = (wave(0.25), wave(0.0));
            // Where patches cancel out, the wave is allowed to fade.
            let inverse = 1.05 / (crest * crest + flank * flank + 0.15).sqrt();
            let (crest, flank) = (crest * inverse, flank * inverse);
            // This straightens the flanks, and leaves crests just round enough not to alias.
            let crest = crest * (1.0 - 0.36 * min(1.6 * flank * flank, flank.abs()));

            let exposure = self.exposure[i];
            let tilt = max(-1.0, min(2.5 * flank, 1.0)) * exposure * 1.35;
            (self.fall_x[i], self.fall_z[i]) = (x - tilt * across_x, z - tilt * across_z);
            self.exposure[i] = ease(exposure) * ease(min(2.2 * flank * flank, 1.0));
            self.kept[i] = lerp(self.kept[i], crest, exposure);
            self.relief[i] += self.kept[i] * depth;
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
#[inline(never)]
fn carve_row(blocks: &mut [(&mut Lanes, &mut Block)], row: i32, seed: u32) {
    let southward = row.rem_euclid(CELL_SAMPLES) as f32 / CELL_SAMPLES as f32;
    for (_, block) in blocks.iter_mut() {
        block.begin(southward);
    }
    // Octaves are the outer loop, so that one block's square roots overlap the next one's.
    for (octave, (side, shift, _)) in OCTAVES.into_iter().enumerate() {
        let north = (row + shift) & -side;
        let row_hashes =
            [north, north + side].map(|patch| scramble(seed ^ (patch + octave as i32) as u32) | 1);
        for (_, block) in blocks.iter_mut() {
            block.cut(octave, row_hashes, (row + shift - north) as f32 / side as f32);
        }
    }
    for (heights, block) in blocks {
        for (i, height) in heights.iter_mut().enumerate() {
            *height += max(*height, 0.0) * block.guide(3, i, southward) * block.relief[i];
        }
    }
}

#[inline(always)]
fn ease(share: f32) -> f32 {
    share * (2.0 - share)
}
