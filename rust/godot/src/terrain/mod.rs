//! The terrain's chunks, and the patches of them that are drawn.

mod chunk;
mod patches;

use std::sync::Arc;

use godot::prelude::*;
use portolan_layers::{ChunkKey, Interest, Scheduler};
use portolan_world::Terrain;
use portolan_world::local::{TerrainKey, TerrainLayers};

use crate::layers::{Aim, Arrival, Callback, LayerKind, Provider, Source};
use crate::origin::Origin;
use crate::viewers::Viewpoint;
use chunk::PortolanTerrainChunk;
use patches::Patches;

pub const KIND: LayerKind = LayerKind::new("terrain", |setup| {
    let terrain = setup.map.terrain();
    Ok(Box::new(TerrainSource {
        layers: TerrainLayers::add_to(setup.graph, terrain)?,
        terrain: terrain.clone(),
        patches: Patches::new(terrain.clone()),
        has_node: false,
    }))
});

const SCRIPT_REACH_IN_CELLS: f64 = 32.0;

struct TerrainSource {
    layers: TerrainLayers,
    terrain: Terrain,
    patches: Patches,
    has_node: bool,
}

impl Source for TerrainSource {
    fn add_interests(&mut self, aim: &Aim, interests: &mut Vec<Interest>) {
        self.has_node = aim.has_node;
        let views: Vec<_> = aim.seeing().map(Viewpoint::view).collect();
        interests.extend(views.iter().flat_map(|&view| self.layers.interests(view)));
        self.patches.set_views(views);
    }

    fn receive(&mut self, key: ChunkKey, chunks: &Scheduler) -> Option<Arrival> {
        let (layer, terrain_key) = self.layers.identify(key)?;
        let chunk = PortolanTerrainChunk::wrap(chunks.chunk_in(layer, key)?);
        self.patches.add(terrain_key, chunk.clone());
        Some(Arrival::of([chunk]))
    }

    fn release(&mut self, key: ChunkKey) {
        self.layers.identify(key).into_iter().for_each(|(_, key)| self.patches.remove(key));
    }

    fn provider(&self) -> Option<Provider> {
        Some(Provider::new(self.layers.finest(), SCRIPT_REACH_IN_CELLS, |chunk, place| {
            vec![(place.corner, PortolanTerrainChunk::wrap(Arc::new(chunk.clone())).to_variant())]
        }))
    }

    fn is_settled(&self) -> bool {
        !self.patches.is_stale()
    }

    fn follow_origin(&mut self, origin: Origin) {
        self.patches.follow(origin);
    }

    /// Patches that changed over several frames would leave holes.
    fn end_frame(&mut self, origin: Origin) -> Vec<Callback> {
        let tell = |chunk: Gd<PortolanTerrainChunk>| -> Callback {
            Box::new(move || chunk.signals().patches_changed().emit())
        };
        self.patches.refresh(origin).into_iter().map(tell).collect()
    }

    /// A viewer without collision waits for what it sees.
    fn has_footing(&self, viewer: &Viewpoint, _chunks: &Scheduler) -> bool {
        viewer.collision_distance > 0.0
            || !self.has_node
            || self.patches.has(TerrainKey::at(&self.terrain, viewer.position, 0))
    }
}
