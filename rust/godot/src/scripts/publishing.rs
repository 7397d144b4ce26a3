//! The edits that scripts' chunks have made are in the ground for as long as those chunks exist.

use std::collections::BTreeMap;
use std::sync::Arc;

use godot::prelude::*;
use portolan_layers::{ChunkKey, Rect};
use portolan_world::Ground;
use portolan_world::addon::Author;
use portolan_world::edits::Edits;

use super::declaration::Declaration;

pub struct Published {
    ground: Arc<Ground>,
    /// By the chunks that made them.
    authors: BTreeMap<InstanceId, Arc<Author>>,
    /// A successor takes its predecessor's place, so that edits which are the same change nothing.
    latest: BTreeMap<Arc<Author>, InstanceId>,
}

impl Published {
    pub fn new(ground: Arc<Ground>) -> Self {
        Self { ground, authors: BTreeMap::new(), latest: BTreeMap::new() }
    }

    pub fn add(&mut self, chunk: InstanceId, key: ChunkKey, layer: &Declaration, edits: &Edits) {
        let (place, node) = ([key.coord.z, key.coord.x], layer.node.to_i64() as u64);
        let author = Arc::new(Author::Layer(layer.name.clone(), place, node));
        self.ground.replace(&author, edits);
        self.latest.insert(author.clone(), chunk);
        self.authors.insert(chunk, author);
    }

    pub fn withdraw(&mut self, chunk: InstanceId) {
        let Some(author) = self.authors.remove(&chunk) else { return };
        if self.latest.get(&author) == Some(&chunk) {
            self.latest.remove(&author);
            self.ground.replace(&author, &Edits::default());
        }
    }
}

impl Drop for Published {
    fn drop(&mut self) {
        self.latest.keys().for_each(|author| self.ground.replace(author, &Edits::default()));
    }
}

/// How far edits stick out of their chunk.
pub fn overhang(edits: &Edits, chunk: Rect) -> f64 {
    let of = |bounds: Rect| {
        let (before, after) = (chunk.min - bounds.min, bounds.max - chunk.max);
        before.x.max(before.z).max(after.x).max(after.z)
    };
    edits.iter().map(|edit| of(edit.bounds())).fold(0.0, f64::max)
}
