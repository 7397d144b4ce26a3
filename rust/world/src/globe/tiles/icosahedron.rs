use std::collections::BTreeMap;

use glam::DVec3;

use super::Triangle;
use crate::math::sphere::{slerp, turn};

/// Each edge is cut into as many steps as give nearest to `point_count` points.
pub fn subdivide(point_count: usize) -> (Vec<DVec3>, Vec<Triangle>) {
    let steps = ((point_count as f64 - 2.0) / 10.0).sqrt().round().max(1.0) as usize;
    let mut points = corners();
    let (mut triangles, mut edges) = (Vec::new(), BTreeMap::new());
    for [top, left, right] in faces(&points) {
        let mut edge = |from: u32, to: u32| {
            let (low, high) = (from.min(to), from.max(to));
            let line =
                edges.entry((low, high)).or_insert_with(|| line(&mut points, low, high, steps));
            if from == low { line.clone() } else { line.iter().rev().copied().collect() }
        };
        let (left_edge, right_edge, base) = (edge(top, left), edge(top, right), edge(left, right));
        let mut above = vec![top];
        for row in 1..=steps {
            let inner = |points: &mut _| line(points, left_edge[row], right_edge[row], row);
            let below = if row == steps { base.clone() } else { inner(&mut points) };
            triangles.extend((0..row).map(|at| [above[at], below[at], below[at + 1]]));
            triangles.extend((1..row).map(|at| [above[at - 1], below[at], above[at]]));
            above = below;
        }
    }
    (points, triangles)
}

/// The points from one to another, of which those between are new.
fn line(points: &mut Vec<DVec3>, from: u32, to: u32, steps: usize) -> Vec<u32> {
    let (first, start, end) = (points.len() as u32, points[from as usize], points[to as usize]);
    points.extend((1..steps).map(|step| slerp(start, end, step as f64 / steps as f64)));
    [from].into_iter().chain(first..points.len() as u32).chain([to]).collect()
}

/// Those of three golden rectangles.
fn corners() -> Vec<DVec3> {
    let golden = (1.0 + 5f64.sqrt()) / 2.0;
    let rectangle = [(1.0, golden), (-1.0, golden), (1.0, -golden), (-1.0, -golden)];
    let in_each_plane =
        |(a, b)| [DVec3::new(0.0, a, b), DVec3::new(a, b, 0.0), DVec3::new(b, 0.0, a)];
    rectangle.into_iter().flat_map(in_each_plane).map(DVec3::normalize).collect()
}

/// Every three corners that are each other's neighbours.
fn faces(corners: &[DVec3]) -> Vec<Triangle> {
    let at = |corner: u32| corners[corner as usize];
    let trios =
        (0..12).flat_map(|a| (a + 1..12).flat_map(move |b| (a + 1..12).map(move |c| [a, b, c])));
    let is_face = |&[a, b, c]: &Triangle| {
        let are_near = [(a, b), (b, c), (c, a)].iter().all(|&(a, b)| at(a).dot(at(b)) > 0.0);
        b != c && are_near && turn(at(a), at(b), at(c)) > 0.0
    };
    trios.filter(is_face).collect()
}
