use glam::{Vec2, Vec3};
use portolan_layers::Rect;

use super::Plant;
use super::scatter::Placed;
use super::standing::standing;
use crate::local::batch::Batch;
use crate::local::land::{COARSER_LEVELS, Land};
use crate::planting::tiers;
use crate::terrain::Area;
use crate::{Ground, Terrain};

/// The share of its range from which a level turns into the next, as in `detail.gdshaderinc`.
const MORPH_START: f64 = 0.7;

/// Some of the plants in a square, ready to be drawn. Positions count from its corner.
#[derive(PartialEq)]
#[non_exhaustive]
pub struct PlantChunk {
    /// Its area in world positions.
    pub bounds: Rect,
    /// None is empty.
    pub batches: Vec<PlantBatch>,
}

/// Plants that are drawn together.
#[derive(PartialEq)]
#[non_exhaustive]
pub struct PlantBatch {
    /// The species whose mesh they are. `None` for impostors, whose colour holds the species, the
    /// metres out to which that plant is drawn, and those out to which all of its species is.
    pub species: Option<usize>,
    /// The plants.
    pub batch: Batch,
}

impl PlantChunk {
    /// Every plant, in a batch for each species.
    pub(super) fn of_meshes(land: &Land, ground: &Ground, bounds: Rect, seen: usize) -> Self {
        let area = Area::of(bounds, land.map.terrain());
        let mut batches = vec![Batch::EMPTY; land.map.flora().species.len()];
        standing((land, Some(ground)), area, 0..tiers::TIER_COUNT, |placed, footing| {
            let steps = footing.coarser_steps(&placed, seen);
            push(
                &mut batches[usize::from(placed.species)],
                &placed,
                area,
                land.map.terrain(),
                [Batch::WHITE, steps],
            );
        });
        Self::new(bounds, (0..).map(Some).zip(batches))
    }

    /// The plants of one tier, in one batch.
    pub(super) fn of_impostors(
        land: &Land,
        ground: &Ground,
        bounds: Rect,
        tier: u8,
        seen: usize,
    ) -> Self {
        let (area, mut batch) = (Area::of(bounds, land.map.terrain()), Batch::EMPTY);
        let range = |tier| range_on(land.map.terrain(), tier);
        let full_ranges: Vec<_> =
            land.map.flora().species.iter().map(|it| range(tiers::first_of(it))).collect();
        standing((land, Some(ground)), area, tier..tier + 1, |placed, footing| {
            let full_range = full_ranges[usize::from(placed.species)];
            let color = [placed.species.into(), range(placed.tier), full_range, 0.0];
            push(
                &mut batch,
                &placed,
                area,
                land.map.terrain(),
                [color, footing.coarser_steps(&placed, seen)],
            );
        });
        Self::new(bounds, [(None, batch)].into_iter())
    }

    fn new(bounds: Rect, batches: impl Iterator<Item = (Option<usize>, Batch)>) -> Self {
        let filled = batches.filter(|(_, batch)| batch.count > 0);
        Self {
            bounds,
            batches: filled.map(|(species, batch)| PlantBatch { species, batch }).collect(),
        }
    }
}

/// A tier's range, cut to where the terrain's mesh is at a level that plants know.
pub(super) fn range_on(terrain: &Terrain, tier: u8) -> f32 {
    tiers::range(tier).min(terrain.cell_size() as f32 * (1 << (COARSER_LEVELS - 1)) as f32)
}

/// How many of the terrain's coarser levels can be under a plant that is drawn out to `range`.
pub(super) fn levels_seen(terrain: &Terrain, range: f64) -> usize {
    let first_morph = MORPH_START * terrain.cell_size();
    (0..COARSER_LEVELS).filter(|level| first_morph * f64::from(1 << level) < range).count()
}

fn push(batch: &mut Batch, placed: &Placed, area: Area, terrain: &Terrain, extras: [[f32; 4]; 2]) {
    let plant = Plant::new(placed, area, terrain);
    batch.push(
        plant.position,
        Vec2::from(libm::sincosf(plant.heading)),
        Vec3::splat(plant.size),
        extras,
    );
}
