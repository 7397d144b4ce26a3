//! The order in which chunks are made.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::chunks::{Chunks, State};
use crate::{ChunkKey, LayerGraph};

/// Who makes a layer's chunks.
#[derive(Clone, Copy)]
pub(crate) enum Maker {
    Workers,
    Owner,
}

/// A chunk and its place in the order of work.
type Ticket = Reverse<(usize, ChunkKey)>;

/// The unfinished chunks that are needed.
#[derive(Default)]
pub(crate) struct Queue {
    /// One for each [`Maker`].
    tickets: [BinaryHeap<Ticket>; 2],
    /// Tickets set aside until the chunk they are filed under is finished.
    blocked: FxHashMap<ChunkKey, Vec<(Maker, Ticket)>>,
    unfinished: FxHashSet<ChunkKey>,
    /// For the chunks of transient layers, how many of those read them.
    readers: FxHashMap<ChunkKey, usize>,
}

impl Queue {
    pub fn clear(&mut self) {
        self.tickets.iter_mut().for_each(BinaryHeap::clear);
        self.blocked.clear();
        self.unfinished.clear();
        self.readers.clear();
    }

    /// Queues a chunk right behind its providers, which so inherit its urgency.
    pub fn push(&mut self, key: ChunkKey, graph: &LayerGraph, chunks: &Chunks) {
        if chunks[key].is_finished() || !self.unfinished.insert(key) {
            return;
        }
        for &provider in &chunks[key].providers {
            self.push(provider, graph, chunks);
            if graph.stages[provider.stage].spec.is_transient {
                *self.readers.entry(provider).or_default() += 1;
            }
        }
        let maker =
            if graph.layers.contains_key(&key.stage) { Maker::Workers } else { Maker::Owner };
        let place = self.tickets.iter().map(BinaryHeap::len).sum();
        self.tickets[maker as usize].push(Reverse((place, key)));
    }

    /// Takes the first chunk whose providers are finished.
    pub fn pop(&mut self, maker: Maker, chunks: &Chunks) -> Option<ChunkKey> {
        while let Some(ticket) = self.tickets[maker as usize].pop() {
            let Reverse((_, key)) = ticket;
            if !matches!(chunks[key].state, State::Waiting) {
                continue;
            }
            match chunks[key].providers.iter().find(|&&it| !chunks[it].is_finished()) {
                Some(&provider) => self.blocked.entry(provider).or_default().push((maker, ticket)),
                None => return Some(key),
            }
        }
        None
    }

    pub fn finish(&mut self, key: ChunkKey, chunks: &Chunks) {
        for (maker, ticket) in self.blocked.remove(&key).into_iter().flatten() {
            self.tickets[maker as usize].push(ticket);
        }
        if self.unfinished.remove(&key) {
            for provider in &chunks[key].providers {
                self.readers.get_mut(provider).into_iter().for_each(|count| *count -= 1);
            }
        }
    }

    pub fn has(&self, key: ChunkKey) -> bool {
        self.unfinished.contains(&key)
    }

    pub fn has_work_for(&self, maker: Maker) -> bool {
        !self.tickets[maker as usize].is_empty()
    }

    /// Whether an unfinished chunk reads this one, which is of a transient layer.
    pub fn will_read(&self, key: ChunkKey) -> bool {
        self.readers.get(&key).is_some_and(|&count| count > 0)
    }
}
