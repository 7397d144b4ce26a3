//! The patterns in which each biome's plants stand. A map keeps them, and its layers lay them over
//! the ground.

mod discs;
mod pattern;
pub(crate) mod tiers;

use std::sync::OnceLock;

pub use discs::Disc;
pub use pattern::{Spot, Tile};

use crate::math::random::Seed;
use crate::terrain::CELL_SAMPLES;
use crate::{Flora, Terrain};

/// A tile is the largest power of two of samples that is shorter than this many metres.
const LONGEST_TILE: f64 = 363.0;

/// A map's flora, and the tiles of those biomes that have been asked for.
pub struct Planting {
    pub flora: Flora,
    /// Samples along a tile's side.
    pub tile_side: i32,
    pub max_slopes_squared: Vec<f32>,
    pub largest_radius: f32,
    seed: Seed,
    spacing: f32,
    tiles: Vec<OnceLock<Vec<Tile>>>,
}

impl Planting {
    pub fn new(seed: Seed, flora: &Flora, terrain: &Terrain) -> Self {
        let tile_samples = ((LONGEST_TILE / terrain.spacing()) as i32).min(CELL_SAMPLES);
        let slopes = flora.species.iter().map(|it| libm::tanf(it.max_slope.to_radians()));
        Self {
            flora: flora.clone(),
            tile_side: 1 << tile_samples.ilog2(),
            max_slopes_squared: slopes.map(|slope| slope * slope).collect(),
            largest_radius: flora.species.iter().map(|it| it.radius).fold(0.0, f32::max),
            seed,
            spacing: terrain.spacing() as f32,
            tiles: flora.covers.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    /// A biome's seed and its tiles, of which it has none if it has no plants.
    #[inline]
    pub fn tiles_of(&self, biome: u8) -> (Seed, &[Tile]) {
        let seed = self.seed.with(biome.into());
        let tiles = self.tiles[usize::from(biome)].get_or_init(|| {
            let mix: Vec<_> = self.flora.species_of(biome.into()).collect();
            if mix.is_empty() {
                return Vec::new();
            }
            pattern::make_tiles(
                seed,
                &self.flora.species,
                mix,
                self.tile_side as f32 * self.spacing,
            )
        });
        (seed, tiles)
    }
}
