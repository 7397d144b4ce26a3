//! Erosion by droplets, one in each cell, after Thomas ten Cate.
//!
//! In each step all droplets run one cell downhill at once, and those that end in the same cell
//! merge. Every cell and corner then gathers what concerns it, so threads never write to the same
//! place and their number changes nothing.

use glam::{IVec2, Vec2};
use rayon::prelude::*;

use crate::math::grid::{CELL_CORNERS, Grid, Shape, corner_weights};
use crate::math::lanes::{scramble, unit};
use crate::math::random::Seed;

pub const STEPS: u32 = 20;
/// Water that falls on each cell in each step, and the share that a droplet keeps.
const RAIN: f32 = 0.25;
const KEPT_WATER: f32 = 0.96;
/// Sediment that a unit of water can carry for each metre that it drops.
const CAPACITY: f32 = 0.3;
/// The shares of the gap to its capacity that a droplet picks up, and lays down, in one step.
const PICK_UP: f32 = 0.25;
const LAY_DOWN: f32 = 0.2;
/// No step takes more than this share of the drop, so that a slope never turns round.
const MAX_CUT: f32 = 0.7;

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
    /// The change at each corner of the cell that it left.
    changes: [f32; 4],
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
            *run = self::run(heights, cell, rain_on(droplets[index], rain_seed ^ index as u32), rock[index]);
        });
        update(&mut droplets, |cell, droplet| *droplet = merge_arrivals(&runs, cell));
        update(heights, |corner, height| *height += change_at(&runs, corner));
    }
    settle_at_sea(heights, droplets.values.iter().map(|droplet| f64::from(droplet.sediment)).sum());
}

fn update<T: Send>(grid: &mut Grid<T>, change: impl Fn(IVec2, &mut T) + Sync) {
    grid.values.par_chunks_mut(grid.shape.width).enumerate().for_each(|(y, row)| {
        (0..).zip(row).for_each(|(x, value)| change(IVec2::new(x, y as i32), value));
    });
}

/// Rain lands anywhere in the cell. Starting from its middle would favour the axes.
fn rain_on(droplet: Droplet, seed: u32) -> Droplet {
    let (bits, water) = (scramble(seed), droplet.water + RAIN);
    let position = (droplet.position * droplet.water + Vec2::new(unit(bits), unit(bits >> 16)) * RAIN) / water;
    Droplet { position, water, ..droplet }
}

fn run(heights: &Grid<f32>, cell: IVec2, droplet: Droplet, rock: Rock) -> Run {
    let last_row = heights.shape.height as i32 - 2;
    let corners = |cell: IVec2| CELL_CORNERS.map(|corner| heights.at(cell + corner));
    let [north_west, north_east, south_west, south_east] = corners(cell);
    let weights = corner_weights(droplet.position);
    let blend = |heights: [f32; 4], weights: [f32; 4]| (0..4).map(|corner| heights[corner] * weights[corner]).sum::<f32>();
    let height = blend([north_west, north_east, south_west, south_east], weights);
    if cell.y > last_row || height < rock.base_level {
        // The water is gone, and its load waits for the end.
        return Run { droplet: Droplet { water: 0.0, ..droplet }, ..Run::default() };
    }

    let twist = north_west - north_east - south_west + south_east;
    let uphill = Vec2::new(north_east - north_west, south_west - north_west) + twist * Vec2::new(droplet.position.y, droplet.position.x);
    let mut end = droplet.position - uphill.normalize_or_zero();
    end.y = end.y.clamp(-cell.y as f32, (last_row - cell.y) as f32 + 0.999);
    let step = IVec2::new(i32::from(end.x >= 1.0) - i32::from(end.x < 0.0), i32::from(end.y >= 1.0) - i32::from(end.y < 0.0));
    let position = end - step.as_vec2();
    let drop = height - blend(corners(cell + step), corner_weights(position)).max(rock.base_level);

    let spare = drop.max(0.0) * droplet.water * CAPACITY * rock.softness - droplet.sediment;
    let taken = match (drop > 0.0, spare > 0.0) {
        (true, true) => (spare * PICK_UP).min(drop * MAX_CUT),
        (true, false) => (spare * LAY_DOWN).max(-drop),
        (false, _) => drop.max(-droplet.sediment),
    };
    Run {
        droplet: Droplet { position, water: droplet.water * KEPT_WATER, sediment: droplet.sediment + taken },
        step: [step.x as i8, step.y as i8],
        changes: weights.map(|weight| -taken * weight),
    }
}

fn merge_arrivals(runs: &Grid<Run>, cell: IVec2) -> Droplet {
    let mut merged = Droplet::default();
    for y in -1..=1 {
        for x in -1..=1 {
            let run = runs.shape.index(cell - IVec2::new(x.into(), y.into())).map(|index| &runs[index]);
            if let Some(Run { droplet, .. }) = run.filter(|run| run.step == [x, y]) {
                merged.position += droplet.position * droplet.water;
                merged.water += droplet.water;
                merged.sediment += droplet.sediment;
            }
        }
    }
    Droplet { position: merged.position / merged.water.max(f32::MIN_POSITIVE), ..merged }
}

