//! Directions from a planet's middle. Y is north, and east is to the right as seen from outside.

use std::f64::consts::{PI, TAU};

use glam::{DVec3, Vec2};

use super::grid::Shape;
use super::random::Stream;

/// A share goes from 0 to 1 eastward across a flat map, and southward down it.
pub fn direction_at(share: Vec2) -> DVec3 {
    let (east, ahead) = libm::sincos((f64::from(share.x) - 0.5) * TAU);
    let (radius, north) = libm::sincos(f64::from(share.y) * PI);
    DVec3::new(east * radius, north, ahead * radius)
}

pub fn share_of(direction: DVec3) -> Vec2 {
    let around = libm::atan2(direction.x, direction.z) / TAU + 0.5;
    Vec2::new(around as f32, (libm::acos(direction.y.clamp(-1.0, 1.0)) / PI) as f32)
}

/// The direction of a value of a grid that covers the planet.
pub fn direction_in(shape: Shape, index: usize) -> DVec3 {
    direction_at((shape.place(index).as_vec2() + 0.5) / shape.size())
}

pub fn random_direction(random: &mut Stream) -> DVec3 {
    let north = f64::from(random.between(-1.0, 1.0));
    let around = random.direction().as_dvec2() * (1.0 - north * north).sqrt();
    DVec3::new(around.x, north, around.y).normalize()
}

/// Radians.
pub fn angle_between(a: DVec3, b: DVec3) -> f64 {
    2.0 * libm::asin((a.distance(b) / 2.0).min(1.0))
}

/// `share` of the way along the great circle.
pub fn slerp(from: DVec3, to: DVec3, share: f64) -> DVec3 {
    let angle = angle_between(from, to);
    (from * libm::sin((1.0 - share) * angle) + to * libm::sin(share * angle)).normalize_or(from)
}

/// Positive where the three turn anticlockwise as seen from outside.
pub fn turn(a: DVec3, b: DVec3, c: DVec3) -> f64 {
    a.dot((b - a).cross(c - a))
}

/// Of a spherical triangle, with the sign of its [`turn`] (Van Oosterom and Strackee 1983).
pub fn area(a: DVec3, b: DVec3, c: DVec3) -> f64 {
    2.0 * libm::atan2(turn(a, b, c), 1.0 + a.dot(b) + b.dot(c) + c.dot(a))
}

/// East and south at a place.
#[derive(Clone, Copy)]
pub struct Compass(DVec3, DVec3);

impl Compass {
    pub fn at(direction: DVec3) -> Self {
        let east = DVec3::Y.cross(direction).normalize_or(DVec3::X);
        Self(east, east.cross(direction))
    }

    pub fn flatten(self, vector: DVec3) -> Vec2 {
        Vec2::new(vector.dot(self.0) as f32, vector.dot(self.1) as f32)
    }

    pub fn lift(self, vector: Vec2) -> DVec3 {
        self.0 * f64::from(vector.x) + self.1 * f64::from(vector.y)
    }
}
