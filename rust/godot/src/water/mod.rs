//! The surfaces of lakes and rivers.

mod chunk;

use std::sync::Arc;

use godot::prelude::*;
use portolan_layers::{ChunkKey, Interest, Scheduler};
use portolan_world::addon::WaterLayer;

use crate::layers::{Aim, Arrival, LayerKind, Provider, Source};
use chunk::PortolanWaterChunk;

pub const KIND: LayerKind = LayerKind::new("water", |setup| {
    Ok(Box::new(Water(WaterLayer::add_to(setup.graph, setup.map.terrain())?)))
});

const SCRIPT_REACH_IN_CHUNKS: f64 = 32.0;

struct Water(WaterLayer);

impl Source for Water {
    fn add_interests(&mut self, aim: &Aim, interests: &mut Vec<Interest>) {
        interests.extend(aim.seeing().map(|viewer| self.0.interest(viewer.view())));
    }

    fn receive(&mut self, key: ChunkKey, chunks: &Scheduler) -> Option<Arrival> {
        let chunk = chunks.chunk_in(self.0.id, key)?;
        Some(Arrival::of((!chunk.indices.is_empty()).then(|| PortolanWaterChunk::wrap(chunk))))
    }

    fn provider(&self) -> Option<Provider> {
        Some(Provider::new(self.0.id, SCRIPT_REACH_IN_CHUNKS, |chunk, place| {
            let wrap = || PortolanWaterChunk::wrap(Arc::new(chunk.clone())).to_variant();
            Vec::from_iter((!chunk.indices.is_empty()).then(|| (place.corner, wrap())))
        }))
    }
}
