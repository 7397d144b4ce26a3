//! Coherent noise on a cylinder or a sphere, so that it has no seam.

use std::f32::consts::{PI, TAU};

use glam::{DVec3, Vec2};

use super::filter::resize;
use super::grid::{Grid, Shape, corner_weights, split, weighted};
use super::lanes::{scramble, unit};
use super::perlin::Perlin;
use super::random::Seed;

/// Samples for each wave at which interpolating an octave looks the same as computing it.
const SAMPLES_PER_WAVE: f32 = 5.0;

/// One octave, with values from about -1 to 1. Its `waves` are counted around the planet, so it
/// looks the same at any map size.
pub struct Noise {
    perlin: Perlin,
    shift: DVec3,
    waves: f32,
}

/// A place on the planet, ready for any number of octaves.
#[derive(Clone, Copy)]
pub struct Spot(DVec3);

impl Spot {
    /// `direction` is of length 1.
    pub fn on_sphere(direction: DVec3) -> Self {
        Self(direction)
    }

    pub fn new(shape: Shape, place: Vec2) -> Self {
        Self::on_meridian(shape, Self::meridian(shape, place.x), place.y)
    }

    fn meridian(shape: Shape, column: f32) -> (f32, f32) {
        libm::sincosf(TAU * (column + 0.5) / shape.width as f32)
    }

    #[inline]
    fn on_meridian(shape: Shape, (sin, cos): (f32, f32), row: f32) -> Self {
        Self(tilted([cos, sin, PI * (row + 0.5) / shape.height as f32].map(f64::from)))
    }
}

/// Turns a cylinder so that Perlin's lattice does not line up with the map's rows.
#[inline]
pub fn tilted([x, y, z]: [f64; 3]) -> DVec3 {
    DVec3::new(2.0 * x - y + 2.0 * z, 2.0 * x + 2.0 * y - z, -x + 2.0 * y + 2.0 * z) / 3.0
}

impl Noise {
    pub fn new(seed: Seed, waves: f32) -> Self {
        let shift = DVec3::from([1, 2, 3].map(|axis| f64::from(seed.with(axis).unit()) * 256.0));
        Self { perlin: Perlin::new(seed.bits()), shift, waves }
    }

    /// `count` octaves from `waves` on, each twice as fine as the last.
    pub fn octaves(seed: Seed, waves: f32, count: u32) -> impl Iterator<Item = Self> {
        (0..count)
            .map(move |octave| Self::new(seed.with(octave.into()), waves * (1 << octave) as f32))
    }

    #[inline]
    pub fn at(&self, spot: Spot) -> f32 {
        self.perlin.at(self.point(spot)) as f32
    }

    pub fn at_each(&self, spots: &Grid<Spot>) -> Grid<f32> {
        Grid::from_rows(spots.shape, 0.0, |y, row| {
            self.perlin.fill(row, spots.row(y).iter().map(|&spot| self.point(spot)));
        })
    }

    #[inline]
    fn point(&self, spot: Spot) -> DVec3 {
        spot.0 * f64::from(self.waves / TAU) + self.shift
    }

    /// The octave at every corner. A broad one is sampled coarsely and interpolated.
    pub fn field(&self, shape: Shape) -> Grid<f32> {
        let sample = |shape: Shape| {
            let meridians =
                Vec::from_iter((0..shape.width).map(|x| Spot::meridian(shape, x as f32)));
            Grid::from_rows(shape, 0.0, |y, row| {
                let point = |&it| self.point(Spot::on_meridian(shape, it, y as f32));
                self.perlin.fill(row, meridians.iter().map(point));
            })
        };
        let width = ((self.waves * SAMPLES_PER_WAVE) as usize).max(32);
        if width < shape.width {
            resize(&sample(Shape::new(width, width / 2)), shape)
        } else {
            sample(shape)
        }
    }
}

/// Octaves that are summed at one spot at a time, each `gain` times as strong as the last.
pub struct Fractal(Vec<Noise>, f32);

impl Fractal {
    pub fn new(seed: Seed, waves: f32, count: u32, gain: f32) -> Self {
        Self(Noise::octaves(seed, waves, count).collect(), gain)
    }

    pub fn at(&self, spot: Spot) -> f32 {
        self.0.iter().rev().fold(0.0, |finer, octave| octave.at(spot) + finer * self.1)
    }
}

/// The sum of `count` octaves, each `gain` times as strong as the last.
pub fn fractal(seed: Seed, shape: Shape, waves: f32, count: u32, gain: f32) -> Grid<f32> {
    let (mut sum, mut strength) = (Grid::filled(shape, 0.0), 1.0);
    for octave in Noise::octaves(seed, waves, count) {
        sum.values
            .iter_mut()
            .zip(octave.field(shape).values)
            .for_each(|(sum, value)| *sum += value * strength);
        strength *= gain;
    }
    sum
}

/// Two channels of value noise from -1 to 1, simple enough for a shader to repeat exactly. `place`
/// counts cells, `points` is the lattice points along one, and `lap` the cells around the planet.
pub fn wobble(place: Vec2, points: i32, lap: i32) -> Vec2 {
    // The shift keeps the lattice off the cell grid.
    let place = place * points as f32 + 0.37;
    let (cell, within) = split(place);
    let west = cell.x.rem_euclid(lap * points);
    let value = |step: glam::IVec2| {
        let x = if west + step.x == lap * points { 0 } else { west + step.x };
        let y = cell.y.wrapping_add(step.y).wrapping_add(points << 24);
        let bits = scramble(x as u32 ^ scramble(y as u32));
        Vec2::new(unit(bits), unit(bits >> 16)) * 2.0 - 1.0
    };
    let weights = corner_weights(within * within * (3.0 - 2.0 * within));
    weighted(weights, value)
}

/// Each corner's place, moved by fractal noise whose first octave reaches `reach` cells.
pub fn warped_places(seed: Seed, shape: Shape, waves: f32, count: u32, reach: f32) -> Grid<Vec2> {
    let [x, y] = ["x", "y"].map(|axis| fractal(seed.named(axis), shape, waves, count, 0.55));
    Grid::from_places(shape, |at| at.as_vec2() + Vec2::new(x.at(at), y.at(at)) * reach)
}
