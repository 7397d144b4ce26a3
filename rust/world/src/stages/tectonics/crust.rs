use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::Vec2;

use super::LAYOUT;
use super::plates::Plates;
use super::subplates::Subplates;
use crate::Settings;
use crate::math::random::{Seed, Stream};

/// Continental crust covers this many times the land, because its shelves are drowned.
const CRUST_PER_LAND: f64 = 1.05;
const MAX_START_LATITUDE: f32 = 60.0;
/// Growth slows beyond this latitude, which keeps most land out from under the ice.
const POLAR_LATITUDE: f32 = 68.0;
/// A plate's edge costs as much to cross as this many cells, so many coasts follow one.
const PLATE_EDGE_CELLS: f32 = 22.0;
const FRAGMENT_COUNT: usize = 12;
/// So thin that only its high parts stay dry, as an archipelago.
const FRAGMENT_THICKNESS: f32 = 0.66;

/// Each subplate's crust: 0 for oceanic, 1 for continental.
pub fn lay(seed: Seed, subplates: &Subplates, plates: &Plates, settings: &Settings) -> Vec<f32> {
    let mut random = seed.stream();
    let continent = grow_continents(&mut random, subplates, plates, settings);
    let mut thickness: Vec<_> =
        continent.iter().map(|continent| f32::from(continent.is_some())).collect();

    let is_offshore = |subplate: usize| {
        latitude(subplates, subplate) < POLAR_LATITUDE
            && subplates.neighbours[subplate].iter().all(|&other| continent[other].is_none())
    };
    for mut subplate in subplates.pick_apart(&mut random, FRAGMENT_COUNT, 2, is_offshore) {
        for _ in 0..=random.below(5) {
            thickness[subplate] = thickness[subplate].max(FRAGMENT_THICKNESS);
            let neighbours = &subplates.neighbours[subplate];
            subplate =
                neighbours.iter().copied().nth(random.below(neighbours.len())).unwrap_or(subplate);
        }
    }
    thickness
}

struct Continent {
    share: f32,
    size: usize,
    /// It grows fastest along this line.
    grain: Vec2,
    frontier: BinaryHeap<Reverse<(u32, usize)>>,
}

/// Continents take turns by their shares, and leave a subplate of sea between each other.
fn grow_continents(
    random: &mut Stream,
    subplates: &Subplates,
    plates: &Plates,
    settings: &Settings,
) -> Vec<Option<usize>> {
    let temperate = |subplate| latitude(subplates, subplate) < MAX_START_LATITUDE;
    let starts = subplates.pick_apart(random, settings.continent_count as usize, 14, temperate);
    let start = |(rank, start)| Continent {
        share: random.between(0.8, 1.2) / (rank as f32 + 2.0),
        size: 0,
        grain: random.direction(),
        frontier: BinaryHeap::from([Reverse((0, start))]),
    };
    let mut continents: Vec<_> = starts.into_iter().enumerate().map(start).collect();
    // A few very resistant subplates become gulfs, and the ways around them peninsulas.
    let resistance: Vec<_> = (0..subplates.len())
        .map(|_| 0.4 + libm::powf(random.between(0.0, 1.0), 3.0) * 6.0)
        .collect();

    let mut owner = vec![None; subplates.len()];
    let mut remaining =
        ((1.0 - settings.sea_fraction) * CRUST_PER_LAND * subplates.len() as f64) as usize;
    while remaining > 0 {
        let growing = continents
            .iter_mut()
            .enumerate()
            .filter(|(_, continent)| !continent.frontier.is_empty());
        let Some((id, continent)) =
            growing.min_by_key(|(_, continent)| (continent.size as f32 / continent.share) as u32)
        else {
            break;
        };
        let Some(Reverse((arrival, from))) = continent.frontier.pop() else { break };
        let touches_another = subplates.neighbours[from]
            .iter()
            .any(|&other| owner[other].is_some_and(|other| other != id));
        if owner[from].is_some() || touches_another {
            continue;
        }
        owner[from] = Some(id);
        continent.size += 1;
        remaining -= 1;
        for &to in &subplates.neighbours[from] {
            let way = subplates.offset(from, to);
            let cells = (way.length() - 0.55 * way.dot(continent.grain).abs()) * resistance[to]
                + PLATE_EDGE_CELLS * f32::from(plates.of_subplate[from] != plates.of_subplate[to])
                + (latitude(subplates, to) - POLAR_LATITUDE).max(0.0) * 2.0;
            continent.frontier.push(Reverse((arrival + (cells * 100.0) as u32, to)));
        }
    }
    owner
}

fn latitude(subplates: &Subplates, subplate: usize) -> f32 {
    LAYOUT.latitude(subplates.centers[subplate].y).abs()
}
