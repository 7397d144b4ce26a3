//! Decides which chunks exist and which is made next. It runs on the workers, under one lock that
//! the scheduler's owner never takes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use crossbeam_channel::Sender;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::context::Inputs;
use crate::graph::AnyChunk;
use crate::inbox::Message;
use crate::interest::Footprint;
use crate::space::Block;
use crate::{ChunkError, ChunkKey, Failure, LayerGraph, catch_panic};

/// A chunk and its place in the order of work.
type Ticket = Reverse<(usize, ChunkKey)>;

enum State {
    Waiting,
    Running,
    Ready(AnyChunk),
    Failed,
}

struct Node {
    state: State,
    /// The chunks that read this one, plus one if it is a target.
    holders: usize,
    providers: Vec<ChunkKey>,
}

impl Node {
    fn is_finished(&self) -> bool {
        matches!(self.state, State::Ready(_) | State::Failed)
    }
}

/// One chunk's work, which needs no lock.
pub(crate) struct Job {
    pub key: ChunkKey,
    provided: Result<Vec<(Block, Vec<AnyChunk>)>, ChunkError>,
}

impl Job {
    pub fn run(self, graph: &LayerGraph) -> Result<AnyChunk, ChunkError> {
        let inputs = Inputs { graph, key: self.key, provided: &self.provided? };
        catch_panic(|| (graph.stages[self.key.stage].generate)(&inputs))
            .map_err(ChunkError::Panicked)?
    }
}

pub(crate) struct Planner {
    graph: Arc<LayerGraph>,
    outbox: Sender<Message>,
    nodes: FxHashMap<ChunkKey, Node>,
    /// The chunks that interests hold, as opposed to those that only serve as providers.
    targets: FxHashSet<ChunkKey>,
    unfinished_targets: usize,
    queue: BinaryHeap<Ticket>,
    /// Tickets set aside until the chunk they are filed under is finished.
    blocked: FxHashMap<ChunkKey, Vec<Ticket>>,
    revision: u64,
}

impl Planner {
    pub fn new(graph: Arc<LayerGraph>, outbox: Sender<Message>) -> Self {
        Self {
            graph,
            outbox,
            nodes: FxHashMap::default(),
            targets: FxHashSet::default(),
            unfinished_targets: 0,
            queue: BinaryHeap::new(),
            blocked: FxHashMap::default(),
            revision: 0,
        }
    }

