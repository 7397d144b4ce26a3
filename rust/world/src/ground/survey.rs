//! A smoothing or a path first reads the ground that earlier edits have left. From then on it is a
//! function of one sample, as all other edits are, so every level of detail agrees.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use glam::{IVec2, Vec3, Vec3Swizzles};

use super::lattice::{Lattice, Window};
use crate::math::curve::lerp;
use crate::terrain::{Area, CORNER_LOD};

/// A smoothing has at least this many steps across its width.
const STEPS_ACROSS: f32 = 5.0;
/// Metres along a path within which bumps are evened out.
const PATH_EVENING: f32 = 8.0;

/// What an edit has read. It is forgotten when an earlier edit changes that.
#[derive(Default)]
pub struct Survey(Mutex<State>);

#[derive(Default)]
struct State {
    attempt: u64,
    result: Option<Arc<[f32]>>,
}

impl Survey {
    pub fn result(&self) -> Option<Arc<[f32]>> {
        self.state().result.clone()
    }

    pub fn forget(&self) {
        let mut state = self.state();
        *state = State { attempt: state.attempt + 1, result: None };
    }

    /// To be asked before reading begins.
    pub fn attempt(&self) -> u64 {
        self.state().attempt
    }

    /// It is thrown away if the ground has changed meanwhile.
    pub fn finish(&self, attempt: u64, result: Vec<f32>) {
        let mut state = self.state();
        if state.attempt == attempt {
            state.result = Some(result.into());
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The few samples through which a smoothing lays its surface, a cubic B-spline.
pub struct Controls {
    pub window: Window,
}

impl Controls {
    /// `width` is in metres.
    pub fn over(area: Area, width: f32, lattice: Lattice) -> Self {
        let step = (width / lattice.spacing as f32 / STEPS_ACROSS) as i32;
        let level = step.max(1).ilog2().min(lattice.terrain_level + CORNER_LOD);
        let quads = Window { area, level: 0 }.quads_of(level);
        // The spline reads one more each way, and the blur another.
        Self { window: Window { area: quads.grown(2), level } }
    }

    /// The controls' values, from the ground's heights in the window. Those of its rim are not used.
    pub fn blur(&self, heights: &[f32]) -> Vec<f32> {
        let width = self.window.area.size().x as usize;
        let blur = |values: &[f32], gap: usize| {
            let at = |index: usize| values[index.min(values.len() - 1)];
            let mean = |index: usize| {
                (at(index.saturating_sub(gap)) + at(index + gap)) / 4.0 + at(index) / 2.0
            };
            Vec::from_iter((0..values.len()).map(mean))
        };
        blur(&blur(heights, 1), width)
    }

    pub fn height(&self, values: &[f32], sample: IVec2) -> f32 {
        let Window { area, level } = self.window;
        let share = (sample & ((1 << level) - 1)).as_vec2() / (1 << level) as f32;
        let (across, down) = (spline(share.x), spline(share.y));
        let first = area.index((sample >> level) - 1);
        let row = |row: usize| {
            let values = &values[first + row * area.size().x as usize..][..4];
            values.iter().zip(across).map(|(value, weight)| value * weight).sum::<f32>()
        };
        (0..4).map(|index| row(index) * down[index]).sum()
    }
}

fn spline(share: f32) -> [f32; 4] {
    let near = |t: f32| (4.0 + t * t * (3.0 * t - 6.0)) / 6.0;
    let far = |t: f32| t * t * t / 6.0;
    [far(1.0 - share), near(share), near(1.0 - share), far(share)]
}

/// Cuts and fills the heights of a path's stations until no leg is steeper than `max_slope` degrees.
/// It keeps the first, and the last too if that can be reached.
pub fn grade(stations: &[Vec3], heights: &[f32], max_slope: f32) -> Vec<f32> {
    let steepest = libm::tanf(max_slope.to_radians());
    let along = distances_along(stations);
    let rise = |from: usize, to: usize| steepest * (along[to] - along[from]).abs();
    let last = heights.len() - 1;

    // The highest way that only cuts, and the lowest that only fills. Their mean is no steeper.
    let (mut cut, mut filled) = (heights.to_vec(), heights.to_vec());
    for (from, to) in (0..last).map(|it| (it, it + 1)).chain((0..last).rev().map(|it| (it + 1, it)))
    {
        cut[to] = cut[to].min(cut[from] + rise(from, to));
        filled[to] = filled[to].max(filled[from] - rise(from, to));
    }
    let within_reach = |height: f32, of: f32, rise: f32| height.max(of - rise).min(of + rise);
    let graded = |station: usize| {
        let mean = (cut[station] + filled[station]) / 2.0;
        let toward_end = within_reach(mean, heights[last], rise(station, last));
        within_reach(toward_end, heights[0], rise(0, station))
    };
    (0..=last).map(graded).collect()
}

/// Takes the small bumps out of the ground's heights at a path's stations, but not at its ends.
pub fn even_out(stations: &[Vec3], heights: &[f32]) -> Vec<f32> {
    let along = distances_along(stations);
    let height_at = |distance: f32| {
        let next = along.partition_point(|&it| it < distance).clamp(1, along.len() - 1);
        let share = (distance - along[next - 1]) / (along[next] - along[next - 1]).max(1e-6);
        lerp(heights[next - 1], heights[next], share.clamp(0.0, 1.0))
    };
    let mean_around = |&distance: &f32| {
        let reach = PATH_EVENING.min(distance).min(along[along.len() - 1] - distance);
        let taps = [-1.0, -0.5, 0.0, 0.5, 1.0].map(|side| height_at(distance + side * reach));
        taps.iter().sum::<f32>() / taps.len() as f32
    };
    along.iter().map(mean_around).collect()
}

fn distances_along(stations: &[Vec3]) -> Vec<f32> {
    let legs = stations.array_windows().map(|[from, to]| from.xz().distance(to.xz()));
    let sums = legs.scan(0.0, |sum, length| {
        *sum += length;
        Some(*sum)
    });
    [0.0].into_iter().chain(sums).collect()
}
