use std::collections::BTreeMap;
use std::sync::Arc;

use godot::prelude::*;
use portolan_world::Terrain;
use portolan_world::addon::{GroundKey, Patch, select_patches, select_stand_ins, stand_in};
use portolan_world::local::View;

use super::chunk::PortolanTerrainChunk;
use crate::origin::Origin;

/// How far a viewer may move before patches are chosen again. Morphing ends 1.28 samples early,
/// counted in those of the finest chunk.
const SLACK_SAMPLES: f64 = 1.25;

/// Keeps each delivered chunk told of the parts of it that are to be drawn.
pub struct Patches {
    terrain: Terrain,
    chunks: BTreeMap<GroundKey, Gd<PortolanTerrainChunk>>,
    chosen: BTreeMap<GroundKey, Vec<Patch>>,
    /// Coarse ground for where no chunk has come.
    pub stand_ins: BTreeMap<GroundKey, Gd<PortolanTerrainChunk>>,
    /// The chunk that was released last. Its successor, if it has one, comes next and takes its patches.
    leaving: Option<GroundKey>,
    views: Vec<View>,
    chosen_for: Vec<View>,
    is_stale: bool,
}

impl Patches {
    pub fn new(terrain: Terrain) -> Self {
        let (chunks, chosen, stand_ins, views, chosen_for) = Default::default();
        Self {
            terrain,
            chunks,
            chosen,
            stand_ins,
            leaving: None,
            views,
            chosen_for,
            is_stale: false,
        }
    }

    pub fn has(&self, key: GroundKey) -> bool {
        self.chunks.contains_key(&key)
    }

    pub fn is_stale(&self) -> bool {
        self.is_stale || self.leaving.is_some()
    }

    pub fn add(&mut self, key: GroundKey, mut chunk: Gd<PortolanTerrainChunk>) {
        self.is_stale |= self.leaving.take_if(|leaving| *leaving == key).is_none();
        self.forget_leaving();
        chunk.bind_mut().patches = self.chosen.get(&key).cloned().unwrap_or_default();
        self.chunks.insert(key, chunk);
    }

    pub fn remove(&mut self, key: GroundKey) {
        self.forget_leaving();
        self.leaving = self.has(key).then_some(key);
    }

    fn forget_leaving(&mut self) {
        if let Some(key) = self.leaving.take() {
            self.chunks.remove(&key);
            self.chosen.remove(&key);
            self.is_stale = true;
        }
    }

    pub fn set_views(&mut self, views: Vec<View>) {
        let finest = self.chunks.keys().next().map_or(0, |key| key.lod.min(0));
        let slack = self.terrain.spacing() * SLACK_SAMPLES / f64::from(1 << -finest);
        let is_near = |(new, old): (&View, &View)| {
            new.distance == old.distance && (new.position - old.position).length() < slack
        };
        self.is_stale |= views.len() != self.chosen_for.len()
            || !views.iter().zip(&self.chosen_for).all(is_near);
        self.views = views;
    }

    /// Views count their x from the origin's lap, which may have changed.
    pub fn follow(&mut self, origin: Origin) {
        for view in &mut self.views {
            view.position = origin.on_nearest_lap(view.position);
        }
        self.is_stale = true;
    }

    /// Gives the chunks whose patches have changed.
    pub fn refresh(&mut self, origin: Origin) -> Vec<Gd<PortolanTerrainChunk>> {
        self.forget_leaving();
        if !std::mem::take(&mut self.is_stale) {
            return Vec::new();
        }
        self.chosen_for.clone_from(&self.views);
        let mut changed = self.refresh_stand_ins(origin);
        let chosen =
            select_patches(&self.terrain, &self.views, origin.focus(), |key| self.has(key));
        let mut before = std::mem::replace(&mut self.chosen, chosen).into_iter().peekable();
        let mut after = self.chosen.iter().peekable();
        // All three are in the order of their keys, so one pass compares them.
        for (key, chunk) in &mut self.chunks {
            let old = before.next_if(|entry| entry.0 == *key).map(|entry| entry.1);
            let new = after.next_if(|entry| entry.0 == key).map(|entry| entry.1);
            if old.as_ref() != new {
                chunk.bind_mut().patches = new.cloned().unwrap_or_default();
                changed.push(chunk.clone());
            }
        }
        changed
    }

    fn refresh_stand_ins(&mut self, origin: Origin) -> Vec<Gd<PortolanTerrainChunk>> {
        let wanted =
            select_stand_ins(&self.terrain, &self.views, origin.focus(), |it| self.has(it));
        self.stand_ins.retain(|key, _| wanted.contains_key(key));
        let update = |(key, patches): (GroundKey, Vec<Patch>)| {
            let make = || PortolanTerrainChunk::wrap(Arc::new(stand_in(&self.terrain, key)));
            let chunk = self.stand_ins.entry(key).or_insert_with(make);
            let old = std::mem::replace(&mut chunk.bind_mut().patches, patches.clone());
            (old != patches).then(|| chunk.clone())
        };
        wanted.into_iter().filter_map(update).collect()
    }
}
