//! The addon's own species. `cargo xtask models` writes their resources from this table.

use super::{Cover, Flora, Species};
use crate::biome_table::BIOMES;

/// Name, plant type, radius, share, slope limit, trunk radius and draw distance.
const SPECIES: [(&str, i32, f32, f32, f32, f32, f32); 34] = [
    ("Kapok", 1, 9.0, 0.12, 40.0, 1.3, 4096.0),
    ("Mahogany", 1, 5.0, 2.0, 52.0, 0.55, 2048.0),
    ("Coconut palm", 1, 3.0, 0.7, 45.0, 0.25, 512.0),
    ("Umbrella thorn", 2, 5.0, 1.0, 35.0, 0.3, 2048.0),
    ("Baobab", 2, 6.0, 0.08, 22.0, 1.9, 2048.0),
    ("Teak", 2, 4.0, 0.35, 45.0, 0.35, 2048.0),
    ("Live oak", 3, 5.5, 1.0, 44.0, 0.55, 2048.0),
    ("Stone pine", 3, 4.5, 0.5, 44.0, 0.35, 2048.0),
    ("Italian cypress", 3, 2.0, 0.4, 46.0, 0.3, 1024.0),
    ("English oak", 4, 5.5, 1.5, 40.0, 0.6, 2048.0),
    ("European beech", 4, 4.5, 1.8, 44.0, 0.45, 2048.0),
    ("Sugar maple", 4, 4.0, 1.0, 42.0, 0.35, 2048.0),
    ("Douglas fir", 5, 4.0, 0.6, 46.0, 0.5, 2048.0),
    ("Scots pine", 5, 3.5, 0.6, 48.0, 0.3, 2048.0),
    ("Norway spruce", 6, 3.4, 2.6, 47.0, 0.35, 2048.0),
    ("Black spruce", 6, 2.5, 1.2, 47.0, 0.2, 1024.0),
    ("Silver birch", 7, 3.2, 0.45, 44.0, 0.2, 1024.0),
    ("Siberian larch", 7, 3.3, 0.35, 46.0, 0.3, 2048.0),
    ("Olive", 8, 3.5, 0.7, 38.0, 0.35, 1024.0),
    ("Century plant", 8, 1.5, 0.4, 42.0, 0.0, 256.0),
    ("Mastic", 8, 2.2, 1.5, 45.0, 0.0, 512.0),
    ("Elephant grass", 9, 1.6, 0.5, 28.0, 0.0, 256.0),
    ("Red oat grass", 9, 1.6, 2.0, 32.0, 0.0, 256.0),
    ("Honey mesquite", 9, 3.0, 0.05, 32.0, 0.2, 1024.0),
    ("Feather grass", 10, 1.6, 5.0, 32.0, 0.0, 256.0),
    ("Common juniper", 10, 1.8, 0.25, 44.0, 0.0, 512.0),
    ("Cottongrass", 11, 1.5, 0.6, 14.0, 0.0, 256.0),
    ("Dwarf birch", 11, 1.7, 0.5, 34.0, 0.0, 256.0),
    ("Heather", 11, 1.5, 0.6, 36.0, 0.0, 256.0),
    ("Saguaro", 12, 2.5, 0.3, 30.0, 0.35, 1024.0),
    ("Creosote bush", 12, 2.0, 1.0, 32.0, 0.0, 512.0),
    ("Prickly pear", 12, 1.5, 0.5, 34.0, 0.0, 256.0),
    ("Big sagebrush", 13, 1.6, 1.0, 34.0, 0.0, 256.0),
    ("Saxaul", 13, 2.5, 0.12, 24.0, 0.15, 1024.0),
];

/// Share and density, in the order of [`BIOMES`].
const COVERS: [[f32; 2]; BIOMES.len()] = [
    [0.0, 0.0],
    [0.97, 1.0],
    [0.86, 1.0],
    [0.7, 0.16],
    [0.7, 0.95],
    [0.66, 1.0],
    [0.72, 1.0],
    [0.8, 1.0],
    [0.78, 0.9],
    [0.62, 0.8],
    [0.55, 0.6],
    [0.7, 0.3],
    [0.8, 0.55],
    [0.75, 0.5],
    [0.6, 0.4],
    [0.3, 0.06],
    [0.6, 0.14],
    [0.0, 0.0],
];

impl Default for Flora {
    fn default() -> Self {
        let species = SPECIES.map(
            |(name, plant_type, radius, share, max_slope, trunk_radius, draw_distance)| Species {
                share,
                max_slope,
                trunk_radius,
                draw_distance,
                ..Species::new(name, plant_type, radius)
            },
        );
        let covers = BIOMES.iter().zip(COVERS).map(|(&(biome, _), [share, density])| Cover {
            biome,
            share,
            density,
        });
        Self { species: species.into(), covers: covers.collect(), source: String::new() }
    }
}
