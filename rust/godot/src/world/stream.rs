use std::collections::{BTreeMap, VecDeque};

use godot::prelude::*;
use portolan_layers::{ChunkKey, Coord, Event, LayerGraph, Rect, Scheduler, SetupError};
use portolan_world::Terrain;
use portolan_world::local::{
    CollisionLayer, Patch, TerrainKey, TerrainLayers, View, WaterLayer, select_patches,
};

use super::audience::{Audience, Delivery};
use super::ground::{Ground, Surface};
use super::notice::Notice;
use super::origin::Origin;
use super::watchers::Watcher;
use crate::layer::Kind;
use crate::terrain_chunk::PortolanTerrainChunk;
use crate::viewer::PortolanViewer;
use crate::water_chunk::PortolanWaterChunk;

/// Metres around a viewer that must have collision before its ground counts as ready.
const FOOTING: f64 = 32.0;

/// The streaming of one map: its workers, and the chunks that they have delivered.
pub struct Stream {
    terrain: Terrain,
    scheduler: Scheduler,
    terrain_layers: TerrainLayers,
    collision_layer: CollisionLayer,
    water_layer: WaterLayer,
    water: BTreeMap<Coord, Gd<RefCounted>>,
    chunks: BTreeMap<TerrainKey, Gd<PortolanTerrainChunk>>,
    pub ground: Ground,
    views: Vec<View>,
    patches: BTreeMap<TerrainKey, Vec<Patch>>,
    are_patches_stale: bool,
}

impl Stream {
    pub fn start(
        terrain: &Terrain,
        thread_count: usize,
        surface: Surface,
    ) -> Result<Self, SetupError> {
        let mut graph = LayerGraph::new(terrain.space());
        // Added first, so that it wins ties: falling through the ground is worse than not seeing it.
        let collision_layer = CollisionLayer::add_to(&mut graph, terrain)?;
        let terrain_layers = TerrainLayers::add_to(&mut graph, terrain)?;
        let water_layer = WaterLayer::add_to(&mut graph, terrain)?;
        Ok(Self {
            terrain: terrain.clone(),
            scheduler: Scheduler::new(graph, thread_count)?,
            terrain_layers,
            collision_layer,
            water_layer,
            water: BTreeMap::new(),
            chunks: BTreeMap::new(),
            ground: Ground::new(surface),
            views: Vec::new(),
            patches: BTreeMap::new(),
            are_patches_stale: false,
        })
    }

    pub fn aim(&mut self, watchers: &[Watcher], origin: Origin, audience: &Audience) {
        let position = |watcher: &Watcher| origin.unwrapped(watcher.scene_position);
        let seeing = watchers.iter().filter(|watcher| watcher.view_distance > 0.0);
        let views: Vec<_> = seeing
            .map(|watcher| View { position: position(watcher), distance: watcher.view_distance })
            .collect();
        let touching = watchers.iter().filter(|watcher| watcher.collision_distance > 0.0);

        let mut interests: Vec<_> = touching
            .map(|watcher| {
                self.collision_layer.interest(position(watcher), watcher.collision_distance)
            })
            .collect();
        if audience.wants(Kind::Terrain) {
            interests.extend(views.iter().flat_map(|&view| self.terrain_layers.interests(view)));
        }
        if audience.wants(Kind::Water) {
            interests.extend(views.iter().map(|&view| self.water_layer.interest(view)));
        }
        if let Err(error) = self.scheduler.set_interests(&interests) {
            godot_error!("PortolanWorld: {error}");
        }
        self.are_patches_stale |= views != self.views;
        self.views = views;
    }

    /// Deals with one event from the workers. False if none was waiting.
    pub fn take_event(
        &mut self,
        origin: Origin,
        audience: &Audience,
        notices: &mut VecDeque<Notice>,
    ) -> bool {
        match self.scheduler.next_event() {
            None => return false,
            Some(Event::Failed(failure)) => godot_error!("PortolanWorld: {failure}"),
            Some(Event::Ready(key)) => {
                let delivery = self.admit(key, origin).into_iter();
                notices.extend(
                    delivery.flat_map(|delivery| audience.notices(delivery, Notice::ChunkReady)),
                );
            }
            Some(Event::Released(key)) => {
                let delivery = self.dismiss(key).into_iter();
                notices.extend(
                    delivery.flat_map(|delivery| audience.notices(delivery, Notice::ChunkReleased)),
                );
            }
        }
        true
    }

