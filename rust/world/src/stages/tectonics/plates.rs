use glam::Vec2;
use pathfinding::prelude::dijkstra_all;

use super::LAYOUT;
use super::subplates::Subplates;
use crate::math::random::Seed;

/// Radians for each unit of time in which the fastest plate drifts one cell.
const MAX_SPIN: f32 = 0.006;

pub struct Plates {
    pub of_subplate: Vec<u8>,
    plates: Vec<Plate>,
}

struct Plate {
    center: Vec2,
    drift: Vec2,
    spin: f32,
}

/// Grows plates over the subplates from scattered starts, some faster than others.
pub fn group(seed: Seed, subplates: &Subplates, count: usize) -> Plates {
    let mut random = seed.stream();
    let starts = subplates.pick_apart(&mut random, count, 4, |_| true);
    let resistance: Vec<_> = (0..subplates.len()).map(|_| random.between(0.5, 2.0)).collect();

    let mut claims = vec![(u32::MAX, 0); subplates.len()];
    let mut plates = Vec::new();
    for (plate, &start) in starts.iter().enumerate() {
        let slowness = random.between(70.0, 130.0);
        let steps = |&from: &usize| {
            let cost =
                |to| (subplates.offset(from, to).length() * resistance[to] * slowness) as u32;
            subplates.neighbours[from].iter().map(|&to| (to, cost(to))).collect::<Vec<_>>()
        };
        for (subplate, (_, arrival)) in dijkstra_all(&start, steps) {
            claims[subplate] = claims[subplate].min((arrival, plate as u8));
        }
        claims[start] = (0, plate as u8);
        let drift = random.direction() * random.between(0.45, 1.0);
        plates.push(Plate {
            center: subplates.centers[start],
            drift,
            spin: random.between(-MAX_SPIN, MAX_SPIN),
        });
    }
    Plates { of_subplate: claims.into_iter().map(|claim| claim.1).collect(), plates }
}

impl Plates {
    pub fn velocity(&self, plate: u8, place: Vec2) -> Vec2 {
        let plate = &self.plates[usize::from(plate)];
        plate.drift + LAYOUT.offset(plate.center, place).perp() * plate.spin
    }
}
