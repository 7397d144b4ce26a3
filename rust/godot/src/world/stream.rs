use std::collections::{BTreeMap, VecDeque};

use godot::prelude::*;
use portolan_layers::{
    ChunkKey, Event, LayerGraph, LayerReport, Point, Rect, Scheduler, SetupError,
};
use portolan_world::Terrain;
use portolan_world::addon::{CollisionLayer, Patch, select_patches};
use portolan_world::local::{TerrainKey, View};

use super::audience::{Audience, Delivery};
use super::ground::{Ground, Surface};
use super::notice::Notice;
use super::origin::Origin;
use super::shapes::{self, Trunks};
use super::sources::Sources;
use super::watchers::Watcher;
use crate::layer::Kind;
use crate::map::PortolanMap;
use crate::terrain_chunk::PortolanTerrainChunk;

/// Metres around a viewer that must have collision before its ground counts as ready.
const FOOTING: f64 = 32.0;
/// How far a viewer may move before patches are chosen again. Morphing ends 1.28 samples early.
const PATCH_SLACK_SAMPLES: f64 = 1.25;

/// The streaming of one map: its workers, and the chunks that they have delivered.
pub struct Stream {
    terrain: Terrain,
    scheduler: Scheduler,
    map: Gd<PortolanMap>,
    sources: Sources,
    delivered: BTreeMap<ChunkKey, Vec<Delivery>>,
    chunks: BTreeMap<TerrainKey, Gd<PortolanTerrainChunk>>,
    pub ground: Ground,
    trunks: Trunks,
    views: Vec<View>,
    collision_positions: Vec<Point>,
    patches: BTreeMap<TerrainKey, Vec<Patch>>,
    /// Those that the patches were chosen for.
    patched_views: Vec<View>,
    are_patches_stale: bool,
    /// Whether any layer wants terrain chunks.
    has_terrain: bool,
}

impl Stream {
    pub fn start(
        map: &Gd<PortolanMap>,
        thread_count: usize,
        surface: Surface,
    ) -> Result<Self, SetupError> {
        let terrain = map.bind().map.terrain().clone();
        let mut graph = LayerGraph::new(terrain.space());
        let sources = Sources::add_to(&mut graph, &map.bind())?;
        Ok(Self {
            terrain,
            scheduler: Scheduler::new(graph, thread_count)?,
            map: map.clone(),
            sources,
            delivered: BTreeMap::new(),
            chunks: BTreeMap::new(),
            ground: Ground::new(surface),
            trunks: Trunks::default(),
            views: Vec::new(),
            collision_positions: Vec::new(),
            patches: BTreeMap::new(),
            patched_views: Vec::new(),
            are_patches_stale: false,
            has_terrain: false,
        })
    }

