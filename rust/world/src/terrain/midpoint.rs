//! The height of one new sample, from the eight on two lines that cross at it.

use multiversion::multiversion;

use super::Terrain;
use super::zones::{LAND, SEA};
use crate::math::lanes::{LANES, block, blocks, max, min, scramble, unit};

/// The largest displacement for each metre of spread among the nearest four, by level of detail.
/// The middle levels are calm, because gullies shape them.
const ROUGHNESS: [f32; 7] = [0.42, 0.42, 0.4, 0.42, 0.55, 0.75, 0.85];
/// Added at the waterline, for coves and headlands.
const SHORE_ROUGHNESS: f32 = 0.85;
/// Spread counts up to this slope, or cliffs would break up into spikes.
const MAX_SPREAD_SLOPE: f32 = 0.4;
/// Level ground still gets a displacement of this slope.
const RIPPLE_SLOPE: f32 = 0.014;
/// Metres. Ground that has to be land is at least this high.
pub const LOWEST_GROUND: f32 = 0.3;

/// For a row of new samples, the rows of the four known ones on a line through each.
pub type Line<'a> = [&'a [f32]; 4];

#[derive(Clone, Copy)]
pub struct Rule {
    /// Metres from the new sample to the nearest known ones.
    reach: f32,
    roughness: f32,
    channel_depth: f32,
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
#[inline(never)]
pub fn fill_row(
    rule: Rule,
    samples: &mut [f32],
    lines: [Line; 2],
    zones: &[i32],
    columns: &[i32],
    row_hash: u32,
) {
    for (first, samples) in (0..).step_by(LANES).zip(samples.as_chunks_mut::<LANES>().0) {
        let (a, b) = (blocks(&lines[0], first), blocks(&lines[1], first));
        let (zones, columns) = (block(zones, first), block(columns, first));
        for i in 0..LANES {
            let (a, b) =
                ([a[0][i], a[1][i], a[2][i], a[3][i]], [b[0][i], b[1][i], b[2][i], b[3][i]]);
            samples[i] = rule.height(a, b, zones[i], scramble(columns[i] as u32 ^ row_hash));
        }
    }
}

impl Rule {
    pub fn new(terrain: &Terrain, lod: u32, diagonal: bool) -> Self {
        let steps = (1 << lod) as f32 * if diagonal { std::f32::consts::SQRT_2 } else { 1.0 };
        Self {
            reach: terrain.spacing() as f32 * steps,
            roughness: ROUGHNESS[lod as usize],
            channel_depth: terrain.channel_depth,
        }
    }

    #[inline(always)]
    fn height(self, a: [f32; 4], b: [f32; 4], zone: i32, random: u32) -> f32 {
        // Four-point interpolation (Dubuc 1986) leaves no crease at the known samples.
        let (near_a, near_b) = (a[1] + a[2], b[1] + b[2]);
        let smooth = (9.0 * (near_a + near_b) - ((a[0] + a[3]) + (b[0] + b[3]))) / 32.0;
        let (rise_a, rise_b, saddle) = (a[2] - a[1], b[2] - b[1], near_a - near_b);
        let spread = ((rise_a * rise_a + rise_b * rise_b) / 8.0 + saddle * saddle / 16.0).sqrt();
        let shore = max(1.0 - smooth.abs() / (2.5 * spread + 1e-3), 0.0);
        let roughness = self.roughness + SHORE_ROUGHNESS * shore;
        let displacement =
            min(spread, self.reach * MAX_SPREAD_SLOPE) * roughness + self.reach * RIPPLE_SLOPE;
        let free = smooth + displacement * (unit(random) - unit(random >> 16));

        // A sample held right at its limit would draw the coast along the cell's edge. So it is
        // pushed past the limit, the further the more its neighbours pull the other way.
        let push = 0.3 + unit(random >> 8);
        let highest = max(max(a[1], a[2]), max(b[1], b[2]));
        let lowest = min(min(a[1], a[2]), min(b[1], b[2]));
        let ceiling = -self.channel_depth - push * min(0.7 * max(highest, 0.0), 0.4 * self.reach);
        let above_sea = push * min(-0.5 * lowest, 0.08 * self.reach);
        // Beside a mountain the curve undershoots, and would dig pits down to sea level.
        let floor = LOWEST_GROUND + max(above_sea, lowest * (0.9 - 0.15 * push));
        let limited = if zone == SEA { min(free, ceiling) } else { free };
        if zone == LAND { max(free, floor) } else { limited }
    }
}
