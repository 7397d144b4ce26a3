//! The heights and normals of the chunks that are finer than the terrain.
//!
//! Between its samples the terrain is flat triangles, shaded as if it were round. Detail keeps that
//! shading for as much of the terrain's relief as edits have left, so its unedited parts look no different.

use glam::{IVec2, Vec2};

use super::key::LEVELS_PER_CHUNK;
use crate::Ground;
use crate::ground::{Sheet, Window, copy};
use crate::local::terrain::{Relief, range_of};
use crate::math::grid::bilinear;

/// The x and z of the normals in a window.
struct Tilts {
    window: Window,
    values: Vec<Vec2>,
}

/// `sheet` reaches past `window`, and `generated` has its heights without edits.
pub fn relief(ground: &Ground, sheet: &Sheet, generated: &[f32], window: Window) -> Relief {
    let mut heights = vec![0.0; window.area.len()];
    copy(&sheet.heights, &mut heights, [sheet.window.area, window.area]);

    let level = (window.level + LEVELS_PER_CHUNK as u32).min(ground.lattice.terrain_level);
    let coarser = Window { area: window.quads_of(level), level };
    let (wide, coarse_heights) = with_rim(ground, coarser);
    let coarser = Tilts::of(ground, &ground.shape(wide, &coarse_heights), &coarse_heights, coarser);

    let own = Tilts::of(ground, sheet, generated, window);
    let pack = |(sample, own): (IVec2, Vec2)| {
        let coarser = coarser.between(sample, window.level);
        [own.x, own.y, coarser.x, coarser.y].map(|it| (it * 127.0 + 128.5) as u8)
    };
    let normals = window.area.places().zip(own.values).map(pack).collect();
    Relief { range: range_of(&heights), heights, normals }
}

impl Tilts {
    fn of(ground: &Ground, sheet: &Sheet, generated: &[f32], window: Window) -> Self {
        let level = ground.lattice.terrain_level;
        let corners = Window { area: window.quads_of(level), level };
        let (wide, heights) = with_rim(ground, corners);
        let values = corners.area.places().map(|at| tilt_of(slope(ground, &heights, wide, at)));
        let round = Self { window: corners, values: values.collect() };

        let tilt = |at| {
            let tilt = round.between(at, window.level);
            let round = -tilt / (1.0 - tilt.length_squared()).max(1e-6).sqrt();
            let rounding = round - slope(ground, generated, sheet.window, at);
            let left = sheet.relief[sheet.window.area.index(at)];
            tilt_of(slope(ground, &sheet.heights, sheet.window, at) + rounding * left)
        };
        Self { window, values: window.area.places().map(tilt).collect() }
    }

    /// At a sample of a level that is no coarser than its own.
    fn between(&self, sample: IVec2, level: u32) -> Vec2 {
        let Window { area, level: own } = self.window;
        let place = (sample - (area.min << (own - level))).as_vec2() / (1 << (own - level)) as f32;
        bilinear(place, |corner| self.values[area.index(area.min + corner)])
    }
}

fn with_rim(ground: &Ground, window: Window) -> (Window, Vec<f32>) {
    let wide = Window { area: window.area.grown(1), ..window };
    (wide, ground.generate(wide))
}

/// The rise for each metre eastward and southward.
fn slope(ground: &Ground, heights: &[f32], window: Window, sample: IVec2) -> Vec2 {
    let (index, width) = (window.area.index(sample), window.area.size().x as usize);
    let rise = [1, width].map(|gap| heights[index + gap] - heights[index - gap]);
    Vec2::from(rise) / (ground.spacing() as f32 * (2 << window.level) as f32)
}

fn tilt_of(slope: Vec2) -> Vec2 {
    -slope / (1.0 + slope.length_squared()).sqrt()
}
