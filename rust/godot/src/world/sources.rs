//! The built-in layers of one map: what viewers want of them, and what scripts get of their chunks.

use godot::prelude::*;
use portolan_layers::{ChunkKey, Interest, LayerGraph, Scheduler, SetupError};
use portolan_world::addon::{CollisionLayer, PlantLayers, TownLayer, WaterLayer};
use portolan_world::local::{TerrainLayers, View};

use super::audience::Delivery;
use super::watchers::Watcher;
use crate::layer::Kind;
use crate::map::PortolanMap;
use crate::plants::PortolanPlantChunk;
use crate::town::PortolanTown;
use crate::water_chunk::PortolanWaterChunk;

/// Metres from its port that a town's buildings stay within.
const TOWN_REACH: f64 = 600.0;

pub struct Sources {
    pub collision: CollisionLayer,
    pub terrain: TerrainLayers,
    pub plants: PlantLayers,
    water: WaterLayer,
    towns: TownLayer,
}

impl Sources {
    pub fn add_to(graph: &mut LayerGraph, map: &PortolanMap) -> Result<Self, SetupError> {
        let terrain = map.map.terrain();
        // Earlier layers win ties: falling through the ground is worse than not seeing it.
        Ok(Self {
            collision: CollisionLayer::add_to(graph, &map.map)?,
            terrain: TerrainLayers::add_to(graph, terrain)?,
            water: WaterLayer::add_to(graph, terrain)?,
            towns: TownLayer::add_to(graph, &map.map)?,
            plants: PlantLayers::add_to(graph, &map.map)?,
        })
    }

    pub fn add_interests(
        &self,
        all: &mut Vec<Interest>,
        watcher: &Watcher,
        view: View,
        kinds: &[Kind],
    ) {
        if watcher.collision_distance > 0.0 {
            all.push(self.collision.interest(view.position, watcher.collision_distance));
        }
        if watcher.trunk_distance > 0.0 {
            all.push(self.plants.trunk_interest(view.position, watcher.trunk_distance));
        }
        for kind in kinds {
            match kind {
                // Buildings have collision too.
                Kind::Towns if view.distance + watcher.collision_distance > 0.0 => {
                    let distance = view.distance.max(watcher.collision_distance + TOWN_REACH);
                    all.push(self.towns.interest(View { distance, ..view }))
                }
                _ if view.distance <= 0.0 => {}
                Kind::Terrain => all.extend(self.terrain.interests(view)),
                Kind::Water => all.push(self.water.interest(view)),
                Kind::Plants => all.extend(self.plants.interests(view)),
                Kind::Towns | Kind::Script(_) | Kind::Volume => {}
            }
        }
    }

    /// What scripts get of a chunk that has come, unless it is terrain or collision.
    pub fn wrap(
        &self,
        key: ChunkKey,
        scheduler: &Scheduler,
        map: &PortolanMap,
    ) -> Option<Vec<Delivery>> {
        if key.is_of(self.water.id) {
            let chunk =
                scheduler.chunk(self.water.id, key.coord).filter(|it| !it.indices.is_empty())?;
            return Some(vec![(Kind::Water, PortolanWaterChunk::wrap(chunk).upcast())]);
        }
        if key.is_of(self.towns.id) {
            let towns = scheduler.chunk(self.towns.id, key.coord)?;
            let towns = towns
                .iter()
                .map(|town| PortolanTown::wrap(town.clone(), map.ports[town.port].clone()));
            return Some(towns.map(|town| (Kind::Towns, town.upcast::<RefCounted>())).collect());
        }
        let chunk = scheduler
            .chunk(self.plants.identify(key)?, key.coord)
            .filter(|it| !it.batches.is_empty())?;
        Some(vec![(Kind::Plants, PortolanPlantChunk::wrap(chunk).upcast())])
    }
}
