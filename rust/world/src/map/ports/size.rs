//! How large a port's town is.

use glam::IVec2;
use portolan_layers::Point;

use crate::Terrain;
use crate::math::random::Seed;
use crate::terrain::{Area, sample_at};

pub const POPULATION: [f32; 2] = [80.0, 40_000.0];
/// A town has `HOUSES.0 * population^HOUSES.1` buildings: from 8 in a hamlet to 580 in a city.
const HOUSES: (f32, f32) = (0.39, 0.69);
/// Square metres of gentle ground that a house takes, with its share of the lanes.
const AREA_PER_HOUSE: f32 = 620.0;
/// Ground is gentle up to this rise for each metre, and from this many metres above the sea.
const GENTLE: f32 = 0.3;
const DRY: f32 = 1.5;
/// The site is judged by samples about this many metres apart.
const SURVEY_SPACING: f64 = 32.0;
/// Metres that even a hamlet's clearing has around its houses.
const OUTSKIRTS: f32 = 40.0;
const OUTER_PER_INNER: f32 = 1.7;

pub fn house_count(population: u32) -> usize {
    (HOUSES.0 * libm::powf(population as f32, HOUSES.1)).round() as usize
}

/// Many hamlets and few cities, and those where life is good and there is room to build.
/// `None` if not even a hamlet has room.
pub fn population(seed: Seed, appeal: f32, site: Point, terrain: &Terrain) -> Option<u32> {
    let [least, most] = POPULATION;
    let rank = seed.unit() * (0.7 + 0.3 * appeal);
    let wished = (least * libm::powf(most / least, rank)) as u32;
    let (distances, area_each) = gentle_ground(site, radius(wished), terrain);
    let has_room = |&population: &u32| {
        let within = distances.iter().filter(|&&distance| distance < radius(population)).count();
        within as f32 * area_each >= house_count(population) as f32 * AREA_PER_HOUSE
    };
    let smaller = |&population: &u32| Some(population * 4 / 5).filter(|&it| it >= least as u32);
    std::iter::successors(Some(wished), smaller).find(has_room)
}

/// The inner and outer radius. Buildings stay within the inner, which is at most `room`.
pub fn clearing(population: u32, room: f32) -> [f32; 2] {
    let inner = radius(population).min(room);
    [inner, inner * OUTER_PER_INNER + OUTSKIRTS]
}

/// Two fifths of this circle hold the houses. The rest is sea and slopes.
fn radius(population: u32) -> f32 {
    (house_count(population) as f32 * AREA_PER_HOUSE / (0.4 * std::f32::consts::PI))
        .sqrt()
        .max(80.0)
}

/// The distance to each gentle square of ground, and the area of one.
fn gentle_ground(site: Point, radius: f32, terrain: &Terrain) -> (Vec<f32>, f32) {
    let lod = ((SURVEY_SPACING / terrain.spacing()) as u32).max(1).ilog2();
    let spacing = terrain.spacing() as f32 * (1 << lod) as f32;
    let reach = (radius / spacing) as i32 + 1;
    let heights =
        terrain.samples((sample_at(site, terrain) >> lod) - reach, 2 * reach as usize + 1, lod);
    let is_gentle = |&square: &IVec2| {
        let rise = [IVec2::X, IVec2::Y].map(|step| heights.at(square + step) - heights.at(square));
        heights.at(square) > DRY && glam::Vec2::from(rise).length() < GENTLE * spacing
    };
    let squares =
        Area { min: IVec2::ZERO, max: IVec2::splat(2 * reach) }.places().filter(is_gentle);
    (
        squares.map(|square| (square - reach).as_vec2().length() * spacing).collect(),
        spacing * spacing,
    )
}
