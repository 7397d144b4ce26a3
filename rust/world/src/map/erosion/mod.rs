//! Erosion by droplets, one in each cell, after Thomas ten Cate.
//!
//! In each step all droplets run one cell downhill at once, and those that end in the same cell
//! merge. Every row then gathers what concerns it, so threads never write to the same
//! place and their number changes nothing.

#[cfg(test)]
mod tests;

use glam::{IVec2, Vec2};
use portolan_layers::checkpoint;
use rayon::prelude::*;

use crate::math::grid::{Grid, Shape, corner_weights};
use crate::math::lanes::{scramble, unit};
use crate::math::random::Seed;

const STEPS: u32 = 20;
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
/// Metres below the base level, well beyond any rounding.
const OPEN_SEA: f32 = 1.0;

/// How a place erodes.
#[derive(Clone, Copy)]
pub struct Rock {
    /// 1 is usual.
    pub softness: f32,
    /// The height at which erosion ends: 0 for rivers, and lower where glaciers dig fjords.
    pub base_level: f32,
}

#[derive(Clone, Copy, Default)]
struct Droplet {
    /// From its cell's north-west corner.
    position: Vec2,
    water: f32,
    sediment: f32,
}

/// A droplet after its run, and what it did to the ground where it started.
#[derive(Clone, Copy, Default)]
struct Run {
    droplet: Droplet,
    /// To the cell where it ended.
    step: [i8; 2],
    /// The change at the northern and the southern corners of the cell that it left.
    changes: [[f32; 2]; 2],
}

/// Wears valleys into `heights`. What the droplets still carry at the end settles on the sea floor,
/// so no material is lost.
pub fn erode(seed: Seed, heights: &mut Grid<f32>, rock: &Grid<Rock>) {
    let shape = heights.shape;
    let mut runs = Grid::filled(shape, Run::default());
    let mut droplets = Grid::filled(shape, Droplet::default());
    for step in 0..STEPS {
        let rain_seed = seed.with(step.into()).bits();
        update(&mut runs, |cell, run| {
            let index = shape.clamped_index(cell);
            // Most cells are open sea, where a droplet only keeps its load.
            if heights.cell_corners(cell).iter().all(|&it| it < rock[index].base_level - OPEN_SEA) {
                let droplet = Droplet { sediment: droplets[index].sediment, ..Droplet::default() };
                *run = Run { droplet, ..Run::default() };
                return;
            }
            *run = run_downhill(
                heights,
                cell,
                rain_on(droplets[index], rain_seed ^ index as u32),
                rock[index],
            );
        });
        gather(&runs, &mut droplets, heights);
    }
    settle_at_sea(heights, droplets.values.iter().map(|droplet| f64::from(droplet.sediment)).sum());
}

fn update<T: Send>(grid: &mut Grid<T>, change: impl Fn(IVec2, &mut T) + Sync) {
    grid.values.par_chunks_mut(grid.shape.width).enumerate().for_each(|(y, row)| {
        checkpoint();
        (0..).zip(row).for_each(|(x, value)| change(IVec2::new(x, y as i32), value));
    });
}

/// Rain lands anywhere in the cell. Starting from its middle would favour the axes.
fn rain_on(droplet: Droplet, seed: u32) -> Droplet {
    let (bits, water) = (scramble(seed), droplet.water + RAIN);
    let position =
        (droplet.position * droplet.water + Vec2::new(unit(bits), unit(bits >> 16)) * RAIN) / water;
    Droplet { position, water, ..droplet }
}

/// The ground under a droplet.
struct Footing {
    corners: [f32; 4],
    height: f32,
    downhill: Vec2,
}

