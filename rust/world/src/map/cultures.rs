//! Divides the planet into regions, each with its language, and names the ports.

use std::collections::BTreeSet;

use glam::{IVec2, Vec2};

use super::Port;
use crate::Language;
use crate::math::grid::{Grid, Shape};
use crate::math::noise::wobble;
use crate::math::random::Seed;
use crate::stages::tectonics::LAYOUT;

/// Places tried for each heartland. The one furthest from the others wins.
const TRIES: usize = 6;
/// Octaves of the borders' wandering: waves around the planet, and the reach as a share of one.
const WANDER: [(i32, f32); 2] = [(16, 0.35), (64, 0.35)];

/// Their names differ.
pub fn invent_languages(seed: Seed, count: i32) -> Vec<Language> {
    let mut names = BTreeSet::new();
    let languages = (0..).map(|number| Language::new(seed.with(number)));
    languages
        .filter(|language| names.insert(language.name().to_owned()))
        .take(count as usize)
        .collect()
}

/// Places from 0 to 1 across the map and down it, moved so that borders wander. Regions are broad,
/// so a quarter of the layout's corners is enough.
pub fn borders() -> Grid<Vec2> {
    let coarse = Shape::new(LAYOUT.width / 2, LAYOUT.height / 2);
    Grid::from_places(coarse, |place| {
        let share = (place.as_vec2() + 0.5) / coarse.size();
        let wander = |&(waves, reach): &(i32, f32)| {
            wobble(share * Vec2::new(1.0, 0.5), waves, 1) * reach / waves as f32
        };
        share + WANDER.iter().map(wander).sum::<Vec2>() * Vec2::new(1.0, 2.0)
    })
}

/// Each corner's language. Heartlands are at ports, while there are enough of those.
pub fn divide(
    seed: Seed,
    borders: &Grid<Vec2>,
    shape: Shape,
    ports: &[Port],
    count: usize,
) -> Grid<u8> {
    let size = shape.size();
    let mut random = seed.stream();
    let mut free: Vec<_> = ports.iter().map(|port| IVec2::from(port.cell).as_vec2()).collect();
    let anywhere = |_| size * Vec2::new(random.between(0.0, 1.0), random.between(0.0, 1.0));
    free.extend((free.len()..count).map(anywhere));

    let mut heartlands: Vec<Vec2> = Vec::new();
    // Squares of distances are positive, so their bits are in the same order as they are.
    let remoteness = |from: Vec2, to: Vec2| shape.offset(from, to).length_squared().to_bits();
    for _ in 0..count {
        let room = |&at: &usize| heartlands.iter().map(|&it| remoteness(it, free[at])).min();
        let best = (0..TRIES).map(|_| random.below(free.len())).max_by_key(room);
        heartlands.push(free.swap_remove(best.unwrap_or_default()));
    }

    let regions = Grid::from_fn(borders.shape, |index| {
        let place = borders[index] * size;
        (0..count).min_by_key(|&region| remoteness(place, heartlands[region])).unwrap_or(0) as u8
    });
    Grid::from_places(shape, |place| {
        regions.at(((place.as_vec2() + 0.5) / size * borders.shape.size()).as_ivec2())
    })
}

pub fn name_ports(ports: &mut [Port], regions: &Grid<u8>, languages: &[Language]) {
    let mut taken = BTreeSet::new();
    for port in ports {
        let corner = regions.shape.clamped_index(port.cell.into());
        port.language = regions[corner].into();
        let keys = (corner as u64) << 32..;
        let mut names = keys.map(|key| languages[port.language].invent_name(key));
        port.name = names.find(|name| taken.insert(name.clone())).unwrap_or_default();
    }
}
