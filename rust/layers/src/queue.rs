//! The order in which chunks are made.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::chunks::{Chunks, State};
use crate::{ChunkKey, LayerGraph};

/// Who asks for a chunk to make.
#[derive(Clone, Copy)]
pub(crate) enum Maker<'a> {
    Workers,
    /// With the stages that it wants.
    Owner(&'a dyn Fn(usize) -> bool),
}

/// A chunk and its place in the order of work.
type Ticket = Reverse<(usize, ChunkKey)>;
type Line = Option<usize>;

/// The unfinished chunks that are needed.
#[derive(Default)]
pub(crate) struct Queue {
    /// The workers' under `None`, and each manual stage's under its number.
    tickets: BTreeMap<Line, BinaryHeap<Ticket>>,
    tickets_given: usize,
    /// Tickets set aside until the chunk they are filed under is finished.
    blocked: FxHashMap<ChunkKey, Vec<(Line, Ticket)>>,
    unfinished: FxHashSet<ChunkKey>,
    /// For the chunks of transient layers, how many of those read them.
    readers: FxHashMap<ChunkKey, usize>,
}

impl Queue {
    pub fn clear(&mut self) {
        self.tickets.clear();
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
        let line = (!graph.layers.contains_key(&key.stage)).then_some(key.stage);
        self.tickets_given += 1;
        self.tickets.entry(line).or_default().push(Reverse((self.tickets_given, key)));
    }

    /// Takes the first chunk whose providers are finished.
    pub fn pop(&mut self, maker: Maker, chunks: &Chunks) -> Option<ChunkKey> {
        let is_makers = |line: &Line| match maker {
            Maker::Workers => line.is_none(),
            Maker::Owner(wants) => line.is_some_and(wants),
        };
        loop {
            let lines = self.tickets.iter_mut().filter(|(line, _)| is_makers(line));
            let (&line, tickets) = lines.max_by_key(|(_, tickets)| tickets.peek().copied())?;
            let ticket @ Reverse((_, key)) = tickets.pop()?;
            if !matches!(chunks[key].state, State::Waiting) {
                continue;
            }
            match chunks[key].providers.iter().find(|&&it| !chunks[it].is_finished()) {
                Some(&provider) => self.blocked.entry(provider).or_default().push((line, ticket)),
                None => return Some(key),
            }
        }
    }

    pub fn finish(&mut self, key: ChunkKey, chunks: &Chunks) {
        for (line, ticket) in self.blocked.remove(&key).into_iter().flatten() {
            self.tickets.entry(line).or_default().push(ticket);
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

    pub fn has_work_for_workers(&self) -> bool {
        self.tickets.get(&None).is_some_and(|tickets| !tickets.is_empty())
    }

    /// Whether an unfinished chunk reads this one, which is of a transient layer.
    pub fn will_read(&self, key: ChunkKey) -> bool {
        self.readers.get(&key).is_some_and(|&count| count > 0)
    }
}
