//! What grows where: the settings that plants are scattered by.

mod shipped;

use std::ops::RangeInclusive;

use crate::Error;
use crate::biome_table::BIOMES;
use crate::error::check;

/// More would not fit the renderer's tables.
pub(crate) const MAX_SPECIES: usize = 128;

/// The species of a planet, and how much of each biome they cover. The default is the addon's own.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Flora {
    /// Up to 128. Each grows in the biomes that its plant type is part of.
    pub species: Vec<Species>,
    /// One for each name in the legend of the field "biome", in that order.
    pub covers: Vec<Cover>,
    /// Where the species' looks are to be found, for a world file to keep. It changes no plant.
    pub source: String,
}

/// How much of a biome has plants.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cover {
    /// The biome's name.
    pub biome: &'static str,
    /// The threshold on noise, 0 to 1: about the share of the ground that is not a glade.
    pub share: f32,
    /// The share of the places for plants that is taken outside glades, 0 to 1.
    pub density: f32,
}

/// One kind of plant.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Species {
    /// What messages call it.
    pub name: String,
    /// Its BIOME1 plant type, 1 to 13.
    pub plant_type: i32,
    /// The radius of the disc that it has to itself, 0.5 to 32 metres.
    pub radius: f32,
    /// How common it is beside the other species of a biome, by count; 0 to 1000.
    pub share: f32,
    /// The steepest ground that it grows on, 0 to 90 degrees.
    pub max_slope: f32,
    /// The smallest and the largest scale of its mesh, 0.01 to 100.
    pub size_range: [f32; 2],
    /// The radius of its trunk's collision at size 1, up to `radius`. 0 gives it none.
    pub trunk_radius: f32,
    /// How far every one of it is drawn, 256 to 8192 metres, rounded to a power of two. A thinning
    /// few are drawn up to four times as far. It does not change where plants stand.
    pub draw_distance: f32,
}

impl Species {
    /// A tree of the given plant type and radius.
    pub fn new(name: impl Into<String>, plant_type: i32, radius: f32) -> Self {
        Self {
            name: name.into(),
            plant_type,
            radius,
            share: 1.0,
            max_slope: 42.0,
            size_range: [0.75, 1.2],
            trunk_radius: 0.1 * radius,
            draw_distance: 2048.0,
        }
    }

    fn validate(&self) -> Result<(), Error> {
        check("plant_type", self.plant_type, 1..=13)?;
        check("radius", self.radius, 0.5..=32.0)?;
        check("share", self.share, 0.0..=1000.0)?;
        check("max_slope", self.max_slope, 0.0..=90.0)?;
        check("size_range.x", self.size_range[0], 0.01..=100.0)?;
        check("size_range.y", self.size_range[1], self.size_range[0]..=100.0)?;
        check("trunk_radius", self.trunk_radius, 0.0..=self.radius)?;
        check("draw_distance", self.draw_distance, 256.0..=8192.0)
    }
}

impl Flora {
    /// The places in `species` of those that grow in a biome, given as a place in its legend.
    pub fn species_of(&self, biome: usize) -> impl Iterator<Item = usize> {
        let types = BIOMES.get(biome).map_or([].as_slice(), |biome| biome.1);
        let grows = move |species: &Species| {
            species.share > 0.0 && types.iter().any(|&it| i32::from(it) == species.plant_type)
        };
        (0..self.species.len()).filter(move |&place| grows(&self.species[place]))
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        const SHARE: RangeInclusive<f32> = 0.0..=1.0;
        check("the number of species", self.species.len(), 0..=MAX_SPECIES)?;
        check("the number of covers", self.covers.len(), BIOMES.len()..=BIOMES.len())?;
        let within = |part: &str, result: Result<(), Error>| {
            result.map_err(|error| Error::Flora { part: part.into(), problem: error.to_string() })
        };
        self.species.iter().try_for_each(|species| within(&species.name, species.validate()))?;
        self.covers.iter().try_for_each(|cover| {
            within(cover.biome, check("cover", cover.share, SHARE))?;
            within(cover.biome, check("density", cover.density, SHARE))
        })
    }

    /// All that decides where plants stand.
    pub(crate) fn numbers(&self) -> impl Iterator<Item = f32> {
        let species = self.species.iter().flat_map(|it| {
            let [smallest, largest] = it.size_range;
            [it.plant_type as f32, it.radius, it.share, it.max_slope, smallest, largest]
        });
        species.chain(self.covers.iter().flat_map(|cover| [cover.share, cover.density]))
    }
}