    pub fn aim(&mut self, watchers: &[Watcher], origin: Origin, kinds: &[Kind]) {
        self.collision_positions.clear();
        self.has_terrain = kinds.contains(&Kind::Terrain);
        let (mut interests, mut views) = (Vec::new(), Vec::new());
        for watcher in watchers {
            let view = View {
                position: origin.unwrapped(watcher.scene_position),
                distance: watcher.view_distance,
            };
            self.sources.add_interests(&mut interests, watcher, view, kinds);
            self.collision_positions
                .extend((watcher.collision_distance > 0.0).then_some(view.position));
            views.extend((view.distance > 0.0).then_some(view));
        }
        if let Err(error) = self.scheduler.set_interests(&interests) {
            godot_error!("PortolanWorld: {error}");
        }
        let slack = self.terrain.spacing() * PATCH_SLACK_SAMPLES;
        let is_near = |(new, old): (&View, &View)| {
            new.distance == old.distance && (new.position - old.position).length() < slack
        };
        self.are_patches_stale |= views.len() != self.patched_views.len()
            || !views.iter().zip(&self.patched_views).all(is_near);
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
                let delivery = self.admit(key, origin).into_iter().flatten();
                notices.extend(
                    delivery.flat_map(|delivery| audience.notices(delivery, Notice::ChunkReady)),
                );
            }
            Some(Event::Released(key)) => {
                let delivery = self.dismiss(key).into_iter().flatten();
                notices.extend(
                    delivery.flat_map(|delivery| audience.notices(delivery, Notice::ChunkReleased)),
                );
            }
        }
        true
    }

    pub fn deliveries(&self) -> impl Iterator<Item = Delivery> {
        self.delivered.values().flatten().cloned()
    }

    pub fn views(&self) -> &[View] {
        &self.views
    }

    pub fn collision_positions(&self) -> &[Point] {
        &self.collision_positions
    }

    pub fn is_settled(&self) -> bool {
        self.scheduler.is_settled() && !self.are_patches_stale
    }

    pub fn report(&self) -> Option<Vec<LayerReport>> {
        self.scheduler.report()
    }

    pub fn follow(&mut self, origin: Origin) {
        self.ground.follow(origin);
        // Views count their x from the origin's lap, which may have changed.
        let space = self.terrain.space();
        for view in &mut self.views {
            view.position = origin.focus() + space.offset(origin.focus(), view.position);
        }
        self.are_patches_stale = true;
    }

    pub fn refresh_patches(&mut self, origin: Origin) -> Vec<Notice> {
        if !std::mem::take(&mut self.are_patches_stale) {
            return Vec::new();
        }
        self.patched_views.clone_from(&self.views);
        let is_loaded = |key| self.chunks.contains_key(&key);
        let selected = select_patches(&self.terrain, &self.views, origin.focus(), is_loaded);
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

    pub fn has_collision_at(&self, position: Point) -> bool {
        let CollisionLayer { id, tiling, .. } = self.sources.collision;
        self.ground.has(id, tiling.wrap(tiling.coord_at(position)).0)
    }

    pub fn has_footing(&self, watcher: &Watcher, position: Point) -> bool {
        if watcher.collision_distance > 0.0 {
            let CollisionLayer { id, tiling, .. } = self.sources.collision;
            let underfoot = Rect::around(position, FOOTING.min(watcher.collision_distance / 2.0));
            tiling.overlapping(underfoot).all(|coord| self.ground.has(id, tiling.wrap(coord).0))
        } else {
            !self.has_terrain
                || self.chunks.contains_key(&TerrainKey::at(&self.terrain, position, 0))
        }
    }

    fn admit(&mut self, key: ChunkKey, origin: Origin) -> Option<Vec<Delivery>> {
        let (map, Sources { collision, plants, .. }) = (self.map.bind(), &self.sources);
        if key.is_of(collision.id) {
            let chunk = self.scheduler.chunk(collision.id, key.coord)?;
            self.ground.add(key, chunk.bounds.min, shapes::of_ground(&chunk), origin);
            return None;
        }
        if key.is_of(plants.trunks) {
            let chunk = self.scheduler.chunk(plants.trunks, key.coord)?;
            self.ground.add(key, chunk.bounds.min, self.trunks.of(&chunk, map.map.flora()), origin);
            return None;
        }
        let deliveries = match self.sources.terrain.identify(key) {
            Some((layer, terrain_key)) => {
                let chunk = PortolanTerrainChunk::wrap(self.scheduler.chunk(layer, key.coord)?);
                self.chunks.insert(terrain_key, chunk.clone());
                self.are_patches_stale = true;
                vec![(Kind::Terrain, chunk.upcast())]
            }
            None => self.sources.wrap(key, &self.scheduler, &map)?,
        };
        self.delivered.insert(key, deliveries.clone());
        Some(deliveries)
    }

    fn dismiss(&mut self, key: ChunkKey) -> Option<Vec<Delivery>> {
        self.ground.remove(key);
        if let Some((_, terrain_key)) = self.sources.terrain.identify(key) {
            self.are_patches_stale = true;
            self.patches.remove(&terrain_key);
            self.chunks.remove(&terrain_key);
        }
        self.delivered.remove(&key)
    }
}
