//! Where plants may stand.

use glam::{IVec2, Vec2};

use crate::Map;
use crate::local::land::{Land, Site, TRACT_MARGIN, Tract};
use crate::math::curve::smoothstep;
use crate::math::grid::{Grid, bilinear, square};
use crate::math::noise::wobble;
use crate::stages::biomes::{self, OCEAN};
use crate::terrain::{Area, CELL_SAMPLES, sample_at};

/// The beach reaches this many metres above the sea, and up to `BEACH_RISE` more on a slope.
pub const BEACH_HEIGHT: f32 = 2.2;
const BEACH_RISE: f32 = 1.2;
/// Metres that a plant stands above a lake or a river.
pub const FREEBOARD: f32 = 0.7;
// `canopy.gdshaderinc` has the twins of these three.
/// Octaves of the noise that makes glades: lattice points along a cell's side, and the strength.
const GLADES: [(i32, f32); 3] = [(2, 0.55), (7, 0.3), (23, 0.15)];
const GLADE_EDGE: f32 = 0.07;
/// Plants thin out between these heights below the snow line.
const BELOW_SNOW: [f32; 2] = [260.0, 90.0];

/// A set of biomes, a bit for each.
pub type Biomes = u32;

/// What is known about an area.
pub struct Habitat<'a> {
    pub ground: Tract<'a>,
    biomes: &'a Grid<f32>,
    snow_line: &'a Grid<f32>,
    /// The area is cut into blocks of `2^block_shift` samples.
    block_shift: u32,
    blocks: Area,
    /// For each block, the biomes at the corners of it and of the blocks around it.
    sighted: Vec<Biomes>,
    /// Each port's sample, and the inner and outer radius of its clearing.
    clearings: Vec<(IVec2, [f32; 2])>,
}

impl<'a> Habitat<'a> {
    pub fn is_sea(map: &Map, area: Area) -> bool {
        let cells = area.in_squares_of(CELL_SAMPLES);
        biomes_at_corners(map.grid("biome"), Area { max: cells.max + 1, ..cells }) == 0
    }

    /// The samples past its area that a survey reads.
    pub fn margin(block: i32) -> i32 {
        3 * block + TRACT_MARGIN
    }

    /// `None` if the area is all sea. `block` is a power of two.
    pub fn survey(land: &Land<'a>, area: Area, block: i32) -> Option<Self> {
        let (map, biomes) = (land.map, land.map.grid("biome"));
        if Self::is_sea(map, area) {
            return None;
        }
        let blocks = area.in_squares_of(block);
        let probes = Area { min: blocks.min - 1, max: blocks.max + 2 };
        let mut habitat = Self {
            ground: Tract::new(land, Area { min: probes.min * block, max: probes.max * block }),
            biomes,
            snow_line: map.grid("snow_line"),
            block_shift: block.ilog2(),
            blocks,
            sighted: Vec::new(),
            clearings: clearings_near(map, area),
        };
        // Borders wander by less than a cell.
        let voters = area.grown(CELL_SAMPLES + 2 * block).in_squares_of(CELL_SAMPLES);
        let possible = biomes_at_corners(biomes, Area { max: voters.max + 1, ..voters });
        habitat.sighted = if possible.is_power_of_two() {
            vec![possible; blocks.len()]
        } else {
            let probe = |at| 1 << habitat.biome(Site::new(at * block, Vec2::ZERO));
            let found: Vec<Biomes> = probes.places().map(probe).collect();
            let around = |block: IVec2| {
                let corners = Area { min: block - 1, max: block + 3 }.places();
                corners.fold(0, |all, corner| all | found[probes.index(corner)]) & !(1 << OCEAN)
            };
            blocks.places().map(around).collect()
        };
        Some(habitat)
    }

    /// Every biome that has plants in a part of the area.
    pub fn biomes_in(&self, part: Area) -> Biomes {
        let blocks = part.in_squares_of(1 << self.block_shift).places();
        blocks.fold(0, |all, block| all | self.sighted[self.blocks.index(block)])
    }

    /// Every biome that has plants within `blocks` of a site's block.
    pub fn biomes_around(&self, site: Site, blocks: i32) -> Biomes {
        let block = site.sample >> self.block_shift;
        square(blocks).fold(0, |all, step| all | self.sighted[self.blocks.index(block + step)])
    }

    /// Only near a border is the biome worked out, which is slow.
    pub fn is_of_biome(&self, site: Site, biome: u8) -> bool {
        let sighted = self.sighted[self.blocks.index(site.sample >> self.block_shift)];
        sighted == 1 << biome || sighted & 1 << biome != 0 && self.biome(site) == biome
    }

    /// The ground's height, unless it is too wet, or steeper than the square root of `max_slope_squared`.
    pub fn footing(&self, site: Site, max_slope_squared: f32) -> Option<f32> {
        let (height, gradient) = self.ground.height_and_gradient(site);
        let beach = BEACH_HEIGHT + (6.0 * gradient.length()).min(BEACH_RISE);
        let is_firm = height > beach && gradient.length_squared() <= max_slope_squared;
        (is_firm && self.ground.is_above_inland_water(site, height - FREEBOARD)).then_some(height)
    }

    /// From 0 in a glade, in a town or in the snow, to 1. `cover` is the biome's threshold.
    pub fn fertility(&self, site: Site, height: f32, cover: f32) -> f32 {
        let (terrain, lap) = (self.ground.terrain, self.biomes.shape.width as i32);
        let place = site.place(terrain);
        let octave = |&(points, strength): &(i32, f32)| wobble(place, points, lap).x * strength;
        // The curve evens the noise out, so that the threshold is about a share of the ground.
        let openness = smoothstep(-0.62, 0.62, GLADES.iter().map(octave).sum());
        let threshold = cover * (1.0 + 2.0 * GLADE_EDGE) - GLADE_EDGE;
        let below_snow = bilinear(place, |corner| self.snow_line.at(corner)) - height;
        let uncleared = self.clearings.iter().map(|&(port, [inner, outer])| {
            smoothstep(inner, outer, site.offset_from(port, terrain).length())
        });
        smoothstep(-GLADE_EDGE, GLADE_EDGE, threshold - openness)
            * smoothstep(BELOW_SNOW[1], BELOW_SNOW[0], below_snow)
            * uncleared.fold(1.0, f32::min)
    }

    fn biome(&self, site: Site) -> u8 {
        let terrain = self.ground.terrain;
        let (place, height) = (site.place(terrain), self.ground.height(site));
        biomes::biome_at(
            self.biomes,
            terrain.elevation(),
            terrain.cell_size() as f32,
            place,
            height,
        )
    }
}

fn biomes_at_corners(biomes: &Grid<f32>, corners: Area) -> Biomes {
    corners.places().fold(0, |all, corner| all | 1 << biomes.at(corner) as u8) & !(1 << OCEAN)
}

fn clearings_near(map: &Map, area: Area) -> Vec<(IVec2, [f32; 2])> {
    let (terrain, lap) = (map.terrain(), map.terrain().lap_samples());
    let on_laps = map.ports().iter().flat_map(|port| {
        let reach = area.grown((port.clearing[1] / terrain.spacing() as f32) as i32 + 1);
        let sample = sample_at(port.position, terrain);
        let columns = reach.min.x + (sample.x - reach.min.x).rem_euclid(lap)..reach.max.x;
        let samples = columns.step_by(lap as usize).map(move |x| IVec2::new(x, sample.y));
        samples.filter(move |&sample| reach.contains(sample)).map(|sample| (sample, port.clearing))
    });
    on_laps.collect()
}
