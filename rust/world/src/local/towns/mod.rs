//! Lays out each port's town.

mod building;
mod houses;
mod lanes;
mod paving;
mod pier;
mod site;

use std::sync::Arc;

use glam::Vec2;
use portolan_layers::{Interest, LayerGraph, LayerId, Rect, SetupError};

pub use building::{Building, BuildingKind};
pub use paving::LaneVertex;

use super::View;
use super::map_layer::{Weighed, add_map_layer};
use crate::Map;
use crate::map::ports::house_count;
use houses::Builder;
use site::TownSite;

/// A chunk is this many cells across.
const CHUNK_CELLS: f64 = 2.0;
/// Further than this many cells, the terrain's mesh is coarser than buildings can follow.
const RANGE_CELLS: f64 = 10.0;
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
    pub(crate) fn lay_out(map: &Map, index: usize) -> Self {
        let (port, terrain) = (&map.ports()[index], map.terrain());
        let random = &mut map.seed().named("towns").with(index as u64).stream();
        let radius = port.clearing[0];
        let site = TownSite::new(terrain, port, radius.max(pier::LONGEST_PIER) + MARGIN);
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

impl Weighed for Vec<Arc<Town>> {
    fn bytes(&self) -> usize {
        let of_town = |town: &Arc<Town>| {
            size_of_val(&*town.buildings)
                + size_of_val(&*town.lanes)
                + size_of_val(&*town.lane_vertices)
                + size_of_val(&*town.lane_indices)
        };
        self.iter().map(of_town).sum()
    }
}

/// The layer of [`Town`]s. A chunk has those whose ports are in it, which is mostly none.
#[non_exhaustive]
pub struct TownLayer {
    /// Its id in the graph.
    pub id: LayerId<Vec<Arc<Town>>>,
    range: f64,
}

impl TownLayer {
    /// Adds the layer to a graph whose space is the terrain's.
    pub fn add_to(graph: &mut LayerGraph, map: &Arc<Map>) -> Result<Self, SetupError> {
        let towns_in = |map: &Map, bounds: Rect| {
            let ports =
                (0..map.ports().len()).filter(|&port| bounds.contains(map.ports()[port].position));
            ports.map(|port| Arc::new(Town::lay_out(map, port))).collect()
        };
        let cell = map.terrain().cell_size();
        Ok(Self {
            id: add_map_layer(graph, map, "towns", CHUNK_CELLS * cell, towns_in)?,
            range: RANGE_CELLS * cell,
        })
    }

    /// What a viewer needs.
    pub fn interest(&self, view: View) -> Interest {
        Interest::new(self.id, view.position, view.distance.min(self.range))
    }
}
