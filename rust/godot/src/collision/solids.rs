//! The ground's bodies. A chunk's pieces are built one at a time, within the frame's budget, and then
//! all take over at once. Those that an edit has left as they were stay.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use portolan_layers::ChunkKey;
use portolan_world::addon::CollisionChunk;

use super::{lifting, shapes};
use crate::layers::Callback;
use crate::origin::Origin;
use crate::physics::{Bodies, BodyKey};

#[derive(Default)]
pub struct Solids {
    solid: BTreeMap<ChunkKey, Built>,
    /// What each chunk is to become; `None` if it is to go.
    due: VecDeque<(ChunkKey, Option<Built>)>,
    body_count: u64,
}

struct Built {
    chunk: Arc<CollisionChunk>,
    /// One for each piece so far, and last one for the ice.
    bodies: Vec<BodyKey>,
}

impl Solids {
    pub fn get(&self, key: ChunkKey) -> Option<&CollisionChunk> {
        Some(&self.solid.get(&key)?.chunk)
    }

    pub fn is_settled(&self) -> bool {
        self.due.is_empty()
    }

    /// A chunk that is half built is finished first, or one that changed in every frame would never be.
    pub fn want(&mut self, key: ChunkKey, chunk: Option<Arc<CollisionChunk>>) {
        let new = chunk.map(|chunk| Built { chunk, bodies: Vec::new() });
        let is_begun = |due: &Option<Built>| due.as_ref().is_some_and(|it| !it.bodies.is_empty());
        match self.due.iter_mut().find(|due| due.0 == key && !is_begun(&due.1)) {
            Some(waiting) => waiting.1 = new,
            None => self.due.push_back((key, new)),
        }
    }

    /// Makes at most one height map. `None` if there is nothing to do.
    pub fn build(&mut self, bodies: &mut Bodies, origin: Origin) -> Option<Callback> {
        let (key, mut new) = self.due.pop_front()?;
        if let Some(new) = &mut new {
            self.add_piece(key, new, bodies, origin);
            if new.bodies.len() == new.chunk.pieces.len() {
                new.bodies.push(self.next_body(key));
                let (ice, corner) = (shapes::of_ice(&new.chunk), new.chunk.bounds.min);
                bodies.prepare((key, self.body_count), corner, ice, origin);
            }
        }
        if new.as_ref().is_some_and(|new| new.bodies.len() <= new.chunk.pieces.len()) {
            self.due.push_front((key, new));
            return Some(Box::new(|| ()));
        }
        Some(self.exchange(key, new, bodies, origin))
    }

    /// Takes over the unchanged pieces up to the next changed one, and makes that.
    fn add_piece(&mut self, key: ChunkKey, new: &mut Built, bodies: &mut Bodies, origin: Origin) {
        for piece in &new.chunk.pieces[new.bodies.len()..] {
            let same =
                |old: &Built| Some(old.bodies[old.chunk.pieces.iter().position(|it| it == piece)?]);
            if let Some(body) = self.solid.get(&key).and_then(same) {
                new.bodies.push(body);
                continue;
            }
            let body = self.next_body(key);
            bodies.prepare(body, new.chunk.bounds.min, vec![shapes::of_ground(piece)], origin);
            return new.bodies.push(body);
        }
    }

    fn exchange(
        &mut self,
        key: ChunkKey,
        new: Option<Built>,
        bodies: &mut Bodies,
        origin: Origin,
    ) -> Callback {
        let (old, kept) = (self.solid.remove(&key), new.as_ref().map_or(&[][..], |it| &it.bodies));
        let gone = old.iter().flat_map(|old| &old.bodies).filter(|body| !kept.contains(body));
        gone.for_each(|&body| bodies.remove(body));
        kept.iter().for_each(|&body| bodies.activate(body));
        let change = old.zip(new.as_ref()).map(|(old, new)| [old.chunk, new.chunk.clone()]);
        let (change, world) =
            (change.filter(|[old, new]| old.pieces != new.pieces), bodies.owner());
        self.solid.extend(new.map(|new| (key, new)));
        Box::new(move || {
            change.iter().for_each(|[old, new]| lifting::keep_on_top(world, origin, old, new))
        })
    }

    /// Number 0 is that of a chunk's only body.
    fn next_body(&mut self, key: ChunkKey) -> BodyKey {
        self.body_count += 1;
        (key, self.body_count)
    }
}