    pub fn deliveries(&self) -> impl Iterator<Item = Delivery> {
        let terrain = self.chunks.values().map(|chunk| (Kind::Terrain, chunk.clone().upcast()));
        terrain.chain(self.water.values().map(|chunk| (Kind::Water, chunk.clone())))
    }

    pub fn views(&self) -> &[View] {
        &self.views
    }

    pub fn is_settled(&self) -> bool {
        self.scheduler.is_settled() && !self.are_patches_stale
    }

    pub fn follow(&mut self, origin: Origin) {
        self.ground.follow(origin);
        // Views count their x from the origin's lap, which may have changed.
        let space = self.terrain.space();
        for view in &mut self.views {
            view.position = origin.position + space.offset(origin.position, view.position);
        }
        self.are_patches_stale = true;
    }

    pub fn refresh_patches(&mut self, origin: Origin) -> Vec<Notice> {
        if !std::mem::take(&mut self.are_patches_stale) {
            return Vec::new();
        }
        let is_loaded = |key| self.chunks.contains_key(&key);
        let selected = select_patches(&self.terrain, &self.views, origin.position, is_loaded);
        let before = std::mem::replace(&mut self.patches, selected);
        let mut changed = Vec::new();
        let mut before = before.into_iter().peekable();
        let mut after = self.patches.iter().peekable();
        // All three are in the order of their keys, so one pass compares them.
        for (key, chunk) in &mut self.chunks {
            let old = before.next_if(|entry| entry.0 == *key).map(|entry| entry.1);
            let new = after.next_if(|entry| entry.0 == key).map(|entry| entry.1);
            if old.as_ref() != new {
                chunk.bind_mut().patches = new.cloned().unwrap_or_default();
                changed.push(Notice::PatchesChanged(chunk.clone()));
            }
        }
        changed
    }

    /// Tells a viewer whether it has ground, and gives the signal if that is new.
    pub fn check_footing(&self, watcher: &Watcher, origin: Origin) -> Option<Notice> {
        // A handler may have freed or moved it since the frame began.
        let node =
            Some(&watcher.node).filter(|node| node.is_instance_valid() && node.is_inside_tree())?;
        let mut viewer = node.clone().try_cast::<PortolanViewer>().ok()?;
        let position = origin.unwrapped(viewer.get_global_position());
        let has_ground = if watcher.collision_distance > 0.0 {
            let tiling = self.collision_layer.tiling;
            let underfoot = Rect::around(position, FOOTING.min(watcher.collision_distance / 2.0));
            tiling.overlapping(underfoot).all(|coord| self.ground.has(tiling.wrap(coord).0))
        } else {
            self.chunks.contains_key(&TerrainKey::at(&self.terrain, position, 0))
        };
        let had_ground = std::mem::replace(&mut viewer.bind_mut().has_ground, has_ground);
        (has_ground && !had_ground).then_some(Notice::GroundReady(viewer))
    }

    fn admit(&mut self, key: ChunkKey, origin: Origin) -> Option<Delivery> {
        if key.is_of(self.collision_layer.id) {
            self.ground.add(
                key.coord,
                &*self.scheduler.chunk(self.collision_layer.id, key.coord)?,
                origin,
            );
            return None;
        }
        if key.is_of(self.water_layer.id) {
            let chunk = self
                .scheduler
                .chunk(self.water_layer.id, key.coord)
                .filter(|chunk| !chunk.indices.is_empty())?;
            let chunk = PortolanWaterChunk::wrap(chunk).upcast::<RefCounted>();
            self.water.insert(key.coord, chunk.clone());
            return Some((Kind::Water, chunk));
        }
        let (layer, terrain_key) = self.terrain_layers.identify(key)?;
        let chunk = PortolanTerrainChunk::wrap(self.scheduler.chunk(layer, key.coord)?);
        self.chunks.insert(terrain_key, chunk.clone());
        self.are_patches_stale = true;
        Some((Kind::Terrain, chunk.upcast()))
    }

    fn dismiss(&mut self, key: ChunkKey) -> Option<Delivery> {
        if key.is_of(self.collision_layer.id) {
            self.ground.remove(key.coord);
            return None;
        }
        if key.is_of(self.water_layer.id) {
            return Some((Kind::Water, self.water.remove(&key.coord)?));
        }
        let (_, terrain_key) = self.terrain_layers.identify(key)?;
        self.are_patches_stale = true;
        self.patches.remove(&terrain_key);
        Some((Kind::Terrain, self.chunks.remove(&terrain_key)?.upcast()))
    }
}