fn change_at(runs: &Grid<Run>, corner: IVec2) -> f32 {
    let from_cell = |which: usize| runs.shape.index(corner - CELL_CORNERS[which]).map_or(0.0, |cell| runs[cell].changes[which]);
    (0..4).map(from_cell).sum()
}

/// Deeper water takes more, so that shallows do not silt up. With no sea, it spreads evenly.
fn settle_at_sea(heights: &mut Grid<f32>, sediment: f64) {
    let Shape { width, height: rows } = heights.shape;
    let room: f64 = heights.values.iter().map(|&height| f64::from(-height).max(0.0)).sum();
    let for_sea = sediment.min(room / 2.0);
    let (per_metre, everywhere) = (for_sea / room.max(1.0), (sediment - for_sea) / (width * rows) as f64);
    heights.values.iter_mut().for_each(|height| *height += (f64::from(-*height).max(0.0) * per_metre + everywhere) as f32);
}

#[cfg(test)]
mod tests {
    use portolan_layers::Workers;

    use super::*;

    const SHAPE: Shape = Shape::new(256, 256);
    const USUAL: Rock = Rock { softness: 1.0, base_level: 0.0 };

    fn from_middle(index: usize) -> Vec2 {
        SHAPE.place(index).as_vec2() - 127.5
    }

    /// A rough cone of an island, before and after.
    fn eroded_cone(rock: Rock, threads: usize) -> (Grid<f32>, Grid<f32>) {
        Workers::new(threads).unwrap().run(|| {
            let bump = |index: usize| 60.0 * Seed::new(index as i64).unit();
            let before = Grid::from_fn(SHAPE, |index| 100.0 * (110.0 - from_middle(index).length()) + bump(index));
            let mut after = before.clone();
            erode(Seed::new(1), &mut after, &Grid::filled(SHAPE, rock));
            (before, after)
        })
    }

    fn sum(values: impl Iterator<Item = f32>) -> f64 {
        values.map(f64::from).sum()
    }

    fn moved((before, after): &(Grid<f32>, Grid<f32>)) -> f64 {
        sum((0..SHAPE.len()).map(|index| (before[index] - after[index]).max(0.0)))
    }

    #[test]
    fn material_is_conserved_with_and_without_a_base_level() {
        for rock in [USUAL, Rock { softness: 4.0, base_level: -1e6 }] {
            let cone = eroded_cone(rock, 2);
            let gained = sum(cone.1.values.iter().copied()) - sum(cone.0.values.iter().copied());
            assert!(moved(&cone) > 1e5 && gained.abs() < 1e-4 * moved(&cone), "{gained} of {}", moved(&cone));
        }
    }

    #[test]
    fn thread_count_changes_nothing() {
        assert_eq!(eroded_cone(USUAL, 1).1, eroded_cone(USUAL, 5).1);
    }

    #[test]
    fn softer_rock_wears_more_and_only_glaciers_dig_below_the_sea() {
        assert!(moved(&eroded_cone(Rock { softness: 2.0, ..USUAL }, 2)) > 1.3 * moved(&eroded_cone(USUAL, 2)));
        let drowned = |base_level| {
            let (before, after) = eroded_cone(Rock { softness: 4.0, base_level }, 2);
            (0..SHAPE.len()).filter(|&index| before[index] > 100.0 && after[index] < 0.0).count()
        };
        assert!(drowned(-500.0) > 50 + 10 * drowned(0.0), "{} and {}", drowned(-500.0), drowned(0.0));
    }

    #[test]
    fn valleys_are_as_deep_along_the_axes_as_between_them() {
        let (before, after) = eroded_cone(USUAL, 2);
        // By angle from the nearest axis, in thirds of the way to the diagonal.
        let mut cuts = [const { Vec::new() }; 3];
        for index in (0..SHAPE.len()).filter(|&index| (30.0..100.0).contains(&from_middle(index).length())) {
            let way = from_middle(index).abs();
            let degrees = libm::atan2f(way.min_element(), way.max_element()).to_degrees();
            cuts[((degrees / 15.0) as usize).min(2)].push(before[index] - after[index]);
        }
        let relief = cuts.map(|cuts| {
            let mean = sum(cuts.iter().copied()) / cuts.len() as f64;
            (sum(cuts.iter().map(|cut| cut * cut)) / cuts.len() as f64 - mean * mean).sqrt()
        });
        assert!(relief.iter().all(|&depth| depth > 15.0 && (0.75..1.33).contains(&(depth / relief[1]))), "{relief:?}");
    }
}
