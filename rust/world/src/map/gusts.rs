//! Weather: slow swings of the wind about the climate's, which drift over the planet.

use std::f64::consts::TAU;

use glam::Vec2;
use portolan_layers::Point;

use crate::math::random::Seed;

/// Metres a second.
pub const MAX_WIND_SPEED: f64 = 35.0;
/// The seconds that each swing takes, and the times that it fits around the planet.
const SWINGS: [(f64, f64); 4] = [(4130.0, 3.0), (1790.0, 7.0), (770.0, 11.0), (310.0, 19.0)];
/// Metres a second that the weather adds in any direction, so that no calm lasts.
const BREEZE: f32 = 4.0;
/// The wind is usually within e to this power of the climate's.
const STORMINESS: f32 = 0.45;

/// `lap` is a world position divided by the circumference.
pub fn vary(prevailing: Vec2, seed: Seed, lap: Point, time: f64) -> Vec2 {
    let swing = |name| swing(seed.named(name), lap, time);
    let wind = prevailing + Vec2::new(swing("east"), swing("south")) * BREEZE * 0.7;
    (wind * libm::expf(STORMINESS * swing("storms"))).clamp_length_max(MAX_WIND_SPEED as f32)
}

/// Its mean is 0, and its standard deviation about 1.
fn swing(seed: Seed, lap: Point, time: f64) -> f32 {
    let swings = (0..).zip(SWINGS).map(|(index, (period, repeats))| {
        let random = |name| f64::from(seed.with(index).named(name).unit());
        let place = repeats * (lap.x + lap.z * (4.0 * random("slant") - 2.0));
        let turns = place - time / (period * (0.8 + 0.4 * random("pace"))) + random("start");
        libm::sin(TAU * turns.fract()) * libm::pow(0.7, index as f64)
    });
    swings.sum::<f64>() as f32
}
