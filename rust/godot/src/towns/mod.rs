//! The ports' towns.

mod shells;
mod town;

use std::collections::BTreeMap;
use std::sync::Arc;

use godot::prelude::*;
use portolan_layers::{ChunkKey, Interest, Point, Scheduler};
use portolan_world::Map;
use portolan_world::addon::TownLayer;
use portolan_world::local::{Town, View};

use crate::layers::{Aim, Arrival, Finding, LayerKind, Place, Provider, Source};
use crate::map::PortolanMap;
use crate::physics::tracking::Spot;
use town::PortolanTown;

pub const KIND: LayerKind = LayerKind::new("towns", |setup| {
    let layer = TownLayer::add_to(setup.graph, setup.map)?;
    Ok(Box::new(Towns {
        layer,
        planet: setup.map.clone(),
        map: setup.godot_map.clone(),
        delivered: BTreeMap::new(),
        has_node: false,
    }))
});

/// Metres from its port that a town's buildings stay within.
const TOWN_REACH: f64 = 600.0;
/// Metres. A town is asked for this much sooner than a body would wait for it.
const HEAD_START: f64 = 200.0;
const SCRIPT_REACH_IN_CHUNKS: f64 = 32.0;

struct Towns {
    layer: TownLayer,
    planet: Arc<Map>,
    map: Gd<PortolanMap>,
    /// By their ports, each with its chunk.
    delivered: BTreeMap<usize, (ChunkKey, Gd<PortolanTown>)>,
    has_node: bool,
}

impl Towns {
    /// The ports within `reach` of a position, each with the way from there.
    fn ports_near(&self, position: Point, reach: f64) -> impl Iterator<Item = (usize, Point)> {
        let (ports, space) =
            (self.planet.ports().iter().enumerate(), self.planet.terrain().space());
        let level = ports.filter(move |(_, port)| (port.position.z - position.z).abs() < reach);
        let ways = level.map(move |(index, port)| (index, space.offset(port.position, position)));
        ways.filter(move |(_, way)| way.length() < reach)
    }

    fn follow_bodies(&mut self, bodies: &[Spot], interests: &mut Vec<Interest>) {
        let mut visitors = BTreeMap::<usize, Vec<Point>>::new();
        for (port, way) in
            bodies.iter().flat_map(|body| self.ports_near(body.position, TOWN_REACH + HEAD_START))
        {
            visitors.entry(port).or_default().push(way);
        }
        let at_port =
            |&port: &usize| View { position: self.planet.ports()[port].position, distance: 1.0 };
        interests.extend(visitors.keys().map(at_port).map(|view| self.layer.interest(view)));
        for (port, (_, town)) in &mut self.delivered {
            let town = &mut *town.bind_mut();
            town.shells.follow(&town.town, visitors.remove(port).unwrap_or_default());
        }
    }
}

impl Source for Towns {
    fn add_interests(&mut self, aim: &Aim, interests: &mut Vec<Interest>) {
        self.has_node = aim.has_node;
        self.follow_bodies(if aim.has_node { aim.bodies } else { &[] }, interests);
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
        let towns = Vec::from_iter(towns.iter().map(|town| (town.port, wrap(town, &map))));
        self.delivered.extend(towns.iter().map(|(port, town)| (*port, (key, town.clone()))));
        Some(Arrival::of(towns.into_iter().map(|it| it.1)))
    }

    fn release(&mut self, key: ChunkKey) {
        self.delivered.retain(|_, town| town.0 != key);
    }

    fn is_coming_under(&self, body: Spot, _chunks: &Scheduler) -> bool {
        let is_coming = |(port, way)| {
            self.delivered.get(&port).is_none_or(|(_, town)| {
                let mut town = town.clone();
                let town = town.bind_mut();
                town.shells.is_coming_under(&town.town, way, body.height)
            })
        };
        self.has_node && self.ports_near(body.position, TOWN_REACH).any(is_coming)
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
