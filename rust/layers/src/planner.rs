//! Decides which chunks exist and which is made next. It runs on the workers, under one lock that
//! the scheduler's owner waits for only to take a manual layer's task.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use crossbeam_channel::Sender;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::change::{Change, outdated_by};
use crate::chunks::{Chunks, Running, State};
use crate::context::AnyChunk;
use crate::inbox::Message;
use crate::interest::Footprint;
use crate::job::{Job, Outcome};
use crate::layer::Made;
use crate::queue::{Maker, Queue};
use crate::report::{self, LayerReport, Timing};
use crate::space::Block;
use crate::{ChunkError, ChunkKey, Failure, Interrupt, LayerGraph, Rect};

/// All that the owner has asked for since a worker last looked.
pub(crate) struct Request {
    pub revision: u64,
    pub graph: Arc<LayerGraph>,
    pub footprints: Vec<Footprint>,
    pub changes: Vec<Change>,
}

/// A chunk that a viewer holds, as opposed to one that only serves as a provider.
#[derive(Default)]
struct Target {
    /// Whether the owner has been sent it, if only as it was before a change.
    is_delivered: bool,
}

pub(crate) struct Planner {
    graph: Arc<LayerGraph>,
    outbox: Sender<Message>,
    on_settled: Sender<()>,
    chunks: Chunks,
    queue: Queue,
    targets: FxHashMap<ChunkKey, Target>,
    unfinished_targets: usize,
    revision: u64,
    timings: BTreeMap<usize, Timing>,
}

impl Planner {
    pub fn new(graph: Arc<LayerGraph>, outbox: Sender<Message>, on_settled: Sender<()>) -> Self {
        Self {
            graph,
            outbox,
            on_settled,
            chunks: Chunks::default(),
            queue: Queue::default(),
            targets: FxHashMap::default(),
            unfinished_targets: 0,
            revision: 0,
            timings: BTreeMap::new(),
        }
    }

    /// Whether following `request` could outdate a chunk.
    pub fn is_changed_by(&self, request: &Request) -> bool {
        !Arc::ptr_eq(&self.graph, &request.graph) || !request.changes.is_empty()
    }

    pub fn follow(&mut self, request: Request) {
        let is_changed = self.is_changed_by(&request);
        let Request { revision, graph, footprints, changes } = request;
        self.revision = revision;
        let is_prompt =
            |it: &&Change| graph.stages.all.get(&it.stage).is_some_and(|it| it.spec.is_prompt);
        let pressing = Vec::from_iter(changes.iter().filter(is_prompt).copied());
        let former_providers = if is_changed { self.change(graph, changes) } else { Vec::new() };
        let unfinished = self.retarget(&footprints, &pressing);
        former_providers.into_iter().for_each(|key| self.chunks.let_go(key));

        self.queue.clear();
        unfinished.iter().for_each(|&key| self.queue.push(key, &self.graph, &self.chunks));
        self.unfinished_targets = unfinished.len();
        if self.graph.stages.all.values().any(|stage| stage.spec.is_transient) {
            self.drop_transient(self.chunks.iter().map(|(key, _)| key).collect());
        }
        self.report_if_settled();
    }

    pub fn next_job(&mut self, maker: Maker) -> Option<Job> {
        while let Some(key) = self.queue.pop(maker, &self.chunks) {
            match self.gather(key) {
                Ok(provided) => {
                    let cancel = Interrupt::default();
                    self.chunks.set_state(key, State::Running(Running(cancel.clone())));
                    return Some(Job { graph: self.graph.clone(), key, provided, cancel });
                }
                Err(error) => self.settle(key, Err(error)),
            }
        }
        None
    }

    pub fn has_work_for_workers(&self) -> bool {
        self.queue.has_work_for_workers()
    }

    pub fn finish(&mut self, outcome: Outcome) {
        if !outcome.cancel.is_raised() {
            self.timings.entry(outcome.key.stage).or_default().add(outcome.time);
            self.settle(outcome.key, outcome.made);
        }
    }

    /// Cancels the jobs that are under way, and hands out no more.
    pub fn stop(&mut self) {
        self.queue.clear();
        self.targets.clear();
        self.chunks = Chunks::default();
    }

    pub fn report(&self) -> Vec<LayerReport> {
        report::of(&self.graph.stages, &self.chunks, |key| self.queue.has(key), &self.timings)
    }

    /// Outdates what a new graph and some changes touch. Gives the holds that the old graph had.
    fn change(&mut self, graph: Arc<LayerGraph>, mut changes: Vec<Change>) -> Vec<ChunkKey> {
        let changed = graph.changed_since(&self.graph);
        let keys = self.chunks.iter().map(|(key, _)| key).filter(|it| changed.contains(&it.stage));
        let mut former_providers = self.chunks.relink(&graph, keys.collect());
        changes.retain(|change| graph.stages.all.contains_key(&change.stage));
        let with_new_data: FxHashSet<_> = changes.iter().map(|change| change.stage).collect();
        changes.extend(changed.into_iter().map(|stage| Change { stage, area: Rect::EVERYWHERE }));
        let mut outdated = outdated_by(&changes, &graph.stages, &self.chunks);
        outdated.iter().for_each(|&key| self.chunks.set_state(key, State::Waiting));
        // Whether a chunk needs its providers may follow from its layer's data.
        outdated.retain(|key| with_new_data.contains(&key.stage));
        former_providers.extend(self.chunks.relink(&graph, outdated));
        self.timings.retain(|stage, _| graph.stages.all.contains_key(stage));
        self.graph = graph;
        former_providers
    }

