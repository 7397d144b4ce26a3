use glam::IVec2;
use portolan_layers::{Point, Rect};

use super::scatter::Placed;
use super::standing::standing;
use crate::error::check;
use crate::local::land::Land;
use crate::planting::tiers::TIER_COUNT;
use crate::terrain::{Area, CELL_SAMPLES};
use crate::{Error, Ground, Map, Terrain};

/// Metres.
const MAX_RADIUS: f64 = 1024.0;

/// One plant. Its species' disc overlaps no other plant's, unless an edit added it.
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
    /// The same whenever and however it is reached, and on every machine.
    pub id: u64,
}

impl Plant {
    #[inline]
    pub(super) fn new(placed: &Placed, area: Area, terrain: &Terrain) -> Self {
        let offset = placed.site.offset_from(area.min, terrain);
        let Placed { height, species, size, heading, .. } = *placed;
        let (position, id) = ([offset.x, height, offset.y], placed.id(terrain));
        Self { position, species: species.into(), size, heading, id }
    }
}

impl Map {
    /// Every plant in a cell. Positions count from its north-west corner.
    pub fn cell_plants(&self, cell: [i32; 2]) -> Vec<Plant> {
        let column = cell[0].rem_euclid(self.size()[0] as i32);
        let min = IVec2::new(column, Terrain::clamp_row(cell[1].into(), 0)) * CELL_SAMPLES;
        in_area((&Land::of_map(self), None), Area { min, max: min + CELL_SAMPLES })
    }
}

impl Ground {
    /// Every plant within `radius` of a position, up to 1024 m. Their positions count from there, at
    /// sea level.
    pub fn plants_near(&self, position: Point, radius: f64) -> Result<Vec<Plant>, Error> {
        check("x", position.x, -1e8..=1e8).and(check("z", position.z, -1e8..=1e8))?;
        check("radius", radius, 0.0..=MAX_RADIUS)?;
        let terrain = self.map().terrain();
        let position = terrain.space().wrap(position);
        let area = Area::of(Rect::around(position, radius), terrain).grown(1);
        let corner = terrain.sample_position(area.min) - position;
        let mut plants = in_area((&Land::of_map(self.map()), Some(self)), area);
        plants.retain_mut(|Plant { position: [x, _, z], .. }| {
            let offset = corner + Point::new((*x).into(), (*z).into());
            (*x, *z) = (offset.x as f32, offset.z as f32);
            offset.length() <= radius
        });
        Ok(plants)
    }
}

pub(super) fn in_area(under: (&Land, Option<&Ground>), area: Area) -> Vec<Plant> {
    let (mut plants, terrain) = (Vec::new(), under.0.map.terrain());
    standing(under, area, 0..TIER_COUNT, |placed, _| {
        plants.push(Plant::new(&placed, area, terrain))
    });
    plants
}
