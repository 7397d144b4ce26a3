//! The chunks that exist, and who holds them.

use rustc_hash::FxHashMap;

use crate::context::AnyChunk;
use crate::{ChunkKey, Interrupt, LayerGraph, catch_panic};

pub(crate) enum State {
    /// Not made yet, outdated, or dropped for being transient. It is made once something needs it.
    Waiting,
    Running(#[expect(dead_code, reason = "dropping it is its job")] Running),
    /// With the bytes that it holds.
    Ready(AnyChunk, usize),
    Failed,
}

/// Cancels a job when its chunk is outdated or no longer held.
pub(crate) struct Running(pub Interrupt);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.raise();
    }
}

pub(crate) struct Node {
    pub state: State,
    pub providers: Vec<ChunkKey>,
    /// The chunks that read this one, plus one if a viewer wants it.
    holders: usize,
}

impl Node {
    pub fn is_finished(&self) -> bool {
        matches!(self.state, State::Ready(..) | State::Failed)
    }
}

/// A chunk's providers are here as long as it is.
#[derive(Default)]
pub(crate) struct Chunks(FxHashMap<ChunkKey, Node>);

impl Chunks {
    pub fn iter(&self) -> impl Iterator<Item = (ChunkKey, &Node)> {
        self.0.iter().map(|(&key, node)| (key, node))
    }

    pub fn set_state(&mut self, key: ChunkKey, state: State) {
        self.node_mut(key).state = state;
    }

    pub fn hold(&mut self, graph: &LayerGraph, key: ChunkKey) {
        if let Some(node) = self.0.get_mut(&key) {
            node.holders += 1;
            return;
        }
        let providers = self.hold_providers(graph, key);
        self.0.insert(key, Node { state: State::Waiting, holders: 1, providers });
    }

    pub fn let_go(&mut self, key: ChunkKey) {
        let node = self.node_mut(key);
        node.holders -= 1;
        if node.holders == 0 {
            let providers = std::mem::take(&mut node.providers);
            self.0.remove(&key);
            providers.into_iter().for_each(|provider| self.let_go(provider));
        }
    }

    /// Gives chunks the providers that they now need. The former ones are still held, so that those
    /// which another chunk takes over are not made again: let go of them after.
    pub fn relink(&mut self, graph: &LayerGraph, keys: Vec<ChunkKey>) -> Vec<ChunkKey> {
        let mut former = Vec::new();
        for key in keys {
            let providers = self.hold_providers(graph, key);
            former.extend(std::mem::replace(&mut self.node_mut(key).providers, providers));
        }
        former
    }

    fn hold_providers(&mut self, graph: &LayerGraph, key: ChunkKey) -> Vec<ChunkKey> {
        let stages = &graph.stages;
        // A panic here must not end the worker. The layer may have another when it makes the chunk.
        let needs_none = graph.layers.get(&key.stage).is_some_and(|layer| {
            catch_panic(|| layer.needs_providers(stages.bounds(key))) == Ok(false)
        });
        if needs_none {
            return Vec::new();
        }
        let read = stages.reads(key).flat_map(|(link, block)| stages.keys(link.provider, &block));
        read.map(|(provider, _)| provider).inspect(|&it| self.hold(graph, it)).collect()
    }

    fn node_mut(&mut self, key: ChunkKey) -> &mut Node {
        self.0.get_mut(&key).expect("a held chunk exists")
    }
}

impl std::ops::Index<ChunkKey> for Chunks {
    type Output = Node;
    fn index(&self, key: ChunkKey) -> &Node {
        &self.0[&key]
    }
}
