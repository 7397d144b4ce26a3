//! Chooses the ports.

mod candidates;
mod harbour;
mod size;

use glam::IVec2;
use portolan_layers::{Point, checkpoint};
use rayon::prelude::*;

pub use size::house_count;

use crate::math::curve::through;
use crate::math::grid::{CELL_CORNERS, Grid, square};
use crate::math::random::Seed;
use crate::stages::biomes::Ecology;
use crate::stages::drainage::{Drainage, Water};
use crate::stages::weather::FROZEN;
use crate::terrain::CELL_SAMPLES;
use crate::{Settings, Terrain};

/// How likely a port is, by degrees from the equator.
const WEIGHT_BY_LATITUDE: [(f32, f32); 6] =
    [(0.0, 0.55), (20.0, 0.8), (33.0, 1.0), (48.0, 0.9), (62.0, 0.25), (72.0, 0.0)];
/// How livable a coast is, by its mean °C and by its share of the water that plants need.
const WEIGHT_BY_TEMPERATURE: [(f32, f32); 5] =
    [(-14.0, 0.01), (-2.0, 0.2), (8.0, 1.0), (26.0, 1.0), (38.0, 0.2)];
const WEIGHT_BY_MOISTURE: [(f32, f32); 2] = [(0.1, 0.04), (0.6, 1.0)];
/// A coast without a river counts for this much.
const WEIGHT_WITHOUT_RIVER: f32 = 0.4;
/// Most squares have no coast, so there are this many for each port that is asked for.
const SQUARES_PER_PORT: f32 = 16.0;
const SURVEYS_AT_ONCE: usize = 16;
/// No place in a cell is this many cells from its middle.
const FROM_MIDDLE: f64 = 0.71;
const SPACING_IN_SQUARES: f64 = 0.6;
/// No town reaches further than this many cells from its port.
const LARGEST_TOWN: f32 = 2.0;
/// Ports within this share of the circumference count as neighbours of a start port.
const NEIGHBOURHOOD: f64 = 0.06;
/// Mountains within this many cells make a start port more appealing.
const SKYLINE_CELLS: i32 = 4;

/// A harbour town that can be sailed to from every other.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Port {
    /// Unique on its map.
    pub name: String,
    /// The coast cell that it is in.
    pub cell: [i32; 2],
    /// Its place on dry land.
    pub position: Point,
    /// Where a ship lies, in water that is joined to the ocean.
    pub berth: Point,
    /// Its inhabitants.
    pub population: u32,
    /// A place in [`Map::languages`](crate::Map::languages).
    pub language: usize,
    /// The inner and outer radius of its clearing, in metres. Nothing grows within the inner, where
    /// the town stands, and plants thicken toward the outer.
    pub clearing: [f32; 2],
    /// The sea corner that a ship can reach from the berth in a straight line.
    pub(crate) approach: usize,
}

/// What ports are placed by.
pub struct Coast<'a> {
    pub terrain: &'a Terrain,
    pub navigable: &'a Grid<bool>,
    pub ice: &'a Grid<f32>,
    pub ecology: &'a Grid<Ecology>,
    pub drainage: &'a Drainage,
}

impl Coast<'_> {
    fn has_river_mouth(&self, cell: IVec2) -> bool {
        CELL_CORNERS.iter().any(|&corner| self.drainage.water.at(cell + corner) == Water::River)
    }

    /// From 0 where nobody would settle to 1.
    fn appeal(&self, cell: IVec2) -> f32 {
        if CELL_CORNERS.iter().any(|&corner| self.ice.at(cell + corner) >= FROZEN) {
            return 0.0;
        }
        let livability = |at: Ecology| {
            through(&WEIGHT_BY_TEMPERATURE, at.temperature)
                * through(&WEIGHT_BY_MOISTURE, at.moisture)
        };
        let best = CELL_CORNERS
            .map(|corner| livability(self.ecology.at(cell + corner)))
            .into_iter()
            .fold(0.0, f32::max);
        let latitude = self.navigable.shape.latitude(cell.y as f32 + 0.5).abs();
        best * through(&WEIGHT_BY_LATITUDE, latitude)
            * if self.has_river_mouth(cell) { 1.0 } else { WEIGHT_WITHOUT_RIVER }
    }
}

