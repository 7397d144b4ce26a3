//! Lays each biome's tiles over the ground, and keeps the spots where a plant can stand.
//!
//! Spots of one biome never overlap. Where spots of two do, the smaller gives way if the larger is
//! in its own biome, whatever else becomes of it. So no decision waits for another, and any area
//! gives the same plants.

use std::ops::Range;
use std::sync::OnceLock;

use glam::{IVec2, Vec2};

use super::discs::Disc;
use super::habitat::{Biomes, Habitat};
use super::pattern::{Spot, Tile, make_tiles};
use crate::local::ground::{Area, Ground, Site};
use crate::local::terrain::CELL_SAMPLES;
use crate::math::curve::lerp;
use crate::math::lanes::unit;
use crate::math::random::Seed;
use crate::{Flora, Map, Terrain};

/// A tile is the largest power of two of samples that is shorter than this many metres.
const LONGEST_TILE: f64 = 363.0;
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
}

/// A map's flora, and the tiles of those biomes that have been asked for.
pub struct Scatter {
    pub flora: Flora,
    /// Samples along a tile's side.
    pub tile_side: i32,
    seed: Seed,
    tiles: Vec<OnceLock<Vec<Tile>>>,
    max_slopes_squared: Vec<f32>,
    largest_radius: f32,
}

impl Scatter {
    pub fn new(seed: Seed, flora: &Flora, terrain: &Terrain) -> Self {
        let tile_samples = ((LONGEST_TILE / terrain.spacing()) as i32).min(CELL_SAMPLES);
        let slopes = flora.species.iter().map(|it| libm::tanf(it.max_slope.to_radians()));
        Self {
            flora: flora.clone(),
            tile_side: 1 << tile_samples.ilog2(),
            seed,
            tiles: flora.covers.iter().map(|_| OnceLock::new()).collect(),
            max_slopes_squared: slopes.map(|slope| slope * slope).collect(),
            largest_radius: flora.species.iter().map(|it| it.radius).fold(0.0, f32::max),
        }
    }

    /// Calls `visit` for each plant of `tiers` in `area`.
    pub fn visit(
        &self,
        map: &Map,
        area: Area,
        tiers: Range<u8>,
        mut visit: impl FnMut(Placed, &Ground),
    ) {
        let (spacing, block) =
            (map.terrain().spacing() as f32, (self.tile_side / BLOCKS_PER_TILE).max(1));
        let rival_blocks =
            ((2.0 * self.largest_radius + 0.1) / (spacing * block as f32)).ceil() as i32;
        let Some(habitat) = Habitat::survey(map, area.grown(rival_blocks * block), block) else {
            return;
        };
        let pass = Pass { scatter: self, habitat, spacing, rival_blocks };
        for place in area.in_squares_of(self.tile_side).places() {
            let corner = place * self.tile_side;
            let part =
                Area { min: corner.max(area.min), max: (corner + self.tile_side).min(area.max) };
            for laid in
                each(pass.habitat.biomes_in(part)).filter_map(|biome| pass.lay(biome, place))
            {
                let [from, to] = [tiers.start, tiers.end]
                    .map(|tier| laid.tile.spots.partition_point(|spot| spot.tier < tier));
                let plants = laid.tile.spots[from..to]
                    .iter()
                    .filter_map(|spot| pass.grow(&laid, spot, part));
                plants.for_each(|plant| visit(plant, &pass.habitat.ground));
            }
        }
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
    scatter: &'a Scatter,
    habitat: Habitat<'a>,
    spacing: f32,
    /// Spots further apart than this many blocks cannot overlap.
    rival_blocks: i32,
}

impl Pass<'_> {
    /// `None` for a biome without plants.
    fn lay(&self, biome: u8, place: IVec2) -> Option<Laid<'_>> {
        let Scatter { flora, tile_side, seed, .. } = self.scatter;
        let seed = seed.with(biome.into());
        let tiles = self.scatter.tiles[usize::from(biome)].get_or_init(|| {
            let mix: Vec<_> = flora.species_of(biome.into()).collect();
            let side = *tile_side as f32 * self.spacing;
            if mix.is_empty() { Vec::new() } else { make_tiles(seed, &flora.species, mix, side) }
        });
        let column = place.x.rem_euclid(self.habitat.ground.terrain.lap_samples() / tile_side);
        let seed = seed.with(column as u64).with(place.y as u64);
        let tile = &tiles[(seed.bits() as usize).checked_rem(tiles.len())?];
        Some(Laid { tile, biome, corner: place * tile_side, seed })
    }

    fn site(&self, laid: &Laid, spot: &Spot) -> Site {
        // Rounding must not carry a spot into the next tile.
        let last = (self.scatter.tile_side as f32).next_down();
        Site::new(laid.corner, (spot.disc.center / self.spacing).min(Vec2::splat(last)))
    }

    /// From 0 up to 1 for a spot that its biome's density leaves, and more for any other.
    fn lot(&self, laid: &Laid, spot: &Spot) -> f32 {
        let density = self.scatter.flora.covers[usize::from(laid.biome)].density;
        (laid.seed.with(spot.id.into()).unit() + f32::EPSILON / 4.0) / density
    }

    fn grow(&self, laid: &Laid, spot: &Spot, part: Area) -> Option<Placed> {
        let (site, lot) = (self.site(laid, spot), self.lot(laid, spot));
        if lot > 1.0 || !part.contains(site.sample) {
            return None;
        }
        let (flora, kind) = (&self.scatter.flora, usize::from(spot.species));
        let height = self.habitat.footing(site, self.scatter.max_slopes_squared[kind])?;
        let grows = self.habitat.is_of_biome(site, laid.biome)
            && lot
                <= self.habitat.fertility(
                    site,
                    height,
                    flora.covers[usize::from(laid.biome)].share,
                )
            && !self.gives_way(laid, spot, site);
        let looks = laid.seed.with(spot.id.into()).with(0).bits();
        let [smallest, largest] = flora.species[kind].size_range;
        grows.then(|| Placed {
            site,
            height,
            species: spot.species,
            tier: spot.tier,
            size: lerp(smallest, largest, unit(looks)),
            heading: unit(looks >> 16) * std::f32::consts::TAU,
        })
    }

    fn gives_way(&self, own: &Laid, spot: &Spot, site: Site) -> bool {
        let others = self.habitat.biomes_around(site, self.rival_blocks) & !(1 << own.biome);
        each(others).any(|biome| {
            let reach =
                ((spot.disc.radius + self.scatter.largest_radius) / self.spacing) as i32 + 2;
            let near = Area { min: site.sample, max: site.sample + 1 }.grown(reach);
            let mut tiles = near
                .in_squares_of(self.scatter.tile_side)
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
