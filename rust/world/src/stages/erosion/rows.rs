//! One step of erosion, a row at a time.

use glam::Vec2;
use multiversion::multiversion;

use super::Rock;
use super::droplet::{Droplet, Run, rain_on, run_downhill};
use super::strip::{BLOCK, Block, Draft, Strip};
use crate::math::lanes::{LANES, max};

/// Metres below the base level, well beyond any rounding.
const OPEN_SEA: f32 = 1.0;

/// For each cell of a row, the height of its north-west corner and its droplet.
#[derive(Clone)]
pub struct Cells {
    strip: Strip<5>,
    width: usize,
}

pub struct Rocks(Strip<2>);

/// For each cell of a row, its droplet's [`Run`].
type Runs = Strip<10>;

impl Cells {
    pub fn dry(heights: &[f32]) -> Self {
        let mut cells = Self { strip: Strip::new(heights.len()), width: heights.len() };
        for (place, &height) in (1..).zip(heights) {
            cells.strip.set(place, pack_cell(height, Droplet::default()));
        }
        cells.wrap();
        cells
    }

    pub fn each(&self) -> impl Iterator<Item = (f32, Droplet)> {
        (1..=self.width).map(|place| unpack_cell(self.strip.get(place)))
    }

    /// Copies the columns that are seen across the wrap.
    fn wrap(&mut self) {
        for (to, from) in [(0, self.width), (self.width + 1, 1), (self.width + 2, 2)] {
            self.strip.set(to, self.strip.get(from));
        }
    }
}

impl Rocks {
    pub fn new(rocks: &[Rock]) -> Self {
        let mut strip = Strip::new(rocks.len());
        (1..).zip(rocks).for_each(|(place, it)| strip.set(place, [it.softness, it.base_level]));
        Self(strip)
    }
}