/// The ports get their names and languages afterwards.
pub fn place(seed: Seed, coast: &Coast, settings: &Settings) -> Vec<Port> {
    let Coast { terrain, navigable, .. } = *coast;
    let (shape, wanted) = (navigable.shape, settings.port_count as usize);
    let side =
        (shape.len() as f32 / (SQUARES_PER_PORT * wanted.max(1) as f32)).sqrt().max(3.0) as usize;
    let spacing = side as f64 * SPACING_IN_SQUARES * terrain.cell_size();
    let seed_of = |cell: IVec2| seed.with(shape.clamped_index(cell) as u64);
    let weight = |cell: IVec2| coast.appeal(cell);

    // Sorting by an exponential draw over the weight samples without replacement
    // (Efraimidis and Spirakis 2006).
    let mut cells = candidates::most_sheltered(
        seed.named("ties"),
        terrain.elevation(),
        navigable,
        side,
        |cell| coast.has_river_mouth(cell),
    );
    cells.retain(|&cell| weight(cell) > 0.0);
    cells.sort_by_cached_key(|&cell| {
        (-libm::logf(1.0 - seed_of(cell).named("order").unit()) / weight(cell)).abs().to_bits()
    });

    let room = (spacing as f32 / 2.0).min(LARGEST_TOWN * terrain.cell_size() as f32);
    let survey = |&cell: &IVec2| {
        checkpoint();
        let harbour = harbour::find(cell, terrain, navigable, settings)?;
        let fitting = size::population(
            seed_of(cell).named("population"),
            weight(cell),
            harbour.town,
            terrain,
        );
        let population = fitting.unwrap_or(size::POPULATION[0] as u32);
        let port = Port {
            name: String::new(),
            language: 0,
            cell: cell.to_array(),
            position: harbour.town,
            berth: harbour.berth,
            population,
            clearing: size::clearing(population, room),
            approach: harbour.approach,
        };
        Some((port, fitting.is_some()))
    };
    let (mut ports, mut cramped) = (Vec::new(), Vec::new());
    let add = |ports: &mut Vec<Port>, port: Port| {
        let is_apart = |other: &Port| {
            terrain.space().offset(other.position, port.position).length() >= spacing
        };
        if ports.len() < wanted && ports.iter().all(is_apart) {
            ports.push(port);
        }
    };
    let is_crowded = |ports: &[Port], cell: IVec2| {
        let middle = terrain.sample_position(cell * CELL_SAMPLES + CELL_SAMPLES / 2);
        let reach = spacing - FROM_MIDDLE * terrain.cell_size();
        ports.iter().any(|other| terrain.space().offset(other.position, middle).length() < reach)
    };
    let mut cells = cells.into_iter().peekable();
    while ports.len() < wanted && cells.peek().is_some() {
        let hopeful = cells.by_ref().filter(|&cell| !is_crowded(&ports, cell));
        let batch: Vec<_> = hopeful.take(SURVEYS_AT_ONCE).collect();
        for (port, has_room) in batch.par_iter().filter_map(survey).collect::<Vec<_>>() {
            if has_room { add(&mut ports, port) } else { cramped.push(port) }
        }
    }
    // Cliffs without room for a hamlet are settled only when no other coast is left.
    cramped.into_iter().for_each(|port| add(&mut ports, port));
    ports
}

/// Why there are fewer ports than were asked for, if there are.
pub fn shortage(ports: &[Port], coast: &Coast, settings: &Settings) -> Option<String> {
    let (wanted, placed) = (settings.port_count as usize, ports.len());
    let has = |is_sea| coast.terrain.elevation().values.iter().any(|&it| (it < 0.0) == is_sea);
    (placed < wanted).then(|| match (has(true), has(false)) {
        (true, true) => format!(
            "port_count is {wanted}, but only {placed} ports fit on the ice-free coasts; lower it, or raise map_size"
        ),
        (is_sea, _) => format!(
            "port_count is {wanted}, but no ports fit, because the map is all {}; set it to 0, or change the sea's level",
            if is_sea { "sea" } else { "land" }
        ),
    })
}

pub fn suggest_start(ports: &[Port], coast: &Coast) -> Option<usize> {
    let terrain = coast.terrain;
    let reach = NEIGHBOURHOOD * terrain.circumference();
    let appeal = |port: &Port| {
        let near = ports
            .iter()
            .filter(|other| terrain.space().offset(port.berth, other.berth).length() < reach);
        let mildness = coast.appeal(port.cell.into());
        let skyline =
            square(SKYLINE_CELLS).map(|step| terrain.elevation().at(IVec2::from(port.cell) + step));
        let scenery = (skyline.fold(0.0, f32::max) / terrain.cell_size() as f32).min(1.0);
        (
            ((near.count() as f32).sqrt()
                * mildness
                * (0.2 + scenery)
                * libm::log10f(port.population as f32)
                * 100.0) as u32,
            port.population,
        )
    };
    (0..ports.len()).max_by_key(|&index| appeal(&ports[index]))
}
