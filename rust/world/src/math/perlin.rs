//! Gradient noise (Perlin 2002), with the very values of the `noise` crate's `Perlin`. That one
//! picks each of its eight gradients by a branch, which keeps it from vector instructions.

use std::hint::select_unpredictable;

use glam::DVec3;
use multiversion::multiversion;
use noise::permutationtable::{NoiseHasher, PermutationTable};

/// Points that are worked on together.
const LANES: usize = 32;
/// Brings the values to -1 to 1: two over the root of three.
const SCALE: f64 = 1.154_700_538_379_251_5;
/// A double of this size has no bits left for a fraction, so adding it rounds.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

pub struct Perlin([u8; 256]);

impl Perlin {
    pub fn new(seed: u32) -> Self {
        let table = PermutationTable::new(seed);
        Self(std::array::from_fn(|index| table.hash(&[index as isize]) as u8))
    }

    #[inline]
    pub fn at(&self, point: DVec3) -> f64 {
        let [x, y, z] = point.to_array().map(split);
        blend(self.gradients([x.0, y.0, z.0]), [x.1, y.1, z.1])
    }

    /// One value for each point.
    #[inline]
    pub fn fill(&self, values: &mut [f32], mut points: impl Iterator<Item = DVec3>) {
        let mut block = [[0.0; LANES]; 3];
        for values in values.chunks_mut(LANES) {
            for (lane, point) in (0..LANES).zip(&mut points) {
                [block[0][lane], block[1][lane], block[2][lane]] = point.to_array();
            }
            values.copy_from_slice(&at_each(self, &block)[..values.len()]);
        }
    }

    /// Vector instructions are slower at looking up, so this is kept apart from them.
    #[inline(never)]
    fn gradients_of_each(&self, [x, y, z]: &[[u8; LANES]; 3]) -> [u64; LANES] {
        std::array::from_fn(|lane| self.gradients([x[lane], y[lane], z[lane]]))
    }

    /// A byte for each corner of a cube, with z changing fastest.
    #[inline(always)]
    fn gradients(&self, cube: [u8; 3]) -> u64 {
        let shuffle = |hash: u8, axis: usize, step: u8| {
            self.0[usize::from(hash ^ cube[axis].wrapping_add(step))]
        };
        let mut gradients = 0;
        for corner in 0..8 {
            let line = shuffle(shuffle(0, 0, corner >> 2), 1, corner >> 1 & 1);
            gradients |= u64::from(shuffle(line, 2, corner & 1)) << (8 * corner);
        }
        gradients
    }
}

/// `points` has their x, their y and their z.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
#[inline(never)]
fn at_each(perlin: &Perlin, points: &[[f64; LANES]; 3]) -> [f32; LANES] {
    let (mut cubes, mut within) = ([[0; LANES]; 3], [[0.0; LANES]; 3]);
    for axis in 0..3 {
        for lane in 0..LANES {
            (cubes[axis][lane], within[axis][lane]) = split(points[axis][lane]);
        }
    }
    let (gradients, mut values) = (perlin.gradients_of_each(&cubes), [0.0; LANES]);
    for lane in 0..LANES {
        let within = [within[0][lane], within[1][lane], within[2][lane]];
        values[lane] = blend(gradients[lane], within) as f32;
    }
    values
}

/// The low bits of the cube that a coordinate is in, and where it is within that.
#[inline(always)]
fn split(along: f64) -> (u8, f64) {
    let nearest = (along + ROUNDER) - ROUNDER;
    let cube = if nearest > along { nearest - 1.0 } else { nearest };
    ((cube + ROUNDER).to_bits() as u8, along - cube)
}

#[inline(always)]
fn blend(gradients: u64, [x, y, z]: [f64; 3]) -> f64 {
    let low = along_y(gradients, [x, y, z]);
    let high = along_y(gradients >> 32, [x - 1.0, y, z]);
    (mix(low, high, x) * SCALE).clamp(-1.0, 1.0)
}

#[inline(always)]
fn along_y(gradients: u64, [x, y, z]: [f64; 3]) -> f64 {
    mix(along_z(gradients, [x, y, z]), along_z(gradients >> 16, [x, y - 1.0, z]), y)
}

#[inline(always)]
fn along_z(gradients: u64, [x, y, z]: [f64; 3]) -> f64 {
    mix(slope(gradients, [x, y, z]), slope(gradients >> 8, [x, y, z - 1.0]), z)
}

/// The low four bits choose a gradient toward the middle of one of a cube's edges, four of them
/// twice. The two lowest are mostly its signs.
#[inline(always)]
fn slope(gradient: u64, [x, y, z]: [f64; 3]) -> f64 {
    let kind = gradient & 15;
    let [x, y, z] = [x.to_bits(), y.to_bits(), z.to_bits()];
    let first = select_unpredictable((kind < 8) | (kind & 14 == 12), x, y);
    let second = select_unpredictable((kind < 4) | (kind & 14 == 12), y, z);
    let signs = select_unpredictable(kind >= 14, kind << 1 | 1, kind);
    f64::from_bits(first ^ signs << 63) + f64::from_bits(second ^ signs >> 1 << 63)
}

#[inline(always)]
fn mix(from: f64, to: f64, within: f64) -> f64 {
    let share = within * within * within * (within * (within * 6.0 - 15.0) + 10.0);
    to * share + from * (1.0 - share)
}

#[cfg(test)]
mod tests {
    use noise::NoiseFn;

    use super::*;
    use crate::math::random::Seed;

    #[test]
    fn values_are_those_of_the_noise_crate() {
        let (own, theirs) = (Perlin::new(7), noise::Perlin::new(7));
        let mut random = Seed::new(1).stream();
        for _ in 0..10_000 {
            let point = [(); 3].map(|()| f64::from(random.between(-600.0, 600.0)));
            assert_eq!(own.at(point.into()), theirs.get(point));
            assert_eq!(
                at_each(&own, &point.map(|it| [it; LANES])),
                [theirs.get(point) as f32; LANES]
            );
        }
    }
}
