//! Decides which chunks exist and which is made next. It runs on the workers, under one lock that
//! the scheduler's owner waits for only to take or hand in a manual layer's task.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use crossbeam_channel::Sender;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::AnyChunk;
use crate::inbox::Message;
use crate::interest::Footprint;
use crate::job::{Job, Made, Outcome};
use crate::space::Block;
use crate::{ChunkError, ChunkKey, ChunkState, Failure, LayerGraph, LayerReport, Timing};

/// A chunk and its place in the order of work.
type Ticket = Reverse<(usize, ChunkKey)>;

enum State {
    Waiting,
    Running,
    Ready(AnyChunk, usize),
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
        matches!(self.state, State::Ready(..) | State::Failed)
    }
}

/// Who makes a layer's chunks.
#[derive(Clone, Copy)]
pub(crate) enum Maker {
    Workers,
    Owner,
}

pub(crate) struct Planner {
    graph: Arc<LayerGraph>,
    outbox: Sender<Message>,
    on_settled: Sender<()>,
    nodes: FxHashMap<ChunkKey, Node>,
    /// The chunks that interests hold, as opposed to those that only serve as providers.
    targets: FxHashSet<ChunkKey>,
    unfinished_targets: usize,
    /// One for each [`Maker`].
    queues: [BinaryHeap<Ticket>; 2],
    /// Tickets set aside until the chunk they are filed under is finished.
    blocked: FxHashMap<ChunkKey, Vec<Ticket>>,
    revision: u64,
    timings: Vec<Timing>,
}

impl Planner {
    pub fn new(graph: Arc<LayerGraph>, outbox: Sender<Message>, on_settled: Sender<()>) -> Self {
        Self {
            timings: vec![Timing::default(); graph.stages.len()],
            graph,
            outbox,
            on_settled,
            nodes: FxHashMap::default(),
            targets: FxHashSet::default(),
            unfinished_targets: 0,
            queues: Default::default(),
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

        self.queues.iter_mut().for_each(BinaryHeap::clear);
        self.blocked.clear();
        let mut queued = FxHashSet::default();
        for &(key, _) in &wanted {
            self.enqueue(key, &mut queued);
        }
        self.unfinished_targets = queued.intersection(&self.targets).count();
        self.report_if_settled();
    }

    /// Takes the first chunk in the queue whose providers are finished.
    pub fn next_job(&mut self, maker: Maker) -> Option<Job> {
        while let Some(ticket) = self.queues[maker as usize].pop() {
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
            match self.gather(key) {
                Ok(provided) => {
                    self.nodes.get_mut(&key)?.state = State::Running;
                    return Some(Job { key, provided });
                }
                Err(error) => self.settle(key, Err(error)),
            }
        }
        None
    }

    pub fn has_queued_work(&self) -> bool {
        !self.queues[Maker::Workers as usize].is_empty()
    }

    pub fn finish(&mut self, outcome: Outcome) {
        self.timings[outcome.key.stage].add(outcome.time);
        self.settle(outcome.key, outcome.made);
    }

    pub fn report(&self) -> Vec<LayerReport> {
        let stages = self.graph.stages.iter().zip(&self.timings);
        let mut reports: Vec<_> = stages
            .map(|(stage, &timing)| LayerReport {
                name: stage.name.clone(),
                level: stage.level,
                chunks: Vec::new(),
                bytes: 0,
                timing,
            })
            .collect();
        for (key, node) in &self.nodes {
            let (state, bytes) = match node.state {
                State::Waiting => (ChunkState::Queued, 0),
                State::Running => (ChunkState::Generating, 0),
                State::Ready(_, bytes) => (ChunkState::Ready, bytes),
                State::Failed => (ChunkState::Failed, 0),
            };
            let report = &mut reports[key.stage];
            report.chunks.push((self.graph.stages[key.stage].tiling.bounds(key.coord), state));
            report.bytes += bytes;
        }
        reports
    }

    fn settle(&mut self, key: ChunkKey, result: Made) {
        // While it ran, the chunk may have been dropped, or dropped and made again.
        let Some(node) = self.nodes.get_mut(&key).filter(|node| !node.is_finished()) else {
            return;
        };
        match result {
            Ok((chunk, bytes)) => node.state = State::Ready(chunk, bytes),
            Err(error) => {
                node.state = State::Failed;
                let layer = self.graph.stages[key.stage].name.clone();
                self.send(Message::Failed(Failure { layer, coord: key.coord, error }));
            }
        }
        self.blocked.remove(&key).into_iter().flatten().for_each(|ticket| self.file(ticket));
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
        if matches!(self.nodes[&key].state, State::Ready(..)) {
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
        self.file(Reverse((self.queues.iter().map(BinaryHeap::len).sum(), key)));
    }

    fn file(&mut self, ticket: Ticket) {
        let Reverse((_, key)) = ticket;
        let is_manual = self.graph.stages[key.stage].generate.is_none();
        self.queues[if is_manual { Maker::Owner } else { Maker::Workers } as usize].push(ticket);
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
        block.coords().map(move |coord| ChunkKey { stage, coord: tiling.wrap(coord).0, storey: 0 })
    }

    fn gather(&self, key: ChunkKey) -> Result<Vec<(Block, Vec<AnyChunk>)>, ChunkError> {
        let chunk = |key: ChunkKey| match &self.nodes[&key].state {
            State::Ready(chunk, _) => Ok(chunk.clone()),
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
        if let State::Ready(chunk, _) = &self.nodes[&key].state {
            self.send(Message::Ready(key, chunk.clone()));
        }
    }

    fn report_if_settled(&self) {
        if self.unfinished_targets == 0 {
            self.send(Message::Settled(self.revision));
            // If it is full, the owner wakes anyway.
            let _ = self.on_settled.try_send(());
        }
    }

    fn send(&self, message: Message) {
        // The receiver is gone only during shutdown.
        let _ = self.outbox.send(message);
    }
}
