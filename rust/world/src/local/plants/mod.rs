//! Scatters plants, and streams them for drawing and for collision.

mod chunk;
mod discs;
mod habitat;
mod layers;
mod pattern;
mod scatter;
mod tiers;

use glam::IVec2;

pub use chunk::{PlantBatch, PlantChunk};
pub use layers::{PlantLayers, TrunkChunk};
pub(crate) use scatter::Scatter;

use super::ground::{Area, Ground};
use super::terrain::CELL_SAMPLES;
use crate::{Map, Terrain};
use scatter::Placed;

/// One plant. Its species' disc overlaps no other plant's.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plant {
    /// Metres east of its cell's or chunk's corner, up from sea level, and south of the corner.
    pub position: [f32; 3],
    /// A place in [`Flora::species`](crate::Flora::species).
    pub species: usize,
    /// The scale of its mesh.
    pub size: f32,
    /// Its turn about the vertical, in radians.
    pub heading: f32,
}

impl Plant {
    fn new(placed: &Placed, area: Area, terrain: &Terrain) -> Self {
        let offset = placed.site.offset_from(area.min, terrain);
        let Placed { height, species, size, heading, .. } = *placed;
        Self { position: [offset.x, height, offset.y], species: species.into(), size, heading }
    }
}

pub(crate) fn in_cell(map: &Map, cell: [i32; 2]) -> Vec<Plant> {
    let cell =
        IVec2::new(cell[0].rem_euclid(map.size()[0] as i32), Terrain::clamp_row(cell[1].into(), 0));
    in_area(map, Area { min: cell * CELL_SAMPLES, max: (cell + 1) * CELL_SAMPLES })
}

fn in_area(map: &Map, area: Area) -> Vec<Plant> {
    let mut plants = Vec::new();
    let add = |placed, _: &Ground| plants.push(Plant::new(&placed, area, map.terrain()));
    map.scatter().visit(map, area, 0..tiers::TIER_COUNT, add);
    plants
}
