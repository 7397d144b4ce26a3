//! The moving surface of the sea: a fixed set of trochoidal waves (Gerstner 1802).

mod immersion;
mod sea;
mod spectrum;
mod wave;

use glam::{DVec2, Vec2, Vec3};
use portolan_layers::Point;

pub use immersion::{Hull, Immersion};
pub use sea::{Sea, SeaBed};
pub use spectrum::{HeightModel, SeaState, pierson_moskowitz};
use wave::Wave;

use crate::Error;
use crate::error::check;

/// If every wave crested in one place, they would squeeze the water by this share. At 1 it folds.
const MOST_SQUEEZE: f64 = 0.95;
/// Metres a second. The spectrum of a lighter wind would miss even the shortest wave.
const LIGHTEST_SPECTRUM: f64 = 1.5;
/// Metres within which the water that is at a position counts as found, and the tries it may take.
const CLOSE_ENOUGH: f64 = 0.001;
const MOST_TRIES: usize = 24;

/// Waves in deep water. Their lengths, directions and phases never change; the wind sets only
/// their amplitudes. Times are in seconds, and they and positions must be finite.
#[derive(Clone, Debug)]
pub struct Waves {
    set: Vec<Wave>,
    state: SeaState,
    /// Those that run with the wind, and their amplitudes.
    raised: Vec<(Wave, f32)>,
    height: f32,
    choppiness: f32,
}

/// The water at one place and time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Surface {
    /// Metres above sea level.
    pub height: f32,
    /// Of length 1.
    pub normal: [f32; 3],
    /// Metres a second.
    pub velocity: [f32; 3],
}

impl Waves {
    /// The most that [`Waves::terms`] gives.
    #[doc(hidden)]
    pub const MAX_TERMS: usize = 68;

    /// Waves that repeat after `circumference` metres eastward, which is 1000 or more.
    pub fn new(circumference: f64, state: SeaState) -> Result<Self, Error> {
        check("circumference", circumference, 1000.0..=1e9)?;
        let set = Wave::set_for(circumference);
        let mut waves = Self { set, state, raised: Vec::new(), height: 0.0, choppiness: 1.0 };
        waves.set_state(state).map(|()| waves)
    }

    /// Works out new amplitudes. After an error, nothing has changed.
    pub fn set_state(&mut self, state: SeaState) -> Result<(), Error> {
        state.validate()?;
        let (sin, cos) = libm::sincos(state.wind_direction);
        let wind = state.matured_wind().max(LIGHTEST_SPECTRUM);
        let energy = |wave: &Wave| {
            let along = wave.direction.dot(DVec2::new(cos, sin));
            // Each wave stands for a band of frequencies as wide as its own is high.
            (along > 0.0)
                .then(|| along * along * wave.frequency * pierson_moskowitz(wave.frequency, wind))
        };
        let energies: Vec<_> = self.set.iter().filter_map(|it| Some((*it, energy(it)?))).collect();
        let total: f64 = energies.iter().map(|it| it.1).sum();
        let height = state.height();
        let amplitude = |energy: f64| (height / 4.0 * (2.0 * energy / total).sqrt()) as f32;

        self.raised =
            energies.into_iter().map(|(wave, energy)| (wave, amplitude(energy))).collect();
        self.choppiness = (MOST_SQUEEZE / worst_squeeze(&self.raised)).min(1.0) as f32;
        (self.state, self.height) = (state, height as f32);
        Ok(())
    }

    /// What the amplitudes are for.
    pub fn state(&self) -> SeaState {
        self.state
    }

    /// Metres: four standard deviations of the surface.
    pub fn significant_height(&self) -> f32 {
        self.height
    }

    /// The width of the water's orbits for each metre of their height.
    pub fn choppiness(&self) -> f32 {
        self.choppiness
    }

    /// How far the water that rests at `position` has moved.
    pub fn displacement(&self, position: Point, time: f64) -> [f32; 3] {
        self.motion(position, time, Orbits::DEEP, POINT).displacement.to_array()
    }

