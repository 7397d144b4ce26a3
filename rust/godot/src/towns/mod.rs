//! The ports' towns.

mod town;

use std::sync::Arc;

use godot::prelude::*;
use portolan_layers::{ChunkKey, Interest, Scheduler};
use portolan_world::addon::TownLayer;
use portolan_world::local::{Town, View};

use crate::layers::{Aim, Arrival, Finding, LayerKind, Place, Provider, Source};
use crate::map::PortolanMap;
use town::PortolanTown;

pub const KIND: LayerKind = LayerKind::new("towns", |setup| {
    let layer = TownLayer::add_to(setup.graph, setup.map)?;
    Ok(Box::new(Towns { layer, map: setup.godot_map.clone() }))
});

/// Metres from its port that a town's buildings stay within.
const TOWN_REACH: f64 = 600.0;
const SCRIPT_REACH_IN_CHUNKS: f64 = 32.0;

struct Towns {
    layer: TownLayer,
    map: Gd<PortolanMap>,
}

impl Source for Towns {
    fn add_interests(&mut self, aim: &Aim, interests: &mut Vec<Interest>) {
        // Buildings have collision too.
        for viewer in aim.viewers.iter().filter(|_| aim.has_node) {
            if viewer.view_distance + viewer.collision_distance > 0.0 {
                let distance = viewer.view_distance.max(viewer.collision_distance + TOWN_REACH);
                interests.push(self.layer.interest(View { distance, ..viewer.view() }));
            }
        }
    }

    fn receive(&mut self, key: ChunkKey, chunks: &Scheduler) -> Option<Arrival> {
        let (towns, map) = (chunks.chunk_in(self.layer.id, key)?, self.map.bind());
        Some(Arrival::of(towns.iter().map(|town| wrap(town, &map))))
    }

    /// Towns come one by one, at their ports, whichever way they are asked for.
    fn provider(&self) -> Option<Provider> {
        let each: fn(&Vec<Arc<Town>>, &Place) -> Vec<Finding> = |towns, place| {
            let at_port =
                |town: &Arc<Town>| place.locate(place.map.map.ports()[town.port].position);
            towns.iter().map(|town| (at_port(town), wrap(town, place.map).to_variant())).collect()
        };
        let id = self.layer.id;
        Some(Provider::new(id, SCRIPT_REACH_IN_CHUNKS, each).with_items(id, each))
    }
}

fn wrap(town: &Arc<Town>, map: &PortolanMap) -> Gd<PortolanTown> {
    PortolanTown::wrap(town.clone(), map.ports[town.port].clone())
}
