//! How far a place is from an edit's shape. Places are in metres from the edit's position.

use glam::{Vec2, Vec3, Vec3Swizzles};

use crate::edits::Shape;

/// Metres between a line's stations, at most.
const STATION_GAP: f32 = 4.0;
/// A line is filed by stretches of this many legs, so that it does not claim all the land around it.
const STRETCH_LEGS: usize = 8;

/// A line's points, with more between them.
pub struct Stations {
    pub points: Vec<Vec3>,
    /// The least and the greatest corner of each stretch.
    pub stretches: Vec<[Vec2; 2]>,
}

impl Stations {
    pub fn along(line: &[[f32; 3]]) -> Self {
        let mut points = vec![Vec3::from(line[0])];
        for [from, to] in line.array_windows().map(|leg| leg.map(Vec3::from)) {
            let count = (from.xz().distance(to.xz()) / STATION_GAP).ceil().max(1.0);
            points
                .extend((1..=count as u32).map(|step| from + (to - from) * (step as f32 / count)));
        }
        let firsts = (0..points.len() - 1).step_by(STRETCH_LEGS);
        let extent = |first: usize| {
            let stretch = points[first..].iter().take(STRETCH_LEGS + 1).map(|point| point.xz());
            stretch.fold([Vec2::MAX, Vec2::MIN], |[min, max], it| [min.min(it), max.max(it)])
        };
        Self { stretches: firsts.map(extent).collect(), points }
    }

    /// The first station of each leg that may come within `reach` of a rectangle.
    fn legs_near(&self, [min, max]: [Vec2; 2], reach: f32) -> Vec<usize> {
        let is_near = |[low, high]: [Vec2; 2]| (low - max).max(min - high).max_element() <= reach;
        let near = (0..).zip(&self.stretches).filter(|(_, extent)| is_near(**extent));
        let legs =
            near.flat_map(|(stretch, _)| stretch * STRETCH_LEGS..(stretch + 1) * STRETCH_LEGS);
        legs.filter(|leg| leg + 1 < self.points.len()).collect()
    }
}

pub enum Outline<'a> {
    Disc(f32),
    Rectangle { half: Vec2, turn: Vec2 },
    Polygon(&'a [[f32; 2]]),
    Line { points: &'a [Vec3], legs: Vec<usize>, half_width: f32 },
}

/// How a place lies to a shape.
#[derive(Clone, Copy, Default)]
pub struct Bearing {
    /// Metres outside it. Inside it is 0, or less for a line.
    pub distance: f32,
    /// In a rectangle, the place from 0 to 1 each way. Beside a line, its nearest leg and the share of it.
    pub within: Vec2,
}

impl<'a> Outline<'a> {
    /// It answers for the places in `extent`. Those further than `reach` from a line may seem further still.
    pub fn new(
        shape: &'a Shape,
        stations: Option<&'a Stations>,
        extent: [Vec2; 2],
        reach: f32,
    ) -> Self {
        match *shape {
            Shape::Disc { radius } => Self::Disc(radius),
            Shape::Rectangle { size, angle } => {
                let (sin, cos) = libm::sincosf(angle);
                Self::Rectangle { half: Vec2::from(size) / 2.0, turn: Vec2::new(cos, sin) }
            }
            Shape::Polygon(ref corners) => Self::Polygon(corners),
            Shape::Line { width, .. } => {
                let (stations, half_width) = (stations.expect("a line has stations"), width / 2.0);
                // The extra metre is for rounding.
                let legs = stations.legs_near(extent, half_width + reach + 1.0);
                Self::Line { points: &stations.points, legs, half_width }
            }
        }
    }

    #[inline]
    pub fn bearing(&self, place: Vec2) -> Bearing {
        let outside = |distance: f32, within| Bearing { distance: distance.max(0.0), within };
        match self {
            Self::Disc(radius) => outside(place.length() - radius, Vec2::ZERO),
            Self::Rectangle { half, turn } => {
                let own = turn.rotate(place);
                let within = own / (2.0 * *half).max(Vec2::splat(1e-6)) + 0.5;
                outside((own.abs() - *half).max(Vec2::ZERO).length(), within)
            }
            Self::Polygon(corners) => outside(distance_to_polygon(place, corners), Vec2::ZERO),
            Self::Line { points, legs, half_width } => {
                let mut nearest = (f32::INFINITY, Vec2::ZERO);
                for &leg in legs {
                    let (distance, share) =
                        to_segment(place, points[leg].xz(), points[leg + 1].xz());
                    if distance < nearest.0 {
                        nearest = (distance, Vec2::new(leg as f32, share));
                    }
                }
                Bearing { distance: nearest.0 - half_width, within: nearest.1 }
            }
        }
    }
}

/// The distance, and how far along the segment its nearest point is, from 0 to 1.
pub fn to_segment(place: Vec2, from: Vec2, to: Vec2) -> (f32, f32) {
    let way = to - from;
    let share = ((place - from).dot(way) / way.length_squared().max(1e-12)).clamp(0.0, 1.0);
    (place.distance(from + way * share), share)
}

fn distance_to_polygon(place: Vec2, corners: &[[f32; 2]]) -> f32 {
    let (mut nearest, mut is_inside) = (f32::INFINITY, false);
    let mut from = Vec2::from(corners[corners.len() - 1]);
    for to in corners.iter().map(|&corner| Vec2::from(corner)) {
        nearest = nearest.min(to_segment(place, from, to).0);
        let spans_row = (from.y <= place.y) != (to.y <= place.y);
        is_inside ^= spans_row && ((to - from).perp_dot(place - from) > 0.0) == (to.y > from.y);
        from = to;
    }
    if is_inside { 0.0 } else { nearest }
}
