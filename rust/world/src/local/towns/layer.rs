use std::sync::Arc;

use portolan_layers::{Interest, LayerGraph, LayerId, LayerSpec, Rect, SetupError};

use super::site::TownSite;
use super::{Town, reach_of};
use crate::Map;
use crate::local::View;
use crate::local::land::Land;
use crate::local::land_layer::{Reading, Weighed, add_land_layer};

/// A chunk is this many cells across.
const CHUNK_CELLS: f64 = 2.0;
/// Further than this many cells, the terrain's mesh is coarser than buildings can follow.
const RANGE_CELLS: f64 = 10.0;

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
    /// Adds the layer to a graph that has the terrain's.
    pub fn add_to(graph: &mut LayerGraph, map: &Arc<Map>) -> Result<Self, SetupError> {
        let towns_in = |land: &Land, bounds| {
            ports_in(land.map, bounds).map(|port| Arc::new(Town::lay_out(land, port))).collect()
        };
        let (terrain, reach) =
            (map.terrain(), map.ports().iter().map(reach_of).fold(0.0, f32::max));
        let reading = Reading {
            padding: TownSite::samples_read(terrain, reach),
            is_needed: |map, bounds| ports_in(map, bounds).next().is_some(),
        };
        let spec = LayerSpec::new("towns", CHUNK_CELLS * terrain.cell_size());
        let id = add_land_layer(graph, map, spec, reading, towns_in)?;
        Ok(Self { id, range: RANGE_CELLS * terrain.cell_size() })
    }

    /// What a viewer needs.
    pub fn interest(&self, view: View) -> Interest {
        Interest::new(self.id, view.position, view.distance.min(self.range))
    }
}

fn ports_in(map: &Map, bounds: Rect) -> impl Iterator<Item = usize> {
    (0..map.ports().len()).filter(move |&port| bounds.contains(map.ports()[port].position))
}
