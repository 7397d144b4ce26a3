//! Lines the lanes with buildings, from the port outward.

use glam::Vec2;

use super::lanes::{LANE_WIDTH, Stretch};
use super::site::{Plot, TownSite};
use super::{Building, BuildingKind};
use crate::math::random::Stream;

/// Metres that the ground may fall across a plot, and that a floor is above the highest of it.
const MAX_FALL: f32 = 3.4;
const THRESHOLD: f32 = 0.12;
/// Metres between a building and another, or a lane.
const GAP: f32 = 0.3;
/// Places tried along each side of a stretch.
const TRIES_PER_SIDE: usize = 3;
/// A town of this many buildings has a hall, and one more for each `HOUSES_PER_HALL`.
const HOUSES_FOR_HALL: usize = 20;
const HOUSES_PER_HALL: usize = 170;
const HOUSES_PER_WAREHOUSE: usize = 14;
/// Warehouses stand on ground below this many metres.
const WHARF_HEIGHT: f32 = 7.0;

/// A place beside a lane.
struct Frontage {
    stretch: usize,
    /// On the lane's edge.
    place: Vec2,
    toward_lane: Vec2,
    /// The lowest are built on first.
    remoteness: f32,
}

pub struct Builder<'a> {
    site: &'a TownSite<'a>,
    radius: f32,
    taken: Vec<Plot>,
    pub buildings: Vec<Building>,
    /// For each stretch, whether a building faces it.
    pub is_lived_on: Vec<bool>,
}

impl<'a> Builder<'a> {
    /// `taken` is ground that must stay free, besides the lanes.
    pub fn new(site: &'a TownSite, lanes: &[Stretch], radius: f32, mut taken: Vec<Plot>) -> Self {
        taken.extend(lanes.iter().map(Stretch::plot));
        Self { site, radius, taken, buildings: Vec::new(), is_lived_on: vec![false; lanes.len()] }
    }

    /// Builds `count` buildings, or as many as fit.
    pub fn build(&mut self, lanes: &[Stretch], count: usize, random: &mut Stream) {
        let frontages = frontages(lanes, random);
        let halls = if count < HOUSES_FOR_HALL { 0 } else { 1 + count / HOUSES_PER_HALL };
        for hall in 0..halls {
            // About four frontages are passed for each building.
            let first =
                (8 + 4 * count * (4 * hall + 1) / (5 * halls)).min(frontages.len() / 2 + hall * 20);
            let mut onward = frontages.iter().cycle().skip(first).take(frontages.len());
            onward.any(|frontage| self.try_to_build(BuildingKind::Hall, frontage, 2.0, random));
        }
        let mut warehouses = count / HOUSES_PER_WAREHOUSE;
        for frontage in &frontages {
            if self.buildings.len() >= count {
                break;
            }
            let wants_warehouse = warehouses > 0
                && self.site.height(frontage.place) < WHARF_HEIGHT
                && random.below(8) == 0;
            if wants_warehouse && self.try_to_build(BuildingKind::Warehouse, frontage, 0.0, random)
            {
                warehouses -= 1;
                continue;
            }
            // From 1 in the middle of a city to 0 at the edge of any town.
            let bustle = (1.0 - self.buildings.len() as f32 / count as f32)
                * (count as f32 / 120.0).sqrt().min(1.0);
            let kind = match bustle + random.between(-0.3, 0.3) {
                0.55.. => BuildingKind::TownHouse,
                0.15.. => BuildingKind::House,
                _ => BuildingKind::Cottage,
            };
            let garden = random.between(0.0, 3.5) * (1.0 - 1.6 * bustle).max(0.0);
            let is_steep = self.site.gradient(frontage.place).length() > 0.2;
            if !self.try_to_build(kind, frontage, garden, random) && is_steep {
                self.try_to_build(BuildingKind::Cottage, frontage, 0.0, random);
            }
        }
    }

    /// `garden` is the metres kept free around it.
    fn try_to_build(
        &mut self,
        kind: BuildingKind,
        frontage: &Frontage,
        garden: f32,
        random: &mut Stream,
    ) -> bool {
        let size = Vec2::from(kind.footprint());
        let center = frontage.place - frontage.toward_lane * (size.y / 2.0 + garden + 3.0 * GAP);
        let plot = Plot { center, facing: frontage.toward_lane, size };
        let claim = plot.grown(garden + GAP);
        let is_in_the_way = |other: &Plot| {
            let reach = (claim.size + other.size).element_sum() / 2.0;
            other.center.distance_squared(center) < reach * reach && claim.overlaps(*other)
        };
        if plot.corners().iter().any(|corner| corner.length() > self.radius)
            || self.taken.iter().any(is_in_the_way)
        {
            return false;
        }
        let range =
            self.site.dry_range(plot).filter(|[lowest, highest]| highest - lowest <= MAX_FALL);
        let Some([_, highest]) = range else { return false };
        self.taken.push(plot);
        self.is_lived_on[frontage.stretch] = true;
        self.buildings.push(Building::new(
            kind,
            plot,
            highest + THRESHOLD,
            self.site.coarser_steps(center),
            random.bits(),
        ));
        true
    }
}

fn frontages(lanes: &[Stretch], random: &mut Stream) -> Vec<Frontage> {
    let mut all = Vec::new();
    for (stretch, lane) in lanes.iter().enumerate() {
        // A ragged edge looks grown rather than drawn with compasses.
        let favour = random.between(0.85, 1.15);
        for toward_lane in [1.0, -1.0].map(|side| lane.plot().facing.perp() * side) {
            all.extend((0..TRIES_PER_SIDE).map(|step| {
                let middle = lane.from.lerp(lane.to, (step as f32 + 0.5) / TRIES_PER_SIDE as f32);
                let place = middle - toward_lane * LANE_WIDTH / 2.0;
                Frontage { stretch, place, toward_lane, remoteness: place.length() * favour }
            }));
        }
    }
    all.sort_by(|a, b| a.remoteness.total_cmp(&b.remoteness));
    all
}
