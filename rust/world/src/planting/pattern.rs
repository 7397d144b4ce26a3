//! Square tiles of discs for one mix of species, any two of which fit side by side.
//!
//! Each species' count is fixed first, so shares are exact. Discs are then thrown largest first,
//! each until it fits, which is what lets them be dense. The discs that cross an edge of the first
//! tile, which wraps both ways, are the fence. Every tile has that fence, and its own discs inside.
//!
//! ```text
//!  ─O───o──O─ ─O───o──O─
//!  o  . o  . o  O  .  o o
//!  │ O  .  O │ .  o  O  │
//!  ─O───o──O─ ─O───o──O─
//! ```

use glam::Vec2;

use super::discs::{Disc, DiscGrid};
use super::tiers;
use crate::Species;
use crate::math::grid::square;
use crate::math::random::{Seed, Stream};

/// The share of a tile that discs cover. Equal discs thrown at random jam at 0.547.
const DISC_COVER: f32 = 0.48;
/// A disc is given up after this many throws. The last of a tile take about 250.
const MAX_THROWS: usize = 6000;
/// Metres kept between discs, so that rounding a position cannot make two overlap.
const GAP: f32 = 0.01;
/// There are enough tiles for about this many discs in all, within `TILE_COUNTS`.
const DISCS_IN_ALL: f32 = 10_000.0;
const TILE_COUNTS: [f32; 2] = [3.0, 32.0];

/// A place for a plant.
#[derive(Clone, Copy)]
pub struct Spot {
    /// In metres from its tile's corner, with the gap.
    pub disc: Disc,
    pub species: u8,
    pub tier: u8,
    /// Random, and the same in every tile for a spot of the fence.
    pub id: u32,
}

pub struct Tile {
    /// In the order of their tiers.
    pub spots: Vec<Spot>,
    /// Its keys are places in `spots`.
    pub grid: DiscGrid,
}

/// `mix` holds places in `species`, at least one. `side` is in metres.
pub fn make_tiles(seed: Seed, species: &[Species], mut mix: Vec<usize>, side: f32) -> Vec<Tile> {
    mix.sort_by(|&a, &b| species[b].radius.total_cmp(&species[a].radius));
    let sum = |of: fn(&Species) -> f32| mix.iter().map(|&it| of(&species[it])).sum::<f32>();
    let mean_area = sum(|it| it.share * it.radius * it.radius) / sum(|it| it.share);
    let count = DISC_COVER * side * side / (std::f32::consts::PI * mean_area);
    let tile_count = (DISCS_IN_ALL / count).clamp(TILE_COUNTS[0], TILE_COUNTS[1]) as u32;
    // Fractions carry over from tile to tile, so that rare species get their share too.
    let quota = |kind: usize, tile: u32| {
        let each = count * (species[kind].share / sum(|it| it.share));
        let up_to = |tiles: u32| (each * tiles as f32).round() as usize;
        up_to(tile + 1) - up_to(tile)
    };

    let empty = DiscGrid::new(side, mean_area.sqrt());
    let mut random = seed.stream();
    let mut fence = Sowing { side, spots: Vec::new(), taken: empty.clone() };
    let mut first = fence.clone();
    for &kind in &mix {
        (0..quota(kind, 0)).for_each(|_| first.throw(kind, &species[kind], 0.0, &mut random));
    }
    let crosses = |spot: &&Spot| !is_inside(spot.disc, side);
    first.spots.iter().filter(crosses).for_each(|&spot| fence.add(spot));

    let refill = |tile| {
        let mut sowing = fence.clone();
        for &kind in &mix {
            let in_fence = fence.spots.iter().filter(|spot| usize::from(spot.species) == kind);
            for _ in in_fence.count()..quota(kind, tile) {
                sowing.throw(kind, &species[kind], species[kind].radius + GAP, &mut random);
            }
        }
        sowing
    };
    let sowings = [first].into_iter().chain((1..tile_count).map(refill));
    sowings.map(|sowing| sowing.into_tile(empty.clone())).collect()
}

fn is_inside(disc: Disc, side: f32) -> bool {
    disc.center.min_element() >= disc.radius && disc.center.max_element() <= side - disc.radius
}

#[derive(Clone)]
struct Sowing {
    side: f32,
    spots: Vec<Spot>,
    taken: DiscGrid,
}

impl Sowing {
    /// Adds a plant at least `margin` from the edges, if it finds room.
    fn throw(&mut self, kind: usize, species: &Species, margin: f32, random: &mut Stream) {
        let mut along = || random.between(margin, self.side - margin);
        let throw = |_| Disc { center: Vec2::new(along(), along()), radius: species.radius + GAP };
        let fits = |&disc: &Disc| {
            disc.center.max_element() < self.side && !self.taken.any_overlap(disc, |_| true)
        };
        if let Some(disc) = (0..MAX_THROWS).map(throw).find(fits) {
            let tier = tiers::choose(species, random.between(0.0, 1.0));
            self.add(Spot { disc, species: kind as u8, tier, id: random.bits() });
        }
    }

    fn add(&mut self, spot: Spot) {
        self.spots.push(spot);
        // Discs are thrown largest first, so none that is still to come reaches further than this.
        let reach = 2.0 * spot.disc.radius;
        for lap in square(1) {
            let center = spot.disc.center + lap.as_vec2() * self.side;
            let is_near = center.min_element() > -reach && center.max_element() < self.side + reach;
            if is_near {
                self.taken.insert(Disc { center, ..spot.disc }, 0);
            }
        }
    }

    fn into_tile(mut self, mut grid: DiscGrid) -> Tile {
        self.spots.sort_by_key(|spot| spot.tier);
        (0..).zip(&self.spots).for_each(|(key, spot)| grid.insert(spot.disc, key));
        Tile { spots: self.spots, grid }
    }
}
