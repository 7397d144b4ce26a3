use std::time::Duration;

use crate::Rect;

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
