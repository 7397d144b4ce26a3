//! After Amit Patel's "Delaunay + Voronoi on a sphere".

use glam::DVec3;

use super::Triangle;
use crate::math::grid::now_and_then;
use crate::math::random::Seed;
use crate::math::sphere::{Compass, turn};

/// In spacings. Below a half, no two points can meet.
const MAX_JITTER: f32 = 0.42;

/// Along a spiral that turns by the golden angle.
pub fn scatter(seed: Seed, count: usize, irregularity: f32) -> Vec<DVec3> {
    let spacing = (4.0 * std::f32::consts::PI / count as f32).sqrt();
    let (golden_angle, mut random) = (std::f64::consts::PI * (3.0 - 5f64.sqrt()), seed.stream());
    let point = |index: usize| {
        now_and_then(index);
        let north = 1.0 - (2 * index + 1) as f64 / count as f64;
        let ((sin, cos), radius) =
            (libm::sincos(golden_angle * index as f64), (1.0 - north * north).sqrt());
        let even = DVec3::new(sin * radius, north, cos * radius);
        let reach = random.between(0.0, 1.0).sqrt() * irregularity * MAX_JITTER * spacing;
        (even + Compass::at(even).lift(random.direction() * reach)).normalize()
    };
    (0..count).map(point).collect()
}

/// Projecting from one point onto a plane keeps circles, so the plane's Delaunay triangles are the
/// sphere's. Those that touch that point stand on the plane's hull.
pub fn triangulate(points: &[DVec3]) -> Vec<Triangle> {
    let (&pole, others) = points.split_last().expect("there are points");
    let (across, up) = pole.any_orthonormal_pair();
    let project = |&point: &DVec3| {
        // This is 1 - cos, without its loss of precision near the pole.
        let drop = point.distance_squared(pole) / 2.0;
        delaunator::Point { x: point.dot(across) / drop, y: point.dot(up) / drop }
    };
    let flat = delaunator::triangulate(&others.iter().map(project).collect::<Vec<_>>());
    let around_pole = flat.hull.iter().zip(flat.hull.iter().cycle().skip(1));
    let triangles = flat.triangles.as_chunks().0.iter().copied();
    let outward = |[a, b, c]: [usize; 3]| {
        let is_outward = turn(points[a], points[b], points[c]) > 0.0;
        (if is_outward { [a, b, c] } else { [a, c, b] }).map(|point| point as u32)
    };
    triangles.chain(around_pole.map(|(&a, &b)| [a, b, others.len()])).map(outward).collect()
}
