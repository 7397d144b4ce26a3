//! Fits the ground to the rivers: first a broad valley, then the bed and its banks. Both cut and
//! fill, so water neither runs underground nor hangs in the air.

use glam::{IVec2, Vec2};

use super::super::heights::{Heights, Window, columns};
use super::super::midpoint::LOWEST_GROUND;
use super::super::zones::{LAND, RowZones, SEA};
use super::super::{CELL_SAMPLES, Terrain};
use super::{Station, cells_of};
use crate::map::drainage::Water;
use crate::math::curve::{lerp, smoothstep};

/// How far past its bed a river shapes the valley, and the banks.
const VALLEY_REACH: f32 = 46.0;
const BANK_REACH: f32 = 5.0;
/// A valley follows every this-many-th station.
const VALLEY_STRIDE: usize = 3;
/// Metres above the water.
const BANK_HEIGHT: f32 = 1.1;
/// Rivers leave the ground alone this close to a corner that is not theirs.
const CORNER_REACH: f32 = 40.0;

pub fn cut_valleys(terrain: &Terrain, heights: &mut Heights, window: Window, lod: u32) {
    let Some(survey) = Survey::of(terrain, window, lod, VALLEY_STRIDE, VALLEY_REACH) else {
        return;
    };
    survey.reshape(terrain, heights, |height, river| {
        let floor = river.level + BANK_HEIGHT;
        let shaped = lerp(height, floor, smoothstep(VALLEY_REACH, -6.0, river.gap));
        // Low shores are not built out into the sea.
        shaped.min(height + 3.0 * height.max(0.0))
    });
}

pub fn cut_beds(terrain: &Terrain, heights: &mut Heights, window: Window, lod: u32) {
    let Some(survey) = Survey::of(terrain, window, lod, 1, BANK_REACH) else { return };
    survey.reshape(terrain, heights, |height, river| {
        let across = (1.0 + river.gap / river.half_width).min(1.0);
        let bank = BANK_HEIGHT * smoothstep(0.0, Station::OVERLAP * 0.6, river.gap);
        lerp(
            height,
            river.level + bank - river.depth * (1.0 - across * across),
            smoothstep(BANK_REACH, 2.2, river.gap),
        )
    });
}

/// The rivers near one sample, blended so that the nearest counts by far the most.
#[derive(Clone, Copy, Default)]
struct Nearby {
    /// How far outside the nearest bed the sample is; negative inside.
    gap: f32,
    weight: f32,
    level: f32,
    depth: f32,
    half_width: f32,
    banked: f32,
}

struct Survey {
    window: Window,
    lod: u32,
    nearby: Vec<Nearby>,
}

impl Survey {
    /// `None` if no river comes within `reach` of the window.
    fn of(terrain: &Terrain, window: Window, lod: u32, stride: usize, reach: f32) -> Option<Self> {
        let mut survey = Self { window, lod, nearby: Vec::new() };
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
        (!survey.nearby.is_empty()).then_some(survey)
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
        self.nearby
            .resize(size.element_product() as usize, Nearby { gap: reach, ..Nearby::default() });
        for y in from.y..=to.y {
            let row = &mut self.nearby[(y * size.x) as usize..];
            for (x, nearby) in (from.x..).zip(&mut row[from.x as usize..=to.x as usize]) {
                let place = (IVec2::new(x, y) - corner).as_vec2() * step;
                let (gap, river) = start.nearest_toward(end, place);
                let along = start.share_toward(end, place).clamp(run_on[0], run_on[1]);
                let (distance, left) = (gap + river.half_width, (reach - gap).max(0.0));
                let closeness = left / (distance * distance + 0.01);
                let weight = closeness * closeness;
                nearby.gap = nearby.gap.min(gap);
                nearby.weight += weight;
                nearby.level += weight * lerp(start.level, end.level, along);
                nearby.depth += weight * river.depth;
                nearby.half_width += weight * river.half_width;
                nearby.banked += weight * river.banked;
            }
        }
    }

    /// Applies `shape` as far as the guarantees allow.
    fn reshape(
        &self,
        terrain: &Terrain,
        heights: &mut Heights,
        shape: impl Fn(f32, Nearby) -> f32,
    ) {
        let (Window { first, size }, lod) = (self.window, self.lod);
        let columns = columns(first.x << lod, 1 << lod, size.x as usize, terrain.lap_samples());
        let mut zones = RowZones::new(terrain, &columns);
        for (y, nearby) in self.nearby.chunks(size.x as usize).enumerate() {
            let row = (first.y + y as i32) << lod;
            let (zones, heights) = (zones.of_row(terrain, row), heights.row_mut(y));
            for (x, sum) in nearby.iter().enumerate().filter(|(_, sum)| sum.weight > 0.0) {
                let [level, depth, half_width, banked] =
                    [sum.level, sum.depth, sum.half_width, sum.banked]
                        .map(|part| part / sum.weight);
                let height = heights[x];
                let change = (shape(height, Nearby { level, depth, half_width, banked, ..*sum })
                    - height)
                    * freedom(terrain, IVec2::new(columns[x], row));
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
