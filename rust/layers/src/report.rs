use std::collections::BTreeMap;
use std::time::Duration;

use crate::chunks::{Chunks, State};
use crate::stage::Stages;
use crate::{ChunkKey, Rect};

/// How far a chunk has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChunkState {
    /// It waits for a worker or for its providers.
    Queued,
    /// It is being made.
    Generating,
    /// It is made.
    Ready,
    /// It will not come.
    Failed,
}

/// One level of one layer at one moment, for overlays and monitors.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LayerReport {
    /// The layer's name.
    pub name: String,
    /// The level, from 0.
    pub level: usize,
    /// The name of each layer that it reads, with the padding.
    pub providers: Vec<(String, f64)>,
    /// Each chunk that is held, by a viewer or as a provider, in no order.
    pub chunks: Vec<(Rect, ChunkState)>,
    /// What its ready chunks hold, by [`Layer::bytes`](crate::Layer::bytes).
    pub bytes: usize,
    /// How long its chunks have taken since the scheduler started.
    pub timing: Timing,
}

/// The time that some chunks took to make.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Timing {
    /// How many there were.
    pub count: u64,
    /// The sum.
    pub total: Duration,
    /// The longest.
    pub worst: Duration,
}

impl Timing {
    pub(crate) fn add(&mut self, time: Duration) {
        self.count += 1;
        self.total += time;
        self.worst = self.worst.max(time);
    }
}

pub(crate) fn of(
    stages: &Stages,
    chunks: &Chunks,
    is_queued: impl Fn(ChunkKey) -> bool,
    timings: &BTreeMap<usize, Timing>,
) -> Vec<LayerReport> {
    let blank = |number: usize| {
        let providers = stages.providers(number).iter();
        LayerReport {
            name: stages[number].spec.name.clone(),
            level: stages[number].level,
            providers: providers
                .map(|it| (stages[it.provider].spec.name.clone(), it.padding))
                .collect(),
            chunks: Vec::new(),
            bytes: 0,
            timing: timings.get(&number).copied().unwrap_or_default(),
        }
    };
    let mut reports: BTreeMap<_, _> = stages.all.keys().map(|&it| (it, blank(it))).collect();
    for (key, node) in chunks.iter() {
        let (state, bytes) = match node.state {
            State::Waiting if !is_queued(key) => continue,
            State::Waiting => (ChunkState::Queued, 0),
            State::Running(_) => (ChunkState::Generating, 0),
            State::Ready(_, bytes) => (ChunkState::Ready, bytes),
            State::Failed => (ChunkState::Failed, 0),
        };
        let report = reports.get_mut(&key.stage).expect("a chunk goes with its layer");
        report.chunks.push((stages.bounds(key), state));
        report.bytes += bytes;
    }
    reports.into_values().collect()
}
