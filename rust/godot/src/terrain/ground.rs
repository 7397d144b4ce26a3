//! The ground as script layers stand on it. The terrain's own source draws it.

use std::sync::Arc;

use godot::prelude::*;
use portolan_layers::{ChunkKey, Interest, LayerId, Scheduler};
use portolan_world::local::{GroundChunk, GroundLayers};

use super::SCRIPT_REACH_IN_CELLS;
use super::chunk::PortolanTerrainChunk;
use crate::layers::{Aim, Arrival, LayerKind, Provider, Source};

pub const KIND: LayerKind =
    LayerKind::new("ground", |setup| Ok(Box::new(Readable(GroundLayers::find_in(setup.graph)?))));

struct Readable(LayerId<GroundChunk>);

impl Source for Readable {
    fn add_interests(&mut self, _aim: &Aim, _interests: &mut Vec<Interest>) {}

    fn receive(&mut self, _key: ChunkKey, _chunks: &Scheduler) -> Option<Arrival> {
        None
    }

    fn provider(&self) -> Option<Provider> {
        Some(Provider::new(self.0, SCRIPT_REACH_IN_CELLS, |chunk, place| {
            vec![(place.corner, PortolanTerrainChunk::wrap(Arc::new(chunk.clone())).to_variant())]
        }))
    }
}
