use godot::prelude::*;
use portolan_world::Flora;
use portolan_world::local::Plant;

use crate::map::PortolanMap;
use crate::support::reals::vector3;

/// The plants in a cell, or near a position. Each array has one value for each plant.
#[derive(GodotClass, Default)]
#[class(tool, no_init)]
pub struct PortolanPlants {
    /// Metres east of the cell's north-west corner, up from sea level, and south of the corner. From
    /// `PortolanWorld.get_plants_near` they count from its position.
    #[var(no_set)]
    positions: PackedVector3Array,
    /// The radius of each one's disc. No two discs overlap, unless an edit added one.
    #[var(no_set)]
    radii: PackedFloat32Array,
    /// Indices into the `species` of the map's `get_flora()`.
    #[var(no_set)]
    species: PackedInt32Array,
    /// The scale of each one's mesh.
    #[var(no_set)]
    sizes: PackedFloat32Array,
    /// Each one's turn about the vertical, in radians.
    #[var(no_set)]
    headings: PackedFloat32Array,
    /// Each one's id, which is the same whenever and however it is reached, and on every machine.
    #[var(no_set)]
    ids: PackedInt64Array,
}

impl PortolanPlants {
    pub fn none() -> Gd<Self> {
        Gd::from_object(Self::default())
    }

    pub fn wrap(plants: &[Plant], flora: &Flora) -> Gd<Self> {
        Gd::from_object(Self {
            positions: plants.iter().map(|plant| vector3(plant.position)).collect(),
            radii: plants.iter().map(|plant| flora.species[plant.species].radius).collect(),
            species: plants.iter().map(|plant| plant.species as i32).collect(),
            sizes: plants.iter().map(|plant| plant.size).collect(),
            headings: plants.iter().map(|plant| plant.heading).collect(),
            ids: plants.iter().map(|plant| plant.id as i64).collect(),
        })
    }
}

#[godot_api(secondary)]
impl PortolanMap {
    /// Every plant in a cell, before any edit.
    #[func]
    fn get_chunk_plants(&self, cell: Vector2i) -> Gd<PortolanPlants> {
        PortolanPlants::wrap(&self.map.cell_plants(cell.to_array()), self.map.flora())
    }
}