/// Makes the rows from `first` on as they are one step later.
pub fn step(cells: &[Cells], rocks: &[Rocks], rain_seed: u32, first: usize, next: &mut [Cells]) {
    let run_row = |y: usize, runs: &mut Runs| match rocks.get(y) {
        Some(rocks) => run(cells, rocks, y, rain_seed, runs),
        None => *runs = Strip::new(cells[0].width),
    };
    let mut runs = [(); 3].map(|()| Strip::new(cells[0].width));
    run_row(first.wrapping_sub(1), &mut runs[1]);
    run_row(first, &mut runs[2]);
    for (y, next) in (first..).zip(next) {
        runs.rotate_left(1);
        run_row(y + 1, &mut runs[2]);
        gather(&cells[y], &runs, next);
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
#[inline(never)]
fn run(cells: &[Cells], rocks: &Rocks, y: usize, rain_seed: u32, runs: &mut Runs) {
    let (width, last) = (cells[0].width, cells.len() - 1);
    let rows = [0, 1, 2, 3].map(|row| &cells[(y + row).saturating_sub(1).min(last)].strip);
    let mut draft = Draft::new();
    let poles = [-(y as f32), (last as f32 - 1.0 - y as f32) + 0.999];
    for x in (0..width).step_by(BLOCK) {
        let heights = rows.map(|row| [0, 1, 2, 3].map(|east| row.first_of(x + east)));
        let (own, rocks) = (rows[1].block(x + 1), rocks.0.block(x + 1));
        for first in (0..BLOCK / LANES).map(|group| group * LANES) {
            // Most cells are open sea, where a droplet only keeps its load.
            let is_sea = |lane: usize| {
                let side = |row: usize| max(heights[row][1][lane], heights[row][2][lane]);
                max(side(1), side(2)) < rocks.get(lane)[1] - OPEN_SEA
            };
            if (0..LANES).fold(true, |all, lane| all & is_sea(first + lane)) {
                for lane in (0..LANES).map(|lane| first + lane) {
                    draft.set(lane, pack_run(Run::at_sea(unpack_cell(own.get(lane)).1)));
                }
                continue;
            }
            for lane in (0..LANES).map(|lane| first + lane) {
                let mut ground = [[0.0; 4]; 4];
                let lists = ground.as_flattened_mut().iter_mut().zip(heights.as_flattened());
                lists.for_each(|(height, list)| *height = list[lane]);
                let seed = rain_seed ^ (y * width + x + lane) as u32;
                let droplet = rain_on(unpack_cell(own.get(lane)).1, seed);
                let [softness, base_level] = rocks.get(lane);
                let rock = Rock { softness, base_level };
                draft.set(lane, pack_run(run_downhill(&ground, poles, droplet, rock)));
            }
        }
        runs.set_block(x + 1, &draft);
    }
}

/// Merges the droplets that ended in each cell, and applies to each corner what they did to it.
/// `runs` are those of the row to the north, its own, and that to the south.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
#[inline(never)]
fn gather(cells: &Cells, runs: &[Runs; 3], next: &mut Cells) {
    let (width, mut draft) = (cells.width, Draft::new());
    for x in (0..width).step_by(BLOCK) {
        let heights = cells.strip.first_of(x + 1);
        let sources: [[Block<10>; 3]; 3] =
            runs.each_ref().map(|row| [0, 1, 2].map(|east| row.block(x + east)));
        for (lane, &height) in heights.iter().enumerate() {
            let mut merged = Merged::on(height);
            merged.add_row(&sources[0], lane, 1.0);
            merged.add_row(&sources[1], lane, 0.0);
            merged.add_row(&sources[2], lane, -1.0);
            draft.set(lane, merged.pack());
        }
        next.strip.set_block(x + 1, &draft);
    }
    // Sums go from west to east, and so at either end take their sources in another order.
    let ends = [
        (1, [(1, 0.0), (2, -1.0), (width, 1.0)]),
        (width, [(1, -1.0), (width - 1, 1.0), (width, 0.0)]),
    ];
    for (place, sources) in ends {
        let mut merged = Merged::on(cells.strip.get(place)[0]);
        for (row, southward) in runs.iter().zip([1.0, 0.0, -1.0]) {
            for (source, eastward) in sources {
                merged.add(unpack_run(row.get(source)), Vec2::new(eastward, southward));
            }
        }
        next.strip.set(place, merged.pack());
    }
    next.wrap();
}

/// A cell that is being gathered. Its droplet's position is still multiplied by its water.
struct Merged {
    height: f32,
    droplet: Droplet,
}

impl Merged {
    #[inline(always)]
    fn on(height: f32) -> Self {
        Self { height, droplet: Droplet::default() }
    }

    #[inline(always)]
    fn add_row(&mut self, sources: &[Block<10>; 3], lane: usize, southward: f32) {
        self.add(unpack_run(sources[0].get(lane)), Vec2::new(1.0, southward));
        self.add(unpack_run(sources[1].get(lane)), Vec2::new(0.0, southward));
        self.add(unpack_run(sources[2].get(lane)), Vec2::new(-1.0, southward));
    }

    /// `way` leads from the run's cell to this one.
    #[inline(always)]
    fn add(&mut self, run: Run, way: Vec2) {
        let has_come = (run.step.x == way.x) & (run.step.y == way.y);
        let [water, sediment] =
            if has_come { [run.droplet.water, run.droplet.sediment] } else { [0.0; 2] };
        self.droplet.position += run.droplet.position * water;
        self.droplet.water += water;
        self.droplet.sediment += sediment;
        if way.min_element() >= 0.0 {
            self.height += run.changes[(way.x + 2.0 * way.y) as usize];
        }
    }

    #[inline(always)]
    fn pack(mut self) -> [f32; 5] {
        self.droplet.position /= max(self.droplet.water, f32::MIN_POSITIVE);
        pack_cell(self.height, self.droplet)
    }
}

#[inline(always)]
fn pack_cell(height: f32, Droplet { position, water, sediment }: Droplet) -> [f32; 5] {
    [height, position.x, position.y, water, sediment]
}

#[inline(always)]
fn unpack_cell([height, x, y, water, sediment]: [f32; 5]) -> (f32, Droplet) {
    (height, Droplet { position: Vec2::new(x, y), water, sediment })
}

#[inline(always)]
fn pack_run(Run { droplet, step, changes: [a, b, c, d] }: Run) -> [f32; 10] {
    let Droplet { position, water, sediment } = droplet;
    [position.x, position.y, water, sediment, step.x, step.y, a, b, c, d]
}

#[inline(always)]
fn unpack_run([x, y, water, sediment, east, south, changes @ ..]: [f32; 10]) -> Run {
    let droplet = Droplet { position: Vec2::new(x, y), water, sediment };
    Run { droplet, step: Vec2::new(east, south), changes }
}