    /// The water that is over `position` now.
    pub fn surface(&self, position: Point, time: f64) -> Surface {
        self.surface_over(position, time, POINT, |_| Orbits::DEEP)
    }

    /// For a shader, from the longest wave on: radians a metre eastward and southward, the
    /// amplitude, and the phase at `anchor`.
    #[doc(hidden)]
    pub fn terms(&self, anchor: Point, time: f64) -> impl Iterator<Item = [f32; 4]> {
        self.raised.iter().map(move |(wave, amplitude)| {
            [wave.vector.x as f32, wave.vector.y as f32, *amplitude, wave.phase(anchor, time)]
        })
    }

    fn surface_over(
        &self,
        position: Point,
        time: f64,
        footprint: Footprint,
        mut orbits_at: impl FnMut(Point) -> Orbits,
    ) -> Surface {
        let mut rest = position;
        let mut motion = Motion::default();
        for _ in 0..MOST_TRIES {
            motion = self.motion(rest, time, orbits_at(rest), footprint);
            let moved = Point::new(motion.displacement.x.into(), motion.displacement.z.into());
            let miss = rest + moved - position;
            if miss.length() < CLOSE_ENOUGH {
                break;
            }
            rest = rest - miss;
        }
        let normal = (Vec3::Z + motion.southward).cross(Vec3::X + motion.eastward);
        Surface {
            height: motion.displacement.y,
            normal: normal.normalize_or(Vec3::Y).to_array(),
            velocity: motion.velocity.to_array(),
        }
    }

    fn motion(&self, rest: Point, time: f64, orbits: Orbits, footprint: Footprint) -> Motion {
        let mut motion = Motion::default();
        for (wave, amplitude) in &self.raised {
            let vector = wave.vector.as_vec2();
            // Waves shorter than a footprint cancel out under it.
            let spread = Vec3::from(footprint.map(|side| side.dot(vector))).length_squared();
            let amplitude = amplitude * if spread > 0.0 { libm::expf(-spread / 24.0) } else { 1.0 };
            let sideways = wave.direction.as_vec2() * (amplitude * self.choppiness * orbits.width);
            let sideways = Vec3::new(sideways.x, 0.0, sideways.y);
            let upward = Vec3::Y * (amplitude * orbits.height);
            let (sin, cos) = libm::sincosf(wave.phase(rest, time));
            let turning = -(upward * sin + sideways * cos);
            motion.displacement += upward * cos - sideways * sin;
            motion.velocity -= turning * wave.frequency as f32;
            motion.eastward += turning * vector.x;
            motion.southward += turning * vector.y;
        }
        motion
    }
}

/// The edges of a box, seen from above. The water is averaged over it.
type Footprint = [Vec2; 3];
const POINT: Footprint = [Vec2::ZERO; 3];

/// The size of the water's orbits, beside those in deep water.
#[derive(Clone, Copy)]
struct Orbits {
    width: f32,
    height: f32,
}

impl Orbits {
    const DEEP: Self = Self { width: 1.0, height: 1.0 };
}

/// A displacement, and how it changes with time and with the place of rest.
#[derive(Default)]
struct Motion {
    displacement: Vec3,
    velocity: Vec3,
    eastward: Vec3,
    southward: Vec3,
}

/// The larger eigenvalue of the waves' summed strains.
fn worst_squeeze(raised: &[(Wave, f32)]) -> f64 {
    let (mut xx, mut xz, mut zz) = (0.0, 0.0, 0.0);
    for (wave, amplitude) in raised {
        let strain = wave.vector * f64::from(*amplitude);
        xx += strain.x * wave.direction.x;
        xz += strain.x * wave.direction.y;
        zz += strain.y * wave.direction.y;
    }
    (xx + zz) / 2.0 + DVec2::new((xx - zz) / 2.0, xz).length()
}
