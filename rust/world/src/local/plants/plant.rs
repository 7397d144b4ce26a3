use glam::IVec2;

use super::scatter::{Placed, scatter};
use crate::local::ground::{Ground, Land};
use crate::planting::tiers::TIER_COUNT;
use crate::terrain::{Area, CELL_SAMPLES};
use crate::{Map, Terrain};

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
    pub(super) fn new(placed: &Placed, area: Area, terrain: &Terrain) -> Self {
        let offset = placed.site.offset_from(area.min, terrain);
        let Placed { height, species, size, heading, .. } = *placed;
        Self { position: [offset.x, height, offset.y], species: species.into(), size, heading }
    }
}

impl Map {
    /// Every plant in a cell. Positions count from its north-west corner.
    pub fn cell_plants(&self, cell: [i32; 2]) -> Vec<Plant> {
        let column = cell[0].rem_euclid(self.size()[0] as i32);
        let min = IVec2::new(column, Terrain::clamp_row(cell[1].into(), 0)) * CELL_SAMPLES;
        in_area(&Land::of_map(self), Area { min, max: min + CELL_SAMPLES })
    }
}

pub(super) fn in_area(land: &Land, area: Area) -> Vec<Plant> {
    let mut plants = Vec::new();
    let add = |placed, ground: &Ground| plants.push(Plant::new(&placed, area, ground.terrain));
    scatter(land, area, 0..TIER_COUNT, add);
    plants
}
