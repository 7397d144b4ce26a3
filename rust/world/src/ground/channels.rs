//! Keeps the guaranteed channels and the ways to the berths deep.

use glam::{IVec2, Vec2};

use super::lattice::{Lattice, Window};
use super::outline::to_segment;
use super::sheet::Sheet;
use crate::Map;
use crate::math::grid::CELL_CORNERS;
use crate::terrain::{Area, CELL_SAMPLES, sample_at};

/// Beside a channel, ground may rise this much for each metre, for so many metres. Then it is free.
const SIDE_SLOPE: f32 = 2.0;
const SIDE: f32 = 64.0;

/// The middle of some guaranteed water, which goes on for half a channel's width around it.
enum Channel {
    /// The first and the last sample of a sea corner, an edge between two, or a cell between four.
    Open([IVec2; 2]),
    /// A berth, and the sea corner that ships reach it from.
    Approach([IVec2; 2]),
}

/// `generated` has the heights without edits, which are never lowered.
pub fn keep(sheet: &mut Sheet, generated: &[f32], map: &Map, lattice: Lattice) {
    let (window, terrain) = (sheet.window, map.terrain());
    let floor = |index: usize| generated[index].max(-terrain.channel_depth());
    if (0..generated.len()).all(|index| sheet.heights[index] <= floor(index)) {
        return;
    }
    let (channels, margin) = (channels_near(window, map, lattice), margin(map, lattice));
    for (index, step) in window.area.places().enumerate() {
        if sheet.heights[index] <= floor(index) {
            continue;
        }
        let beside = |channel: &Channel| channel.distance(step << window.level, margin, lattice);
        let distance = channels.iter().map(beside).fold(f32::MAX, f32::min);
        if distance < SIDE {
            let ceiling = distance * SIDE_SLOPE - terrain.channel_depth();
            sheet.heights[index] = sheet.heights[index].min(ceiling.max(generated[index]));
        }
    }
}

pub fn are_near(window: Window, map: &Map, lattice: Lattice) -> bool {
    !channels_near(window, map, lattice).is_empty()
}

/// Half a channel's width, and more, since a triangle that a channel crosses has corners outside it.
fn margin(map: &Map, lattice: Lattice) -> f32 {
    (f64::from(map.terrain().channel_reach()) * map.terrain().spacing() + 1.5 * lattice.spacing)
        as f32
}

impl Channel {
    fn distance(&self, sample: IVec2, margin: f32, lattice: Lattice) -> f32 {
        match *self {
            Self::Open([first, last]) => {
                let outside = lattice.metres((first - sample).max(sample - last)) - margin;
                outside.max(Vec2::ZERO).length()
            }
            Self::Approach([berth, corner]) => {
                let [place, end] = [sample, corner].map(|it| lattice.metres(it - berth));
                (to_segment(place, Vec2::ZERO, end).0 - margin).max(0.0)
            }
        }
    }
}

fn channels_near(window: Window, map: &Map, lattice: Lattice) -> Vec<Channel> {
    let span =
        window.span().grown(((margin(map, lattice) + SIDE) / lattice.spacing as f32) as i32 + 2);
    let (terrain, cell) = (map.terrain(), CELL_SAMPLES << lattice.terrain_level);
    let (elevation, mut channels, mut has_sea) = (terrain.elevation(), Vec::new(), false);
    for corner in span.in_squares_of(cell).closed().places() {
        for size in CELL_CORNERS {
            if CELL_CORNERS.iter().all(|&it| elevation.at(corner + it * size) < 0.0) {
                let [first, last] = [corner * cell, (corner + size) * cell];
                let is_near = span.overlaps(Area { min: first, max: last + 1 });
                channels.extend(is_near.then_some(Channel::Open([first, last])));
                has_sea = true;
            }
        }
    }
    // A port's cell has a sea corner.
    let ports = if has_sea { map.ports() } else { &[] };
    for port in ports {
        let corner = elevation.shape.place(port.approach);
        let way = terrain.space().offset(terrain.corner_position(corner), port.berth);
        let ends =
            [corner * cell + (sample_at(way, terrain) << lattice.terrain_level), corner * cell];
        let area = Area { min: ends[0].min(ends[1]), max: ends[0].max(ends[1]) + 1 };
        let on_lap = |lap| Channel::Approach(ends.map(|end| end + IVec2::new(lap, 0)));
        channels.extend(lattice.laps_onto(area, span).map(on_lap));
    }
    channels
}
