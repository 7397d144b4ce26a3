//! Lays out each port's town.

mod building;
mod houses;
mod lanes;
mod layer;
mod paving;
mod pier;
mod site;

use glam::Vec2;

pub use building::{Building, BuildingKind};
pub use layer::TownLayer;
pub use paving::LaneVertex;

use super::land::Land;
use crate::map::ports::house_count;
use crate::{Map, Port};
use houses::Builder;
use site::TownSite;

/// Metres past the clearing in which the ground may be asked for.
const MARGIN: f32 = 10.0;
/// Metres from the port within which lanes may be steps. The longer ones free a town that slopes hem in.
const LANDINGS: [f32; 4] = [20.0, 45.0, 90.0, 180.0];

/// A port's buildings and lanes, all but the pier within its clearing. Positions count from the port.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub struct Town {
    /// Its place in [`Map::ports`].
    pub port: usize,
    /// No two overlap.
    pub buildings: Vec<Building>,
    /// Straight pieces of lane, each from one east and south to another.
    pub lanes: Vec<[[f32; 2]; 2]>,
    /// The lanes' surface.
    #[doc(hidden)]
    pub lane_vertices: Vec<LaneVertex>,
    /// Three for each of its triangles, clockwise from above.
    #[doc(hidden)]
    pub lane_indices: Vec<i32>,
}

impl Town {
    fn lay_out(land: &Land, index: usize) -> Self {
        let map = land.map;
        let (port, terrain) = (&map.ports()[index], map.terrain());
        let random = &mut map.seed().named("towns").with(index as u64).stream();
        let radius = port.clearing[0];
        let site = TownSite::new(land, port, reach_of(port));
        let berth = terrain.space().offset(port.position, port.berth);
        let berth = Vec2::new(berth.x as f32, berth.z as f32);

        let pier =
            pier::build(&site, berth, terrain.channel_reach() as f32 * terrain.spacing() as f32);
        let wanted = house_count(port.population);
        let mut attempt = |landing| {
            let reach = lanes::Reach { landing, town: radius };
            let lanes = lanes::grow(&site, -berth.normalize(), reach, random);
            let mut builder =
                Builder::new(&site, &lanes, radius, pier.iter().map(Building::plot).collect());
            builder.build(&lanes, wanted, random);
            (lanes, builder)
        };

        let mut best = attempt(LANDINGS[0]);
        for &landing in &LANDINGS[1..] {
            if best.1.buildings.len() < wanted {
                best = std::cmp::max_by_key(attempt(landing), best, |it| it.1.buildings.len());
            }
        }
        let (lanes, builder) = best;
        let lanes = lanes::prune(&lanes, builder.is_lived_on);

        let (lane_vertices, lane_indices) = paving::pave(&site, &lanes);
        Self {
            port: index,
            buildings: [builder.buildings, pier].concat(),
            lanes: lanes.iter().map(|lane| [lane.from.into(), lane.to.into()]).collect(),
            lane_vertices,
            lane_indices,
        }
    }
}

impl Map {
    /// The town of the port at a place in [`Map::ports`], if there is one. It is laid out anew.
    pub fn town(&self, port: usize) -> Option<Town> {
        (port < self.ports().len()).then(|| Town::lay_out(&Land::of_map(self), port))
    }
}

/// Metres from a port within which its town asks about the ground.
fn reach_of(port: &Port) -> f32 {
    port.clearing[0].max(pier::LONGEST_PIER) + MARGIN
}
