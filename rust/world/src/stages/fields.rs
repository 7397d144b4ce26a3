//! The fields that users get.

use glam::IVec2;
use portolan_layers::checkpoint;

use super::Field;
use super::biomes::{self, Ecology};
use super::drainage::{Drainage, Water};
use super::tectonics::{LAYOUT, Tectonics};
use crate::Settings;
use crate::math::grid::{Grid, Shape};

/// A generated map has those of tectonics too.
pub const OF_EVERY_MAP: [&str; 11] = [
    "elevation",
    "ice",
    "temperature",
    "precipitation",
    "moisture",
    "snow_line",
    "koppen",
    "biome",
    "river",
    "lake",
    "language",
];

pub fn of_climate(ecology: &Grid<Ecology>) -> [Field; 6] {
    [
        Field::measure("temperature", ecology.map(|at| at.temperature)),
        Field::measure("precipitation", ecology.map(|at| at.precipitation)),
        Field::measure("moisture", ecology.map(|at| at.moisture)),
        Field::measure("snow_line", ecology.map(|at| at.snow_line)),
        Field::classes("koppen", &ecology.map(|at| at.koppen), biomes::koppen_names()),
        Field::classes("biome", &ecology.map(|at| at.biome), biomes::biome_names()),
    ]
}

pub fn of_water(drainage: &Drainage) -> [Field; 2] {
    let only = |water: Water, values: &Grid<f32>| {
        Grid::from_fn(values.shape, |corner| {
            if drainage.water[corner] == water { values[corner] } else { 0.0 }
        })
    };
    [
        Field::measure("river", only(Water::River, &drainage.discharge)),
        Field::measure("lake", only(Water::Lake, &drainage.surface)),
    ]
}

pub fn of_tectonics(tectonics: &Tectonics, shape: Shape, settings: &Settings) -> Vec<Field> {
    let nearest = |at: IVec2| ((at.as_vec2() + 0.5) / shape.size() * LAYOUT.size()).as_ivec2();
    let plate = Grid::from_places(shape, |at| tectonics.plate.at(nearest(at)));
    let crust = Grid::from_places(shape, |at| u8::from(tectonics.crust.at(nearest(at)) > 0.0));
    of_plates(&plate, &crust, settings.plate_count)
}

pub fn of_plates(plate: &Grid<u8>, crust: &Grid<u8>, plate_count: i32) -> Vec<Field> {
    vec![
        Field::classes("plate", plate, (0..plate_count).map(|plate| format!("Plate {plate}"))),
        Field::classes("crust", crust, ["Oceanic", "Continental"]),
    ]
}

pub fn hash(hasher: &mut blake3::Hasher, fields: &[Field]) {
    for values in fields.iter().flat_map(|field| field.values().chunks(16_384)) {
        checkpoint();
        hasher.update(Vec::from_iter(values.iter().map(|it| it.to_le_bytes())).as_flattened());
    }
}
