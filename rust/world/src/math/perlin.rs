//! Gradient noise (Perlin 2002), with the very values of the `noise` crate's `Perlin`. That one
//! picks each of its eight gradients by a branch, and was a ninth of the time of a map.

use glam::DVec3;
use noise::permutationtable::{NoiseHasher, PermutationTable};

/// Brings the values to -1 to 1: two over the root of three.
const SCALE: f64 = 1.154_700_538_379_251_5;
/// Toward the middles of a cube's edges, four of them twice.
#[rustfmt::skip]
const GRADIENTS: [[f64; 3]; 16] = [
    [1., 1., 0.], [-1., 1., 0.], [1., -1., 0.], [-1., -1., 0.],
    [1., 0., 1.], [-1., 0., 1.], [1., 0., -1.], [-1., 0., -1.],
    [0., 1., 1.], [0., -1., 1.], [0., 1., -1.], [0., -1., -1.],
    [1., 1., 0.], [-1., 1., 0.], [0., -1., 1.], [0., -1., -1.],
];

pub struct Perlin([u8; 256]);

impl Perlin {
    pub fn new(seed: u32) -> Self {
        let table = PermutationTable::new(seed);
        Self(std::array::from_fn(|index| table.hash(&[index as isize]) as u8))
    }

    #[inline]
    pub fn at(&self, point: DVec3) -> f64 {
        let cube = point.to_array().map(|along| along as i64 - i64::from(along <= 0.0));
        let within = point - DVec3::from(cube.map(|along| along as f64));
        let ease = within * within * within * (within * (within * 6.0 - 15.0) + 10.0);
        let shuffle = |hash: u8, axis: usize, step: u8| {
            self.0[usize::from(hash ^ (cube[axis] as u8).wrapping_add(step))]
        };
        let along_x = |x: u8| {
            let plane = shuffle(0, 0, x);
            let along_y = |y: u8| {
                let line = shuffle(plane, 1, y);
                let slope = |z: u8| {
                    let gradient = DVec3::from(GRADIENTS[usize::from(shuffle(line, 2, z) & 15)]);
                    gradient.dot(within - DVec3::new(x.into(), y.into(), z.into()))
                };
                mix(slope(0), slope(1), ease.z)
            };
            mix(along_y(0), along_y(1), ease.y)
        };
        (mix(along_x(0), along_x(1), ease.x) * SCALE).clamp(-1.0, 1.0)
    }
}

fn mix(from: f64, to: f64, share: f64) -> f64 {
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
        }
    }
}
