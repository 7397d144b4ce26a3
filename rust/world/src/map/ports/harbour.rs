//! Finds a port's berth and town in the real terrain of its cell, so the terrain needs no change.

use glam::{IVec2, Vec2};
use portolan_layers::Point;

use crate::math::grid::{CELL_CORNERS, Grid, square};
use crate::terrain::{CELL_SAMPLES, Heights};
use crate::{Settings, Terrain};

/// Headings tried from each sea corner, fanned across the cell.
const HEADINGS: i32 = 12;
/// Metres above the sea that a town would like to stand.
const QUAY_HEIGHT: f32 = 2.5;
/// Samples around a town's site that should be dry and level.
const SITE_REACH: i32 = 6;

pub struct Harbour {
    pub town: Point,
    pub berth: Point,
    pub approach: usize,
}

/// Sails into the cell from each sea corner on several headings, anchors where the water gets too
/// tight, and rows on to the shore. The best landing wins.
pub fn find(
    cell: IVec2,
    terrain: &Terrain,
    navigable: &Grid<bool>,
    settings: &Settings,
) -> Option<Harbour> {
    let clearance = terrain.channel_reach();
    let margin = (clearance + 1).max(SITE_REACH);
    let origin = cell * CELL_SAMPLES;
    let side = (CELL_SAMPLES + 2 * margin + 1) as usize;
    let ground = terrain.samples(origin - margin, side, 0);
    let shoals = ShoalCounts::new(&ground, side, settings.channel_depth);
    let rivers = terrain.river_points_around(cell);
    let survey = Survey { ground, shoals, rivers, margin, clearance };

    let sea_corners = CELL_CORNERS.into_iter().filter(|&corner| navigable.at(cell + corner));
    let landings =
        sea_corners.flat_map(|corner| (0..HEADINGS).map(move |heading| (corner, heading)));
    let (corner, best) = landings
        .filter_map(|(corner, heading)| Some((corner, survey.land(corner, heading)?)))
        .min_by(|a, b| a.1.drawback.total_cmp(&b.1.drawback))?;
    let position = |sample: IVec2| terrain.space().wrap(terrain.sample_position(origin + sample));
    Some(Harbour {
        town: position(best.town),
        berth: position(best.berth),
        approach: navigable.shape.clamped_index(cell + corner),
    })
}

struct Survey {
    ground: Heights,
    shoals: ShoalCounts,
    /// Points along rivers, in samples from the cell's corner, with their half widths.
    rivers: Vec<(Vec2, f32)>,
    margin: i32,
    /// Half a channel's width, in samples.
    clearance: i32,
}

/// A summed-area table of the samples that are too shallow to sail over.
struct ShoalCounts {
    table: Vec<u32>,
    stride: usize,
}

impl ShoalCounts {
    fn new(ground: &Heights, side: usize, depth: f32) -> Self {
        let stride = side + 1;
        let mut table = vec![0; stride * stride];
        for y in 0..side {
            let (above, own) = table[y * stride + 1..].split_at_mut(stride);
            let mut in_row = 0;
            for ((count, above), &height) in own.iter_mut().zip(&*above).zip(ground.row(y)) {
                in_row += u32::from(height > -depth);
                *count = above + in_row;
            }
        }
        Self { table, stride }
    }

    fn is_clear(&self, center: IVec2, reach: i32) -> bool {
        let (min, max) = (center - reach, center + reach + 1);
        let at = |x: i32, y: i32| self.table[y as usize * self.stride + x as usize];
        at(max.x, max.y) + at(min.x, min.y) == at(max.x, min.y) + at(min.x, max.y)
    }
}

struct Landing {
    berth: IVec2,
    town: IVec2,
    drawback: f32,
}

impl Survey {
    fn height(&self, sample: IVec2) -> f32 {
        self.ground.at(sample + self.margin)
    }

    fn land(&self, corner: IVec2, heading: i32) -> Option<Landing> {
        let across = (heading as f32 + 0.5) / HEADINGS as f32;
        let direction = Vec2::new(across, 1.0 - across).normalize() * (1 - 2 * corner).as_vec2();
        let start = corner * CELL_SAMPLES;
        let is_inside =
            |sample: &IVec2| sample.min_element() >= 0 && sample.max_element() <= CELL_SAMPLES;
        let course = || {
            (1..)
                .map(|step| start + (direction * step as f32).round().as_ivec2())
                .take_while(is_inside)
        };

        // One sample more than a channel needs covers the rounding of the course to samples.
        let has_room =
            |&sample: &IVec2| self.shoals.is_clear(sample + self.margin, self.clearance + 1);
        let berth = course().take_while(has_room).last().unwrap_or(start);
        let dry = course().filter(|&sample| {
            self.height(sample) > 0.0 && (sample % CELL_SAMPLES).min_element() > 0
        });
        let landings = dry
            .filter(|&sample| self.is_clear_of_rivers(sample))
            .take(16)
            .map(|town| Landing { berth, town, drawback: self.drawback(berth, town) });
        landings.min_by(|a, b| a.drawback.total_cmp(&b.drawback))
    }

    fn is_clear_of_rivers(&self, sample: IVec2) -> bool {
        self.rivers.iter().all(|&(point, half_width)| {
            point.distance(sample.as_vec2()) > half_width + SITE_REACH as f32
        })
    }

    /// A long row, a wet site, a steep one and a cliff top all count against a landing.
    fn drawback(&self, berth: IVec2, town: IVec2) -> f32 {
        let level = self.height(town);
        let around = square(2).map(|step| self.height(town + step * SITE_REACH / 2));
        let unevenness: f32 = around
            .map(|height| if height < 0.0 { 1.5 } else { 0.1 * (height - level).abs() })
            .sum();
        let climb = (8.0 * (QUAY_HEIGHT - level)).max(3.0 * (level - QUAY_HEIGHT));
        (town - berth).as_vec2().length() + unevenness + climb
    }
}