    pub fn replan(&mut self, revision: u64, footprints: &[Footprint]) {
        self.revision = revision;
        let mut wanted: Vec<_> = footprints.iter().flat_map(Footprint::wanted).collect();
        let mut staying: FxHashSet<_> = wanted.iter().map(|&(key, _)| key).collect();
        let kept = footprints.iter().flat_map(Footprint::kept);
        staying
            .extend(kept.filter(|key| self.targets.contains(key) && self.nodes[key].is_finished()));
        let leaving: Vec<_> = self.targets.difference(&staying).copied().collect();

        wanted.retain(|(key, _)| !(self.targets.contains(key) && self.nodes[key].is_finished()));
        wanted.sort_unstable_by(|a, b| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0)));
        // New targets come first, so that providers they share with the leaving ones survive.
        for &(key, _) in &wanted {
            self.add_target(key);
        }
        for key in leaving {
            self.remove_target(key);
        }

        self.queue.clear();
        self.blocked.clear();
        let mut queued = FxHashSet::default();
        for &(key, _) in &wanted {
            self.enqueue(key, &mut queued);
        }
        self.unfinished_targets = queued.intersection(&self.targets).count();
        self.report_if_settled();
    }

    /// Takes the first chunk in the queue whose providers are finished.
    pub fn next_job(&mut self) -> Option<Job> {
        while let Some(ticket) = self.queue.pop() {
            let Reverse((_, key)) = ticket;
            let node = &self.nodes[&key];
            if !matches!(node.state, State::Waiting) {
                continue;
            }
            if let Some(&provider) =
                node.providers.iter().find(|key| !self.nodes[key].is_finished())
            {
                self.blocked.entry(provider).or_default().push(ticket);
                continue;
            }
            let job = Job { key, provided: self.gather(key) };
            self.nodes.get_mut(&key)?.state = State::Running;
            return Some(job);
        }
        None
    }

    pub fn has_queued_work(&self) -> bool {
        !self.queue.is_empty()
    }

    pub fn finish(&mut self, key: ChunkKey, result: Result<AnyChunk, ChunkError>) {
        // While it ran, the chunk may have been dropped, or dropped and made again.
        let Some(node) = self.nodes.get_mut(&key).filter(|node| !node.is_finished()) else {
            return;
        };
        match result {
            Ok(chunk) => node.state = State::Ready(chunk),
            Err(error) => {
                node.state = State::Failed;
                let layer = self.graph.stages[key.stage].name.clone();
                self.send(Message::Failed(Failure { layer, coord: key.coord, error }));
            }
        }
        self.queue.extend(self.blocked.remove(&key).unwrap_or_default());
        if self.targets.contains(&key) {
            self.deliver_if_ready(key);
            self.unfinished_targets -= 1;
            self.report_if_settled();
        }
    }

    fn add_target(&mut self, key: ChunkKey) {
        if self.targets.insert(key) {
            self.hold(key);
            self.deliver_if_ready(key);
        }
    }

    fn remove_target(&mut self, key: ChunkKey) {
        self.targets.remove(&key);
        if matches!(self.nodes[&key].state, State::Ready(_)) {
            self.send(Message::Released(key));
        }
        self.let_go(key);
    }

    fn hold(&mut self, key: ChunkKey) {
        if let Some(node) = self.nodes.get_mut(&key) {
            node.holders += 1;
            return;
        }
        let providers: Vec<_> =
            self.reads(key).flat_map(|(stage, block)| self.keys(stage, &block)).collect();
        for &provider in &providers {
            self.hold(provider);
        }
        self.nodes.insert(key, Node { state: State::Waiting, holders: 1, providers });
    }

    fn let_go(&mut self, key: ChunkKey) {
        let node = self.nodes.get_mut(&key).expect("a held chunk exists");
        node.holders -= 1;
        if node.holders == 0 {
            let providers = std::mem::take(&mut node.providers);
            self.nodes.remove(&key);
            providers.into_iter().for_each(|provider| self.let_go(provider));
        }
    }

    /// Queues a chunk right behind its providers, which so inherit its urgency.
    fn enqueue(&mut self, key: ChunkKey, queued: &mut FxHashSet<ChunkKey>) {
        if self.nodes[&key].is_finished() || !queued.insert(key) {
            return;
        }
        for provider in self.nodes[&key].providers.clone() {
            self.enqueue(provider, queued);
        }
        self.queue.push(Reverse((self.queue.len(), key)));
    }

    /// For each of a chunk's links, the providing stage and its chunks within the padding.
    fn reads(&self, key: ChunkKey) -> impl Iterator<Item = (usize, Block)> {
        let stages = &self.graph.stages;
        let bounds = stages[key.stage].tiling.bounds(key.coord);
        let links = stages[key.stage].links.iter();
        links.map(move |link| {
            (link.provider, stages[link.provider].tiling.block(bounds.grown(link.padding)))
        })
    }

    fn keys(&self, stage: usize, block: &Block) -> impl Iterator<Item = ChunkKey> + use<> {
        let tiling = self.graph.stages[stage].tiling;
        block.coords().map(move |coord| ChunkKey { stage, coord: tiling.wrap(coord).0 })
    }

    fn gather(&self, key: ChunkKey) -> Result<Vec<(Block, Vec<AnyChunk>)>, ChunkError> {
        let chunk = |key: ChunkKey| match &self.nodes[&key].state {
            State::Ready(chunk) => Ok(chunk.clone()),
            _ => Err(ChunkError::ProviderFailed(self.graph.stages[key.stage].name.clone())),
        };
        self.reads(key)
            .map(|(stage, block)| {
                let chunks = self.keys(stage, &block).map(chunk).collect::<Result<_, _>>()?;
                Ok((block, chunks))
            })
            .collect()
    }

    fn deliver_if_ready(&self, key: ChunkKey) {
        if let State::Ready(chunk) = &self.nodes[&key].state {
            self.send(Message::Ready(key, chunk.clone()));
        }
    }

    fn report_if_settled(&self) {
        if self.unfinished_targets == 0 {
            self.send(Message::Settled(self.revision));
        }
    }

    fn send(&self, message: Message) {
        // The receiver is gone only during shutdown.
        let _ = self.outbox.send(message);
    }
}
