//! Plants as they are drawn and bumped into. Their species are in `flora`.

mod cell;
mod chunk;
mod trunks;

use std::sync::Arc;

use godot::prelude::*;
use portolan_layers::{ChunkKey, Interest, LayerId, Rect, Scheduler, Tiling};
use portolan_world::addon::PlantLayers;
use portolan_world::local::Plant;
use portolan_world::{Change, Map};

use crate::layers::{Aim, Arrival, LayerKind, Provider, Source};
use crate::support::reals::vector3;
pub use cell::PortolanPlants;
use chunk::PortolanPlantChunk;
use trunks::Trunks;

pub const KIND: LayerKind = LayerKind::new("plants", |setup| {
    let layers = PlantLayers::add_to(setup.graph, setup.ground)?;
    let trunk_tiling = setup.graph.tiling(layers.trunks).expect("it has just been added");
    Ok(Box::new(Plants { layers, trunk_tiling, map: setup.map.clone(), trunks: Trunks::default() }))
});

const SCRIPT_REACH_IN_CELLS: f64 = 8.0;
/// Metres.
const TRUNKS_AROUND_BODIES: f64 = 16.0;

struct Plants {
    layers: PlantLayers,
    trunk_tiling: Tiling,
    map: Arc<Map>,
    trunks: Trunks,
}

impl Source for Plants {
    fn add_interests(&mut self, aim: &Aim, interests: &mut Vec<Interest>) {
        let solid = aim.viewers.iter().filter(|viewer| viewer.trunk_distance > 0.0);
        interests
            .extend(solid.map(|it| self.layers.trunk_interest(it.position, it.trunk_distance)));
        if aim.viewers.iter().any(|viewer| viewer.trunk_distance > 0.0) {
            let near = aim.chunks_near_bodies(self.trunk_tiling, TRUNKS_AROUND_BODIES);
            interests.extend(near.map(|middle| self.layers.trunk_interest(middle, 0.0)));
        }
        interests.extend(aim.seeing().flat_map(|viewer| self.layers.interests(viewer.view())));
    }

    fn receive(&mut self, key: ChunkKey, chunks: &Scheduler) -> Option<Arrival> {
        if let Some(chunk) = chunks.chunk_in(self.layers.trunks, key) {
            let parts = self.trunks.of(&chunk, self.map.flora());
            return Some(Arrival::of_body(chunk.bounds.min, parts).staying(chunk, PartialEq::eq));
        }
        let chunk = chunks.chunk_in(self.layers.identify(key)?, key)?;
        let drawn = (!chunk.batches.is_empty()).then(|| PortolanPlantChunk::wrap(chunk.clone()));
        Some(Arrival::of(drawn).staying(chunk, PartialEq::eq))
    }

    fn add_outdated(&self, change: Change, outdated: &mut Vec<(LayerId<()>, Rect)>) {
        outdated.extend(self.layers.outdated_by(change, self.map.terrain()));
    }

    fn provider(&self) -> Option<Provider> {
        let cells = Provider::new(self.layers.cells, SCRIPT_REACH_IN_CELLS, |plants, place| {
            vec![(place.corner, PortolanPlants::wrap(plants, place.map.map.flora()).to_variant())]
        });
        Some(cells.with_items(self.layers.cells, |plants, place| {
            let at = |plant: &Plant| place.corner + vector3(plant.position);
            plants.iter().map(|plant| (at(plant), (plant.species as i64).to_variant())).collect()
        }))
    }
}
