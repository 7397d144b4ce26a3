use glam::{IVec2, Vec2};
use portolan_layers::{Point, Rect};

use crate::Terrain;
use crate::terrain::{Area, on_triangles};

/// Far past any edit, and far from overflowing.
const LIMIT: i64 = 1 << 29;

/// The samples on which edits are exact: the terrain's own, halved until they are at most a metre
/// apart. Level 0 is all of them, and level `n` every `2^n`-th.
#[derive(Clone, Copy)]
pub struct Lattice {
    /// The level of the terrain's full detail.
    pub terrain_level: u32,
    /// Metres between samples.
    pub spacing: f64,
    /// Samples once around the planet.
    pub lap: i32,
}

/// Some samples of one level, counted in its steps.
#[derive(Clone, Copy)]
pub struct Window {
    pub area: Area,
    pub level: u32,
}

impl Lattice {
    pub fn of(terrain: &Terrain) -> Self {
        let is_coarse = |&level: &u32| terrain.spacing() > f64::from(1 << level);
        let terrain_level = (0..).take_while(is_coarse).count() as u32;
        let spacing = terrain.spacing() / f64::from(1 << terrain_level);
        Self { terrain_level, spacing, lap: terrain.lap_samples() << terrain_level }
    }

    /// The last sample that is not east or south of a position, and the share of a step from there.
    pub fn split(self, position: Point) -> (IVec2, [f64; 2]) {
        let limit = LIMIT as f64;
        let [x, z] = [position.x, position.z].map(|it| (it / self.spacing).clamp(-limit, limit));
        (IVec2::new(x.floor() as i32, z.floor() as i32), [x - x.floor(), z - z.floor()])
    }

    /// The corners of every quad that `bounds` touches.
    pub fn around(self, bounds: Rect) -> Area {
        Area { min: self.split(bounds.min).0, max: self.split(bounds.max).0 + 2 }
    }

    pub fn bounds_of(self, area: Area) -> Rect {
        let [min, max] = [area.min, area.max - 1].map(|it| Point::new(it.x.into(), it.y.into()));
        Rect::new(min * self.spacing, max * self.spacing)
    }

    /// Each number of samples by which `area` can be moved east, in whole laps, to overlap `other`.
    pub fn laps_onto(self, area: Area, other: Area) -> impl Iterator<Item = i32> + use<> {
        let first = (other.min.x - area.max.x).div_euclid(self.lap) + 1;
        let last = (other.max.x - 1 - area.min.x).div_euclid(self.lap);
        let shares_rows = area.min.y < other.max.y && other.min.y < area.max.y;
        (first..=last).filter(move |_| shares_rows).map(move |laps| laps * self.lap)
    }

    pub fn metres(self, samples: IVec2) -> Vec2 {
        samples.as_vec2() * self.spacing as f32
    }

    /// The terrain's heights in a window.
    pub fn generate(self, terrain: &Terrain, window: Window) -> Vec<f32> {
        let generate = |area: Area, lod| terrain.window(area.min, area.size(), lod);
        if let Some(lod) = window.level.checked_sub(self.terrain_level) {
            return generate(window.area, lod).into_values();
        }
        let quads = window.quads_of(self.terrain_level);
        let heights = generate(quads, 0);
        window.refine(self.terrain_level, |sample| heights.at(sample - quads.min))
    }
}

impl Window {
    /// The corners of one quad.
    pub fn quad(first: IVec2, level: u32) -> Self {
        Self { area: Area { min: first, max: first + 2 }, level }
    }

    /// Those samples of a level that are in an area of level 0.
    pub fn within(area: Area, level: u32) -> Self {
        let [min, max] = [area.min, area.max].map(|end| (end + (1 << level) - 1) >> level);
        Self { area: Area { min, max }, level }
    }

    /// From its first sample to its last, at level 0.
    pub fn span(self) -> Area {
        let widen =
            |step: IVec2| step.map(|it| (i64::from(it) << self.level).clamp(-LIMIT, LIMIT) as i32);
        Area { min: widen(self.area.min), max: widen(self.area.max - 1) + 1 }
    }

    /// The corners of the quads of a coarser level that its samples are in.
    pub fn quads_of(self, level: u32) -> Area {
        let shift = level - self.level;
        Area { min: self.area.min >> shift, max: ((self.area.max - 1) >> shift) + 2 }
    }

    /// Its heights on the triangles of a coarser level, of which it reads [`Window::quads_of`].
    pub fn refine(self, level: u32, coarse: impl Fn(IVec2) -> f32) -> Vec<f32> {
        let shift = level - self.level;
        let share = |steps: i32| f64::from(steps & ((1 << shift) - 1)) / f64::from(1 << shift);
        let mut heights = Vec::with_capacity(self.area.len());
        for y in self.area.min.y..self.area.max.y {
            let mut quad = [0.0; 4];
            for x in self.area.min.x..self.area.max.x {
                if x == self.area.min.x || share(x) == 0.0 {
                    let first = IVec2::new(x, y) >> shift;
                    quad =
                        [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE].map(|it| coarse(first + it));
                }
                heights.push(on_triangles(quad, share(x), share(y)));
            }
        }
        heights
    }
}
