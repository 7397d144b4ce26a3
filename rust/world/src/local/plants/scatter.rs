//! Lays each biome's tiles over the ground, and keeps the spots where a plant can stand.
//!
//! Spots of one biome never overlap. Where spots of two do, the smaller gives way if the larger is
//! in its own biome, whatever else becomes of it. So no decision waits for another, and any area
//! gives the same plants.

use std::f32::consts::TAU;
use std::ops::Range;

use glam::{IVec2, Vec2};
use portolan_layers::Point;

use super::habitat::{Biomes, Habitat};
use crate::edits::plant_id;
use crate::local::land::{Land, Site, Tract};
use crate::local::land_layer::Reading;
use crate::math::curve::lerp;
use crate::math::lanes::unit;
use crate::math::random::Seed;
use crate::planting::{Disc, Planting, Spot, Tile};
use crate::terrain::Area;
use crate::{Map, Species, Terrain};

/// Biomes are looked up this many times along a tile's side.
const BLOCKS_PER_TILE: i32 = 8;

/// A plant and its place on the grid.
pub struct Placed {
    pub site: Site,
    pub height: f32,
    pub species: u8,
    pub tier: u8,
    pub size: f32,
    pub heading: f32,
    /// Its id, if an edit added it.
    pub added_as: Option<u64>,
}

impl Placed {
    /// `seed` chooses its size and its heading.
    #[inline]
    pub fn new(
        site: Site,
        height: f32,
        (species, kind): (u8, &Species),
        tier: u8,
        seed: Seed,
    ) -> Self {
        let (looks, [smallest, largest]) = (seed.bits(), kind.size_range);
        let (size, heading) = (lerp(smallest, largest, unit(looks)), unit(looks >> 16) * TAU);
        Self { site, height, species, tier, size, heading, added_as: None }
    }

    #[inline]
    pub fn id(&self, terrain: &Terrain) -> u64 {
        let Site { sample, within } = self.site;
        let first =
            terrain.sample_position(sample.with_x(sample.x.rem_euclid(terrain.lap_samples())));
        let position = first + Point::new(within.x.into(), within.y.into()) * terrain.spacing();
        self.added_as.unwrap_or_else(|| plant_id::at(position, false))
    }
}

/// Calls `visit` for each plant of `tiers` in `area`.
pub fn scatter(land: &Land, area: Area, tiers: Range<u8>, mut visit: impl FnMut(Placed, &Tract)) {
    let (planting, blocks) = (land.map.planting(), Blocks::of(land.map));
    let Some(habitat) = Habitat::survey(land, area.grown(blocks.rival_reach()), blocks.side) else {
        return;
    };
    let spacing = land.map.terrain().spacing() as f32;
    let pass = Pass { planting, habitat, spacing, rival_blocks: blocks.between_rivals };
    for place in area.in_squares_of(planting.tile_side).places() {
        let corner = place * planting.tile_side;
        let part = area.within(Area { min: corner, max: corner + planting.tile_side });
        for laid in each(pass.habitat.biomes_in(part)).filter_map(|biome| pass.lay(biome, place)) {
            let [from, to] = [tiers.start, tiers.end]
                .map(|tier| laid.tile.spots.partition_point(|spot| spot.tier < tier));
            let plants =
                laid.tile.spots[from..to].iter().filter_map(|spot| pass.grow(&laid, spot, part));
            plants.for_each(|plant| visit(plant, &pass.habitat.ground));
        }
    }
}

/// What [`scatter`] reads of the ground.
pub fn reading(map: &Map) -> Reading {
    let blocks = Blocks::of(map);
    let is_needed = |map: &Map, bounds| {
        !Habitat::is_sea(map, Area::of(bounds, map.terrain()).grown(Blocks::of(map).rival_reach()))
    };
    Reading { padding: blocks.rival_reach() + Habitat::margin(blocks.side), is_needed }
}

/// The squares in which biomes are looked up.
struct Blocks {
    /// In samples.
    side: i32,
    /// Spots further apart than this many blocks cannot overlap.
    between_rivals: i32,
}