    /// Makes the targets those of `footprints`. Gives the unfinished ones, the most urgent first.
    fn retarget(&mut self, footprints: &[Footprint], pressing: &[Change]) -> Vec<ChunkKey> {
        let is_finished = |key| self.targets.contains_key(&key) && self.chunks[key].is_finished();
        let is_delivered = |key| self.targets.get(&key).is_some_and(|it| it.is_delivered);
        let can_wait = |key: ChunkKey| {
            let stages = &self.graph.stages;
            let has_it = |change: &Change| {
                change.stage == key.stage
                    && self.graph.space().clip(change.area, stages.bounds(key)).next().is_some()
            };
            !(stages[key.stage].spec.is_prompt
                && (is_delivered(key) || pressing.iter().any(has_it)))
        };
        let (mut staying, mut due) = (FxHashSet::default(), Vec::new());
        for footprint in footprints {
            let kept = footprint.kept().filter(|&(key, _)| is_finished(key) || is_delivered(key));
            for (key, place) in footprint.wanted().chain(kept) {
                staying.insert(key);
                let rank = || ((can_wait(key), footprint.urgency(key, place)), key);
                due.extend((!is_finished(key)).then(rank));
            }
        }
        let leaving: Vec<_> =
            self.targets.keys().copied().filter(|it| !staying.contains(it)).collect();
        due.sort_unstable();
        let due: Vec<_> =
            due.into_iter().map(|it| it.1).filter(|key| staying.remove(key)).collect();

        // New targets come first, so that providers they share with the leaving ones survive.
        due.iter().for_each(|&key| self.add_target(key));
        leaving.into_iter().for_each(|key| self.remove_target(key));
        due.into_iter().filter(|&key| !self.chunks[key].is_finished()).collect()
    }

    fn add_target(&mut self, key: ChunkKey) {
        if let Entry::Vacant(entry) = self.targets.entry(key) {
            entry.insert(Target::default());
            self.chunks.hold(&self.graph, key);
            self.tell_owner(key);
        }
    }

    fn remove_target(&mut self, key: ChunkKey) {
        if self.targets.remove(&key).is_some_and(|target| target.is_delivered) {
            self.send(Message::Released(key));
        }
        self.chunks.let_go(key);
    }

    fn settle(&mut self, key: ChunkKey, made: Made) {
        let state = match made {
            Ok((chunk, bytes)) => State::Ready(chunk, bytes),
            Err(error) => {
                let layer = self.graph.stages[key.stage].spec.name.clone();
                self.send(Message::Failed(Failure { layer, coord: key.coord, error }));
                State::Failed
            }
        };
        self.chunks.set_state(key, state);
        self.queue.finish(key, &self.chunks);
        self.drop_transient(self.chunks[key].providers.iter().copied().chain([key]).collect());
        if self.targets.contains_key(&key) {
            self.tell_owner(key);
            self.unfinished_targets -= 1;
            self.report_if_settled();
        }
    }

    /// Sends a target that is ready, and takes back the predecessor of one that has failed.
    fn tell_owner(&mut self, key: ChunkKey) {
        let was_delivered = self.targets[&key].is_delivered;
        let (message, is_delivered) = match &self.chunks[key].state {
            State::Ready(chunk, _) => (Message::Ready(key, chunk.clone()), true),
            State::Failed if was_delivered => (Message::Released(key), false),
            _ => return,
        };
        self.targets.insert(key, Target { is_delivered });
        self.send(message);
    }

    fn drop_transient(&mut self, keys: Vec<ChunkKey>) {
        for key in keys {
            if self.graph.stages[key.stage].spec.is_transient
                && matches!(self.chunks[key].state, State::Ready(..))
                && !self.targets.contains_key(&key)
                && !self.queue.will_read(key)
            {
                self.chunks.set_state(key, State::Waiting);
            }
        }
    }

    fn gather(&self, key: ChunkKey) -> Result<Vec<(Block, Vec<AnyChunk>)>, ChunkError> {
        let stages = &self.graph.stages;
        let chunk = |(key, _): (ChunkKey, _)| match &self.chunks[key].state {
            State::Ready(chunk, _) => Ok(chunk.clone()),
            _ => Err(ChunkError::ProviderFailed(stages[key.stage].spec.name.clone())),
        };
        let reads = stages.reads(key).filter(|_| !self.chunks[key].providers.is_empty());
        reads
            .map(|(link, block)| {
                let chunks = stages.keys(link.provider, &block).map(chunk);
                Ok((block, chunks.collect::<Result<_, _>>()?))
            })
            .collect()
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
