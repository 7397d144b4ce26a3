//! What one droplet does in one step. Nothing here branches, so that many can run side by side.

use std::hint::select_unpredictable;

use glam::Vec2;

use super::Rock;
use crate::math::grid::corner_weights;
use crate::math::lanes::{max, min, scramble, unit};

/// Water that falls on each cell in each step, and the share that a droplet keeps.
const RAIN: f32 = 0.25;
const KEPT_WATER: f32 = 0.96;
/// Sediment that a unit of water can carry for each metre that it drops. It rises with the amount
/// of water, so that a valley deepens faster than the slopes that feed it.
const CAPACITY: f32 = 2.0;
/// The shares of the gap to its capacity that a droplet picks up, and lays down, in one step.
const PICK_UP: f32 = 0.03;
const LAY_DOWN: f32 = 0.01;
/// The share of a pit's depth that a droplet tries to fill.
const PIT_FILL: f32 = 0.5;
/// No step takes more than this share of a corner's height above where the droplet ends, so that
/// it digs no pits.
const MAX_CUT: f32 = 0.8;
/// Cells.
const LOOK_AHEAD: f32 = 0.7;

/// The heights around a cell, row by row. Its north-west corner is the second of the second row.
pub type Ground = [[f32; 4]; 4];

#[derive(Clone, Copy, Default)]
pub struct Droplet {
    /// From its cell's north-west corner.
    pub position: Vec2,
    pub water: f32,
    pub sediment: f32,
}

/// A droplet after its run, and what it did to the ground where it started.
#[derive(Clone, Copy, Default)]
pub struct Run {
    pub droplet: Droplet,
    /// To the cell where it ended: -1, 0 or 1 each way.
    pub step: Vec2,
    /// The change at each corner of the cell that it left, row by row.
    pub changes: [f32; 4],
}

impl Run {
    #[inline(always)]
    pub fn at_sea(Droplet { sediment, .. }: Droplet) -> Self {
        Self { droplet: Droplet { sediment, ..Droplet::default() }, ..Self::default() }
    }
}

/// Rain lands anywhere in the cell. Starting from its middle would favour the axes.
#[inline(always)]
pub fn rain_on(droplet: Droplet, seed: u32) -> Droplet {
    let (bits, water) = (scramble(seed), droplet.water + RAIN);
    let position =
        (droplet.position * droplet.water + Vec2::new(unit(bits), unit(bits >> 16)) * RAIN) / water;
    Droplet { position, water, ..droplet }
}

/// `poles` are the least and the greatest y that it may reach. The second is negative on the last row.
#[inline(always)]
pub fn run_downhill(ground: &Ground, poles: [f32; 2], droplet: Droplet, rock: Rock) -> Run {
    let start = footing(ground, droplet.position);
    // Looking ahead keeps a droplet on a valley's floor, where it would bounce from side to side.
    let heading = direction(start.downhill);
    let ahead = direction(footing(ground, droplet.position + heading * LOOK_AHEAD).downhill);
    let mut end = droplet.position + direction(heading + ahead);
    end.y = min(max(end.y, poles[0]), poles[1]);
    let end_height = max(footing(ground, end).height, rock.base_level);
    let drop = start.height - end_height;

    let spare = max(drop, 0.0) * droplet.water * (1.0 + droplet.water) * CAPACITY * rock.softness
        - droplet.sediment;
    let on_slope = if spare > 0.0 { spare * PICK_UP } else { max(spare * LAY_DOWN, -drop) };
    let taken = if drop > 0.0 { on_slope } else { max(drop * PIT_FILL, -droplet.sediment) };

    // At the base level the water is gone, and its load waits for the end.
    let has_ended = (poles[1] < 0.0) | (start.height < rock.base_level);
    let unless_ended = |value: f32| if has_ended { 0.0 } else { value };
    // Easing the weights toward the nearest corner keeps valleys narrow.
    let (step, within) = (cell_step(end), droplet.position);
    let mut changes = corner_weights(within * within * (3.0 - 2.0 * within));
    for (weight, height) in changes.iter_mut().zip(&start.corners) {
        let most = max(height - end_height, 0.0) * *weight * MAX_CUT;
        *weight = unless_ended(-min(taken * *weight, most));
    }
    Run {
        droplet: Droplet {
            position: end - step,
            water: unless_ended(droplet.water * KEPT_WATER),
            sediment: droplet.sediment - changes.iter().sum::<f32>(),
        },
        step: Vec2::new(unless_ended(step.x), unless_ended(step.y)),
        changes,
    }
}

/// The ground under a droplet.
struct Footing {
    corners: [f32; 4],
    height: f32,
    downhill: Vec2,
}

#[inline(always)]
fn footing(ground: &Ground, position: Vec2) -> Footing {
    let step = cell_step(position);
    let within = position - step;
    let corners = [
        corner(ground, step, 0, 0),
        corner(ground, step, 1, 0),
        corner(ground, step, 0, 1),
        corner(ground, step, 1, 1),
    ];
    let [north_west, north_east, south_west, south_east] = corners;
    let twist = north_west - north_east - south_west + south_east;
    let uphill = Vec2::new(
        north_east - north_west + twist * within.y,
        south_west - north_west + twist * within.x,
    );
    Footing {
        corners,
        height: north_west + uphill.x * within.x + (south_west - north_west) * within.y,
        downhill: -uphill,
    }
}

/// A corner of the cell that is `step` away.
#[inline(always)]
fn corner(ground: &Ground, step: Vec2, x: usize, y: usize) -> f32 {
    let row = |y: usize| choose(step.x, ground[y][x], ground[y][x + 1], ground[y][x + 2]);
    choose(step.y, row(y), row(y + 1), row(y + 2))
}

#[inline(always)]
fn choose(step: f32, behind: f32, here: f32, ahead: f32) -> f32 {
    select_unpredictable(step < 0.0, behind, select_unpredictable(step > 0.0, ahead, here))
}

#[inline(always)]
fn cell_step(position: Vec2) -> Vec2 {
    let step = |along: f32| f32::from(along >= 1.0) - f32::from(along < 0.0);
    Vec2::new(step(position.x), step(position.y))
}

#[inline(always)]
fn direction(way: Vec2) -> Vec2 {
    let scale = way.length_recip();
    way * if scale < f32::INFINITY { scale } else { 0.0 }
}
