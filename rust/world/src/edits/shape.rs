use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::{MAX_HEIGHT, MAX_REACH};
use crate::Error;
use crate::error::check;

const MAX_CORNERS: usize = 256;
const MAX_LINE_POINTS: usize = 4096;
/// Metres.
const MAX_LINE_LENGTH: f32 = 16_384.0;
const MAX_LINE_WIDTH: f32 = 256.0;

/// Where an edit has its full effect, in metres east and south of its position. It reaches at most
/// 8192 m from there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Shape {
    /// A disc.
    Disc {
        /// Its radius.
        radius: f32,
    },
    /// A rectangle around the position.
    Rectangle {
        /// Its width and its depth.
        size: [f32; 2],
        /// Radians, anticlockwise from above.
        angle: f32,
    },
    /// From 3 to 256 corners.
    Polygon(Box<[[f32; 2]]>),
    /// A band with round ends, up to 16384 m long.
    Line {
        /// From 2 to 4096 points along its middle. The second number of each is a height.
        points: Box<[[f32; 3]]>,
        /// Up to 256 m.
        width: f32,
    },
}

impl Shape {
    /// Names what is out of range, if anything is.
    pub fn check(&self) -> Result<(), Error> {
        let near = |&metres: &f32| check("a point's offset", metres, -MAX_REACH..=MAX_REACH);
        match self {
            Self::Disc { radius } => check("radius", *radius, 0.0..=MAX_REACH),
            Self::Rectangle { size, angle } => {
                size.iter().try_for_each(|&side| check("size", side, 0.0..=MAX_REACH))?;
                check("angle", *angle, -1e6..=1e6)
            }
            Self::Polygon(corners) => {
                check("the number of corners", corners.len(), 3..=MAX_CORNERS)?;
                corners.as_flattened().iter().try_for_each(near)
            }
            Self::Line { points, width } => {
                check("the number of points", points.len(), 2..=MAX_LINE_POINTS)?;
                check("width", *width, 0.0..=MAX_LINE_WIDTH)?;
                for [x, height, z] in points {
                    near(x).and(near(z))?;
                    check("a point's height", *height, -MAX_HEIGHT..=MAX_HEIGHT)?;
                }
                check("the length", self.length(), 0.0..=MAX_LINE_LENGTH)
            }
        }
    }

    /// About how wide it is where it is narrow.
    pub(crate) fn width(&self) -> f32 {
        match self {
            Self::Disc { radius } => 2.0 * radius,
            Self::Rectangle { size, .. } => size[0].min(size[1]),
            Self::Line { width, .. } => *width,
            Self::Polygon(_) => {
                let add = |sums: Vec2, [from, to]: [Vec2; 2]| {
                    sums + Vec2::new(from.perp_dot(to), from.distance(to))
                };
                let [twice_area, perimeter] = self.sides().into_iter().fold(Vec2::ZERO, add).into();
                1.5 * twice_area.abs() / perimeter.max(1e-6)
            }
        }
    }

    /// Those of a rectangle or a polygon.
    pub(crate) fn sides(&self) -> Vec<[Vec2; 2]> {
        let corners: Vec<Vec2> = match self {
            Self::Rectangle { size, angle } => {
                let (sin, cos) = libm::sincosf(*angle);
                let corner = |way: [f32; 2]| {
                    Vec2::new(cos, -sin).rotate(Vec2::from(way) * Vec2::from(*size))
                };
                [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]].map(corner).into()
            }
            Self::Polygon(corners) => corners.iter().map(|&corner| corner.into()).collect(),
            _ => Vec::new(),
        };
        (0..corners.len())
            .map(|index| [corners[index], corners[(index + 1) % corners.len()]])
            .collect()
    }

    /// Of a line, or else 0.
    pub(super) fn length(&self) -> f32 {
        let Self::Line { points, .. } = self else { return 0.0 };
        points.array_windows().map(|[a, b]| libm::hypotf(b[0] - a[0], b[2] - a[2])).sum()
    }

    /// The least and the greatest offsets that it covers.
    pub(crate) fn extent(&self) -> [Vec2; 2] {
        let around = |points: &mut dyn Iterator<Item = Vec2>, margin: f32| {
            let grow = |[min, max]: [Vec2; 2], point| [min.min(point), max.max(point)];
            let [min, max] = points.fold([Vec2::MAX, Vec2::MIN], grow);
            [min - margin, max + margin]
        };
        match self {
            Self::Disc { radius } => [Vec2::splat(-radius), Vec2::splat(*radius)],
            Self::Rectangle { size: [width, depth], angle } => {
                let turn = Vec2::from(libm::sincosf(*angle)).abs();
                let half = (Vec2::new(turn.y, turn.x) * *width + turn * *depth) / 2.0;
                [-half, half]
            }
            Self::Polygon(corners) => around(&mut corners.iter().map(|&it| it.into()), 0.0),
            Self::Line { points, width } => {
                around(&mut points.iter().map(|it| Vec2::new(it[0], it[2])), width / 2.0)
            }
        }
    }
}
