use std::f64::consts::TAU;

use glam::DVec2;
use portolan_layers::Point;

use super::spectrum::GRAVITY;
use crate::math::random::Seed;

const COUNT: u32 = 128;
/// Metres. Shorter waves are left to the shader's ripples.
const SHORTEST: f64 = 1.6;
const LONGEST: f64 = 600.0;
/// In turns. With it, any run of waves of similar length points evenly all around.
const GOLDEN_ANGLE: f64 = 0.381_966_011_250_105;

/// All of one trochoidal wave but its amplitude.
#[derive(Clone, Copy, Debug)]
pub struct Wave {
    /// Radians a metre, eastward and southward.
    pub vector: DVec2,
    pub direction: DVec2,
    /// Radians a second.
    pub frequency: f64,
    start: f64,
}

impl Wave {
    /// From the longest to the shortest. Each fits the circumference a whole number of times.
    pub fn set_for(circumference: f64) -> Vec<Self> {
        (0..COUNT).map(|index| Self::new(index, circumference)).collect()
    }

    fn new(index: u32, circumference: f64) -> Self {
        let share = f64::from(index) / f64::from(COUNT - 1);
        let number = TAU / (LONGEST * libm::pow(SHORTEST / LONGEST, share));
        let (sin, cos) = libm::sincos(TAU * GOLDEN_ANGLE * f64::from(index));
        let step = TAU / circumference;
        let vector = DVec2::new((number * cos / step).round() * step, number * sin);
        Self {
            vector,
            direction: vector.normalize(),
            frequency: (GRAVITY * vector.length()).sqrt(),
            start: TAU * f64::from(Seed::new(index.into()).named("waves").unit()),
        }
    }

    /// Within one turn, so that it keeps its precision in 32 bits. The crest is at 0.
    pub fn phase(&self, position: Point, time: f64) -> f32 {
        let angle = self.vector.x * position.x + self.vector.y * position.z;
        let turns = (angle - self.frequency * time + self.start) / TAU;
        ((turns - turns.floor()) * TAU) as f32
    }
}
