use std::f64::consts::TAU;

use noise::{Fbm, MultiFractal, NoiseFn, Perlin};
use portolan_layers::Point;

use crate::error::check;
use crate::math::noise::tilted;
use crate::{Error, Map};

/// Metres. The noise is level beyond it, where the lattice's numbers would overflow.
const MAX_Z: f64 = 1e12;

/// Fractal noise for layers of your own, from [`Map::noise`]. It has no seam where the planet wraps,
/// keeps its detail anywhere on the planet, and is the same on every machine.
#[derive(Clone)]
pub struct Noise {
    octaves: Fbm<Perlin>,
    circumference: f64,
}

impl Map {
    /// Noise that follows from the map's seed and `name`. Its broadest features are about
    /// `feature_size` metres across, from 0.1 to 1,000,000. Each further octave, up to 12, is about
    /// twice as fine and half as strong.
    pub fn noise(&self, name: &str, feature_size: f64, octaves: i32) -> Result<Noise, Error> {
        check("feature_size", feature_size, 0.1..=1e6)?;
        check("octaves", octaves, 1..=12)?;
        // Each octave adds one to the seed, which must not overflow.
        let seed = self.seed().named("noise").named(name).bits() >> 1;
        let octaves = Fbm::new(seed).set_octaves(octaves as usize);
        let circumference = self.terrain().circumference();
        Ok(Noise { octaves: octaves.set_frequency(feature_size.recip()), circumference })
    }
}

impl Noise {
    /// From -1 to 1, and mostly within half of that. NaN for a position that is not finite.
    pub fn at(&self, position: Point) -> f64 {
        if !position.is_finite() {
            return f64::NAN;
        }
        let turns = position.x.rem_euclid(self.circumference) / self.circumference;
        let ((sin, cos), radius) = (libm::sincos(TAU * turns), self.circumference / TAU);
        let on_cylinder = [radius * cos, radius * sin, position.z.clamp(-MAX_Z, MAX_Z)];
        self.octaves.get(tilted(on_cylinder).to_array()).clamp(-1.0, 1.0)
    }
}