/// `position` is from the corner of `cell`, and within a cell of it.
#[inline(always)]
fn footing(heights: &Grid<f32>, cell: IVec2, position: Vec2) -> Footing {
    let step = cell_step(position);
    let (within, corners) = (position - step.as_vec2(), heights.cell_corners(cell + step));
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

fn cell_step(position: Vec2) -> IVec2 {
    let step = |along: f32| i32::from(along >= 1.0) - i32::from(along < 0.0);
    IVec2::new(step(position.x), step(position.y))
}

fn run_downhill(heights: &Grid<f32>, cell: IVec2, droplet: Droplet, rock: Rock) -> Run {
    let (last_row, start) =
        (heights.shape.height as i32 - 2, footing(heights, cell, droplet.position));
    if cell.y > last_row || start.height < rock.base_level {
        // The water is gone, and its load waits for the end.
        return Run { droplet: Droplet { water: 0.0, ..droplet }, ..Run::default() };
    }

    // Looking ahead keeps a droplet on a valley's floor, where it would bounce from side to side.
    let heading = start.downhill.normalize_or_zero();
    let ahead = footing(heights, cell, droplet.position + heading * LOOK_AHEAD)
        .downhill
        .normalize_or_zero();
    let mut end = droplet.position + (heading + ahead).normalize_or_zero();
    end.y = end.y.clamp(-cell.y as f32, (last_row - cell.y) as f32 + 0.999);
    let end_height = footing(heights, cell, end).height.max(rock.base_level);
    let drop = start.height - end_height;

    let spare = drop.max(0.0) * droplet.water * (1.0 + droplet.water) * CAPACITY * rock.softness
        - droplet.sediment;
    let taken = match (drop > 0.0, spare > 0.0) {
        (true, true) => spare * PICK_UP,
        (true, false) => (spare * LAY_DOWN).max(-drop),
        (false, _) => (drop * PIT_FILL).max(-droplet.sediment),
    };
    // Easing the weights toward the nearest corner keeps valleys narrow.
    let (step, within) = (cell_step(end), droplet.position);
    let weights = corner_weights(within * within * (3.0 - 2.0 * within));
    let changes = [0, 1, 2, 3].map(|corner| {
        -(taken * weights[corner])
            .min((start.corners[corner] - end_height).max(0.0) * weights[corner] * MAX_CUT)
    });
    let sediment = droplet.sediment - changes.iter().sum::<f32>();
    Run {
        droplet: Droplet {
            position: end - step.as_vec2(),
            water: droplet.water * KEPT_WATER,
            sediment,
        },
        step: [step.x as i8, step.y as i8],
        changes: [[changes[0], changes[1]], [changes[2], changes[3]]],
    }
}

/// Merges the droplets that ended in each cell, and applies to each corner what they did to it.
fn gather(runs: &Grid<Run>, droplets: &mut Grid<Droplet>, heights: &mut Grid<f32>) {
    let Shape { width, height: row_count } = runs.shape;
    let rows = droplets.values.par_chunks_mut(width).zip(heights.values.par_chunks_mut(width));
    rows.enumerate().for_each(|(y, (droplets, heights))| {
        let east_of = |x: usize| if x + 1 == width { 0 } else { x + 1 };
        checkpoint();
        droplets.fill(Droplet::default());
        for from in y.saturating_sub(1)..(y + 2).min(row_count) {
            let southward = (y as isize - from as isize) as i8;
            for (x, run) in runs.row(from).iter().enumerate() {
                if run.step[1] == southward {
                    let to = match run.step[0] {
                        -1 => x.checked_sub(1).unwrap_or(width - 1),
                        0 => x,
                        _ => east_of(x),
                    };
                    droplets[to].position += run.droplet.position * run.droplet.water;
                    droplets[to].water += run.droplet.water;
                    droplets[to].sediment += run.droplet.sediment;
                }
                if let Some([west, east]) = run.changes.get(southward as usize) {
                    heights[x] += west;
                    heights[east_of(x)] += east;
                }
            }
        }
        droplets
            .iter_mut()
            .for_each(|merged| merged.position /= merged.water.max(f32::MIN_POSITIVE));
    });
}

/// Deeper water takes more, so that shallows do not silt up. With no sea, it spreads evenly.
fn settle_at_sea(heights: &mut Grid<f32>, sediment: f64) {
    let Shape { width, height: rows } = heights.shape;
    let room: f64 = heights.values.iter().map(|&height| f64::from(-height).max(0.0)).sum();
    let for_sea = sediment.min(room / 2.0);
    let (per_metre, everywhere) =
        (for_sea / room.max(1.0), (sediment - for_sea) / (width * rows) as f64);
    heights.values.iter_mut().for_each(|height| {
        *height += (f64::from(-*height).max(0.0) * per_metre + everywhere) as f32
    });
}
