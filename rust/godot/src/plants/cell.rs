use godot::prelude::*;
use portolan_world::Flora;
use portolan_world::local::Plant;

use crate::map::PortolanMap;

/// Every plant in a cell. Each array has one value for each plant.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanPlants {
    /// Metres east of the cell's north-west corner, up from sea level, and south of the corner.
    #[var(no_set)]
    positions: PackedVector3Array,
    /// The radius of each one's disc. No two discs overlap.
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
}

impl PortolanPlants {
    pub fn wrap(plants: &[Plant], flora: &Flora) -> Gd<Self> {
        Gd::from_object(Self {
            positions: plants.iter().map(|plant| Vector3::from_array(plant.position)).collect(),
            radii: plants.iter().map(|plant| flora.species[plant.species].radius).collect(),
            species: plants.iter().map(|plant| plant.species as i32).collect(),
            sizes: plants.iter().map(|plant| plant.size).collect(),
            headings: plants.iter().map(|plant| plant.heading).collect(),
        })
    }
}

#[godot_api(secondary)]
impl PortolanMap {
    /// Every plant in a cell.
    #[func]
    fn get_chunk_plants(&self, cell: Vector2i) -> Gd<PortolanPlants> {
        PortolanPlants::wrap(&self.map.cell_plants(cell.to_array()), self.map.flora())
    }
}
