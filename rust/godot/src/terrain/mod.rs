//! The terrain's chunks after edits, and the patches of them that are drawn.

mod chunk;
pub mod ground;
mod patches;

use std::sync::Arc;

use godot::prelude::*;
use portolan_layers::{ChunkKey, Interest, LayerId, Rect, Scheduler};
use portolan_world::addon::GroundKey;
use portolan_world::local::{GroundChunk, GroundLayers, TerrainLayers};
use portolan_world::{Change, Terrain};

use crate::layers::{Aim, Arrival, Callback, LayerKind, Provider, Source};
use crate::origin::Origin;
use crate::viewers::Viewpoint;
use chunk::PortolanTerrainChunk;
use patches::Patches;

pub const KIND: LayerKind = LayerKind::new("terrain", |setup| {
    let terrain = setup.map.terrain();
    let generated = TerrainLayers::add_to(setup.graph, terrain)?;
    Ok(Box::new(TerrainSource {
        layers: GroundLayers::add_to(setup.graph, &generated, setup.ground)?,
        generated,
        terrain: terrain.clone(),
        patches: Patches::new(terrain.clone()),
        has_node: false,
    }))
});

const SCRIPT_REACH_IN_CELLS: f64 = 32.0;

struct TerrainSource {
    generated: TerrainLayers,
    layers: GroundLayers,
    terrain: Terrain,
    patches: Patches,
    has_node: bool,
}

impl Source for TerrainSource {
    fn add_interests(&mut self, aim: &Aim, interests: &mut Vec<Interest>) {
        self.has_node = aim.has_node;
        let views: Vec<_> = aim.seeing().map(Viewpoint::view).collect();
        interests.extend(views.iter().flat_map(|&view| self.layers.interests(view)));
        // The ground shares their memory, so keeping them costs nothing, and other layers read them.
        interests.extend(views.iter().flat_map(|&view| self.generated.interests(view)));
        self.patches.set_views(views);
    }

    fn receive(&mut self, key: ChunkKey, chunks: &Scheduler) -> Option<Arrival> {
        let (layer, ground_key) = self.layers.identify(key)?;
        let chunk = chunks.chunk_in(layer, key)?;
        let drawn =
            (!chunk.heights().is_empty()).then(|| PortolanTerrainChunk::wrap(chunk.clone()));
        drawn.iter().for_each(|drawn| self.patches.add(ground_key, drawn.clone()));
        Some(Arrival::of(drawn).staying(chunk, GroundChunk::looks_like))
    }

    fn add_outdated(&self, change: Change, outdated: &mut Vec<(LayerId<()>, Rect)>) {
        outdated.extend(self.layers.outdated_by(change));
    }

    fn release(&mut self, key: ChunkKey) {
        self.layers.identify(key).into_iter().for_each(|(_, key)| self.patches.remove(key));
    }

    fn provider(&self) -> Option<Provider> {
        Some(Provider::new(self.generated.finest(), SCRIPT_REACH_IN_CELLS, |chunk, place| {
            let chunk = Arc::new(GroundChunk::unedited(Arc::new(chunk.clone())));
            vec![(place.corner, PortolanTerrainChunk::wrap(chunk).to_variant())]
        }))
    }

    fn is_settled(&self) -> bool {
        !self.patches.is_stale()
    }

    fn stand_ins(&self) -> Vec<Gd<RefCounted>> {
        self.patches.stand_ins.values().cloned().map(Gd::upcast).collect()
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
            || self.patches.has(GroundKey::at(&self.terrain, viewer.position, 0))
    }
}
