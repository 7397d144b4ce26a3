//! Finds the rivers near each sample of a window.

use glam::{IVec2, Vec2};
use multiversion::multiversion;

use super::super::heights::{Heights, Window, columns};
use super::super::midpoint::LOWEST_GROUND;
use super::super::zones::{LAND, RowZones, SEA};
use super::super::{CELL_SAMPLES, Terrain};
use super::{Station, cells_of};
use crate::math::curve::{lerp, smoothstep};
use crate::math::lanes::{LANES, max, min};
use crate::stages::drainage::Water;

/// Rivers leave the ground alone this close to a corner that is not theirs.
const CORNER_REACH: f32 = 40.0;

/// The rivers near one sample, blended so that the nearest counts by far the most.
#[derive(Clone, Copy, Default)]
pub struct Nearby<T = f32> {
    /// How far outside the nearest bed the sample is; negative inside.
    pub gap: T,
    pub level: T,
    pub depth: T,
    pub half_width: T,
    banked: T,
}

/// For a block of samples: their total weights, and all but their gaps times those weights.
type Sums = ([f32; LANES], Nearby<[f32; LANES]>);

pub struct Survey {
    window: Window,
    lod: u32,
    /// Row by row.
    sums: Vec<Sums>,
}

impl Survey {
    /// `None` if no river comes within `reach` of the window.
    pub fn of(
        terrain: &Terrain,
        window: Window,
        lod: u32,
        stride: usize,
        reach: f32,
    ) -> Option<Self> {
        let mut survey = Self { window, lod, sums: Vec::new() };
        let (first, last) = cells_of(window, lod);
        for (corner, stations) in terrain.waters.reaches_near(first, last) {
            let ends = (0..stations.len() - 1)
                .step_by(stride)
                .map(|start| (start, (start + stride).min(stations.len() - 1)));
            for (start, end) in ends {
                let run_on = [
                    if start > 0 { -1.0 } else { 0.0 },
                    if end + 1 < stations.len() { 2.0 } else { 1.0 },
                ];
                survey.add_piece(corner, [&stations[start], &stations[end]], run_on, reach);
            }
        }
        (!survey.sums.is_empty()).then_some(survey)
    }

    /// The piece's level runs on past its ends, between the shares in `run_on`, so that it agrees
    /// with its neighbours' and a steep bed gets no steps.
    fn add_piece(
        &mut self,
        corner: IVec2,
        [start, end]: [&Station; 2],
        run_on: [f32; 2],
        reach: f32,
    ) {
        let (Window { first, size }, lod) = (self.window, self.lod);
        let (corner, step) = (corner * (CELL_SAMPLES >> lod) - first, (1 << lod) as f32);
        let radius = reach + start.half_width.max(end.half_width);
        let from = (corner + ((start.place.min(end.place) - radius) / step).ceil().as_ivec2())
            .max(IVec2::ZERO);
        let to = (corner + ((start.place.max(end.place) + radius) / step).floor().as_ivec2())
            .min(size - 1);
        if from.cmpgt(to).any() {
            return;
        }
        let across = (size.x as usize).div_ceil(LANES);
        let untouched = ([0.0; LANES], Nearby { gap: [reach; LANES], ..Nearby::default() });
        self.sums.resize(across * size.y as usize, untouched);
        let piece = Piece { start: *start, end: *end, run_on, reach, corner, step };
        add_rows(&piece, &mut self.sums, across, from, to);
    }

    /// Applies `shape` as far as the guarantees allow.
    pub fn reshape(
        &self,
        terrain: &Terrain,
        heights: &mut Heights,
        shape: impl Fn(f32, Nearby) -> f32,
    ) {
        let (Window { first, size }, lod) = (self.window, self.lod);
        let columns = columns(first.x << lod, 1 << lod, size.x as usize, terrain.lap_samples());
        let mut zones = RowZones::new(terrain, &columns);
        for (y, sums) in self.sums.chunks((size.x as usize).div_ceil(LANES)).enumerate() {
            let row = (first.y + y as i32) << lod;
            let (zones, heights) = (zones.of_row(terrain, row), heights.row_mut(y));
            let touched = sums.iter().enumerate().filter(|(_, sums)| sums.0 != [0.0; LANES]);
            let samples = touched
                .flat_map(|(block, sums)| (0..LANES).map(move |lane| (block * LANES + lane, sums)));
            for (x, river) in samples.filter_map(|(x, sums)| Some((x, blend(sums, x % LANES)?))) {
                let (height, banked) = (heights[x], river.banked);
                let change =
                    (shape(height, river) - height) * freedom(terrain, IVec2::new(columns[x], row));
                let shaped = height + change.min(0.0) + change.max(0.0) * banked;
                heights[x] = match zones[x] {
                    SEA => shaped.min(height),
                    LAND => shaped.max(LOWEST_GROUND.min(height)),
                    _ => shaped,
                };
            }
        }
    }
}

/// A straight piece of river, as a window sees it.
struct Piece {
    start: Station,
    end: Station,
    run_on: [f32; 2],
    reach: f32,
    /// The sample that its places count from.
    corner: IVec2,
    /// Steps of full detail between samples.
    step: f32,
}

/// Adds a piece to the samples from `from` to `to`. A row has `across` blocks.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
#[inline(never)]
fn add_rows(piece: &Piece, sums: &mut [Sums], across: usize, from: IVec2, to: IVec2) {
    let Piece { start, end, run_on, reach, corner, step } = *piece;
    for y in from.y..to.y + 1 {
        for block in from.x as usize / LANES..to.x as usize / LANES + 1 {
            let (weights, sums) = &mut sums[y as usize * across + block];
            for (lane, total) in weights.iter_mut().enumerate() {
                let x = (block * LANES + lane) as i32;
                let place = (IVec2::new(x, y) - corner).as_vec2() * step;
                let (gap, river) = start.nearest_toward(&end, place);
                let gap = if (from.x <= x) & (x <= to.x) { gap } else { reach };
                let along = min(max(start.share_toward(&end, place), run_on[0]), run_on[1]);
                let (distance, left) = (gap + river.half_width, max(reach - gap, 0.0));
                let closeness = left / (distance * distance + 0.01);
                let weight = closeness * closeness;
                *total += weight;
                sums.gap[lane] = min(sums.gap[lane], gap);
                sums.level[lane] += weight * lerp(start.level, end.level, along);
                sums.depth[lane] += weight * river.depth;
                sums.half_width[lane] += weight * river.half_width;
                sums.banked[lane] += weight * river.banked;
            }
        }
    }
}

/// `None` if no river reaches the sample.
fn blend((weights, sums): &Sums, lane: usize) -> Option<Nearby> {
    let mean = |sum: &[f32; LANES]| sum[lane] / weights[lane];
    (weights[lane] > 0.0).then(|| Nearby {
        gap: sums.gap[lane],
        level: mean(&sums.level),
        depth: mean(&sums.depth),
        half_width: mean(&sums.half_width),
        banked: mean(&sums.banked),
    })
}

/// From 0 on a corner that must keep its height to 1 away from all such.
fn freedom(terrain: &Terrain, sample: IVec2) -> f32 {
    let corner = (sample + CELL_SAMPLES / 2).div_euclid(IVec2::splat(CELL_SAMPLES));
    let way: Vec2 = (sample - corner * CELL_SAMPLES).as_vec2();
    if terrain.waters.kinds.at(corner) == Water::River {
        1.0
    } else {
        smoothstep(0.0, CORNER_REACH, way.length())
    }
}
