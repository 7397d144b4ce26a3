use std::sync::Arc;
use std::time::Instant;

use crate::job::Job;
use crate::layer::Made;
use crate::shared::Shared;
use crate::{ChunkError, ChunkKey, Context};

/// A chunk of a [manual layer](crate::LayerGraph::add_manual) whose providers are ready. Dropping
/// it unfinished fails the chunk.
pub struct Task {
    shared: Arc<Shared>,
    job: Job,
    started: Instant,
    made: Option<Made>,
}

impl Task {
    pub(crate) fn new(shared: Arc<Shared>, job: Job) -> Self {
        Self { shared, job, started: Instant::now(), made: None }
    }

    /// Which chunk to make.
    pub fn key(&self) -> ChunkKey {
        self.job.key
    }

    /// Its place, and its way to read providers. `T` is its layer's kind of chunk.
    pub fn context<T: 'static>(&self) -> Context<'_, T> {
        Context::new(self.job.inputs())
    }

    /// Whether the chunk is outdated or no longer wanted, so that its result will be ignored.
    pub fn is_cancelled(&self) -> bool {
        self.job.cancel.is_raised()
    }

    /// Has reports count its time from now, for a task that has waited in a queue of yours.
    pub fn restart_clock(&mut self) {
        self.started = Instant::now();
    }

    /// Hands the chunk in. `bytes` is what it holds, for reports.
    pub fn finish<T: Send + Sync + 'static>(mut self, chunk: T, bytes: usize) {
        self.made = Some(Ok((Arc::new(chunk), bytes)));
    }

    /// Fails the chunk, and those that read it.
    pub fn fail(mut self, error: ChunkError) {
        self.made = Some(Err(error));
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        let dropped = || Err(ChunkError::Other("its task was dropped unfinished".into()));
        let made = self.made.take().unwrap_or_else(dropped);
        self.shared.hand_in(self.job.outcome(made, self.started));
    }
}