impl Blocks {
    fn of(map: &Map) -> Self {
        let (planting, spacing) = (map.planting(), map.terrain().spacing() as f32);
        let side = (planting.tile_side / BLOCKS_PER_TILE).max(1);
        let blocks = (2.0 * planting.largest_radius + 0.1) / (spacing * side as f32);
        Self { side, between_rivals: blocks.ceil() as i32 }
    }

    /// In samples.
    fn rival_reach(&self) -> i32 {
        self.between_rivals * self.side
    }
}

/// A biome's tile at one place.
struct Laid<'a> {
    tile: &'a Tile,
    biome: u8,
    corner: IVec2,
    seed: Seed,
}

struct Pass<'a> {
    planting: &'a Planting,
    habitat: Habitat<'a>,
    spacing: f32,
    rival_blocks: i32,
}

impl Pass<'_> {
    /// `None` for a biome without plants.
    fn lay(&self, biome: u8, place: IVec2) -> Option<Laid<'_>> {
        let (tile_side, (seed, tiles)) = (self.planting.tile_side, self.planting.tiles_of(biome));
        let column = place.x.rem_euclid(self.habitat.ground.terrain.lap_samples() / tile_side);
        let seed = seed.with(column as u64).with(place.y as u64);
        let tile = &tiles[(seed.bits() as usize).checked_rem(tiles.len())?];
        Some(Laid { tile, biome, corner: place * tile_side, seed })
    }

    fn site(&self, laid: &Laid, spot: &Spot) -> Site {
        // Rounding must not carry a spot into the next tile.
        let last = (self.planting.tile_side as f32).next_down();
        Site::new(laid.corner, (spot.disc.center / self.spacing).min(Vec2::splat(last)))
    }

    /// From 0 up to 1 for a spot that its biome's density leaves, and more for any other.
    fn lot(&self, laid: &Laid, spot: &Spot) -> f32 {
        let density = self.planting.flora.covers[usize::from(laid.biome)].density;
        (laid.seed.with(spot.id.into()).unit() + f32::EPSILON / 4.0) / density
    }

    fn grow(&self, laid: &Laid, spot: &Spot, part: Area) -> Option<Placed> {
        let (site, lot) = (self.site(laid, spot), self.lot(laid, spot));
        if lot > 1.0 || !part.contains(site.sample) {
            return None;
        }
        let (flora, kind) = (&self.planting.flora, usize::from(spot.species));
        let height = self.habitat.footing(site, self.planting.max_slopes_squared[kind])?;
        let grows = self.habitat.is_of_biome(site, laid.biome)
            && lot
                <= self.habitat.fertility(
                    site,
                    height,
                    flora.covers[usize::from(laid.biome)].share,
                )
            && !self.gives_way(laid, spot, site);
        let (looks, species) = (laid.seed.with(spot.id.into()).with(0), &flora.species[kind]);
        grows.then(|| Placed::new(site, height, (spot.species, species), spot.tier, looks))
    }

    fn gives_way(&self, own: &Laid, spot: &Spot, site: Site) -> bool {
        let others = self.habitat.biomes_around(site, self.rival_blocks) & !(1 << own.biome);
        each(others).any(|biome| {
            let reach =
                ((spot.disc.radius + self.planting.largest_radius) / self.spacing) as i32 + 2;
            let near = Area { min: site.sample, max: site.sample + 1 }.grown(reach);
            let mut tiles = near
                .in_squares_of(self.planting.tile_side)
                .places()
                .filter_map(|place| self.lay(biome, place));
            tiles.any(|laid| {
                let center = spot.disc.center + (own.corner - laid.corner).as_vec2() * self.spacing;
                laid.tile.grid.any_overlap(Disc { center, ..spot.disc }, |key| {
                    let rival = &laid.tile.spots[key as usize];
                    (rival.disc.radius, biome) > (spot.disc.radius, own.biome)
                        && self.lot(&laid, rival) <= 1.0
                        && self.habitat.is_of_biome(self.site(&laid, rival), biome)
                })
            })
        })
    }
}

fn each(mut biomes: Biomes) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        let biome = (biomes != 0).then_some(biomes.trailing_zeros() as u8)?;
        biomes &= biomes - 1;
        Some(biome)
    })
}
