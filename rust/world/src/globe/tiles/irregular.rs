//! Hides the icosahedron's pattern by rotating edges and relaxing, after Andy Gainey.
//!
//! ```text
//!     c            c
//!    / \          /|\
//!   a---b   ->   a | b      a and b lose a neighbour, and c and d gain one
//!    \ /          \|/
//!     d            d
//! ```

use glam::DVec3;
use portolan_layers::checkpoint;
use rayon::prelude::*;

use super::{Triangle, fans_of};
use crate::math::grid::now_and_then;
use crate::math::random::{Seed, Stream};
use crate::math::sphere::turn;

const SIDES: [usize; 2] = [5, 7];
const ROUNDS: usize = 5;
/// In each round, at the most irregular.
const TRIES_PER_POINT: f32 = 0.1;
const RELAXATIONS_PER_ROUND: usize = 2;
const LAST_RELAXATIONS: usize = 6;
/// How strongly each relaxation evens shapes, and sizes.
const SMOOTHING: f64 = 0.5;
const EVENING: f64 = 0.2;
/// The most that a rotation may lengthen or shorten an edge.
const MAX_STRETCH: f64 = 2.0;
/// The least share of the two triangles' area that each new one must get.
const MIN_SHARE: f64 = 0.3;

/// A point's neighbours, anticlockwise.
#[derive(Clone, Copy)]
struct Ring {
    points: [u32; SIDES[1]],
    len: usize,
}

impl Ring {
    /// Each neighbour with the next.
    fn pairs(&self) -> impl Iterator<Item = (u32, u32)> {
        let points = &self.points[..self.len];
        points.iter().copied().zip(points[1..].iter().copied().chain([points[0]]))
    }

    fn place_of(&self, point: u32) -> Option<usize> {
        self.points[..self.len].iter().position(|&it| it == point)
    }

    fn remove(&mut self, point: u32) {
        let place = self.place_of(point).expect("neighbours are mutual");
        self.points[place..].rotate_left(1);
        self.len -= 1;
    }

    fn insert_after(&mut self, earlier: u32, point: u32) {
        let place = self.place_of(earlier).expect("neighbours are mutual") + 1;
        self.points[place..].rotate_right(1);
        self.points[place] = point;
        self.len += 1;
    }
}

pub fn distort(
    seed: Seed,
    (mut points, triangles): (Vec<DVec3>, Vec<Triangle>),
    irregularity: f32,
) -> (Vec<DVec3>, Vec<Triangle>) {
    let (mut rings, mut random) = (rings_of(points.len(), &triangles), seed.stream());
    let tries = (irregularity * TRIES_PER_POINT * points.len() as f32) as usize;
    for round in 0..ROUNDS {
        for attempt in 0..tries {
            now_and_then(attempt);
            try_rotation(&points, &mut rings, &mut random);
        }
        let extra = if round == ROUNDS - 1 { LAST_RELAXATIONS } else { 0 };
        for _ in 0..RELAXATIONS_PER_ROUND + extra {
            checkpoint();
            points = relax(&points, &rings);
        }
    }
    let fan = |(point, ring): (u32, &Ring)| {
        now_and_then(point as usize);
        let own = ring.pairs().filter(|&(first, second)| point < first.min(second));
        own.map(|(first, second)| [point, first, second]).collect::<Vec<_>>()
    };
    (points, (0..).zip(&rings).flat_map(fan).collect())
}

fn rings_of(point_count: usize, triangles: &[Triangle]) -> Vec<Ring> {
    let (starts, fans) = fans_of(point_count, triangles);
    let ring = |span: &[u32]| {
        let fan = &fans[span[0] as usize..span[1] as usize];
        Ring {
            points: std::array::from_fn(|at| fan.get(at).map_or(0, |it| it.first)),
            len: fan.len(),
        }
    };
    starts.windows(2).map(ring).collect()
}

fn try_rotation(points: &[DVec3], rings: &mut [Ring], random: &mut Stream) {
    let a = random.below(points.len());
    let (ring, place) = (rings[a], random.below(rings[a].len));
    let [d, b, c] =
        [ring.len - 1, 0, 1].map(|step| ring.points[(place + step) % ring.len] as usize);
    let has_sides = rings[a].len.min(rings[b].len) > SIDES[0]
        && rings[c].len.max(rings[d].len) < SIDES[1]
        && rings[c].place_of(d as u32).is_none();
    // Pentagons that crowd together are squeezed, however they are relaxed.
    let has_room = |point: usize| {
        let around = rings[point].pairs().map(|pair| pair.0 as usize);
        let mut others = around.filter(|it| ![a, b, c, d].contains(it));
        rings[point].len > 6 || others.all(|it| rings[it].len > SIDES[0])
    };
    if has_sides
        && has_room(a)
        && has_room(b)
        && keeps_shape([a, b, c, d].map(|point| points[point]))
    {
        rings[a].remove(b as u32);
        rings[b].remove(a as u32);
        rings[c].insert_after(a as u32, d as u32);
        rings[d].insert_after(b as u32, c as u32);
    }
}

fn keeps_shape([a, b, c, d]: [DVec3; 4]) -> bool {
    let stretch = c.distance(d) / a.distance(b);
    let (first, second) = (turn(a, d, c), turn(b, c, d));
    (1.0 / MAX_STRETCH..MAX_STRETCH).contains(&stretch)
        && first.min(second) > MIN_SHARE * (first + second)
}

/// Moves each point toward the centroid of its triangles, which evens their shapes. That alone would
/// shrink the pentagons, so a small tile also pushes its neighbours away, and a large one pulls.
fn relax(points: &[DVec3], rings: &[Ring]) -> Vec<DVec3> {
    let survey = |(&point, ring): (&DVec3, &Ring)| {
        ring.pairs().fold((DVec3::ZERO, 0.0), |(pull, size), (first, second)| {
            let (first, second) = (points[first as usize], points[second as usize]);
            let area = turn(point, first, second);
            (pull + (point + first + second) * area, size + area)
        })
    };
    let stars: Vec<_> = points.par_iter().zip(rings).with_min_len(1024).map(survey).collect();
    let mean_size = stars.iter().map(|star| star.1).sum::<f64>() / stars.len() as f64;
    let moved = |((&point, ring), star): ((&DVec3, &Ring), &(DVec3, f64))| {
        let pressure = ring.pairs().map(|(other, _)| {
            (points[other as usize] - point) * (stars[other as usize].1 - star.1) / mean_size
        });
        (point.lerp(star.0.normalize(), SMOOTHING) + pressure.sum::<DVec3>() * EVENING).normalize()
    };
    points.par_iter().zip(rings).zip(&stars).with_min_len(1024).map(moved).collect()
}
