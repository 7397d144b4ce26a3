use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::context::{AnyChunk, Inputs};
use crate::layer::Made;
use crate::space::Block;
use crate::{ChunkError, ChunkKey, Interrupt, LayerGraph, catch_panic};

/// One chunk's work, which needs no lock.
pub(crate) struct Job {
    /// As it was when the job was handed out.
    pub graph: Arc<LayerGraph>,
    pub key: ChunkKey,
    pub provided: Vec<(Block, Vec<AnyChunk>)>,
    /// Raised once its result is of no use.
    pub cancel: Interrupt,
}

pub(crate) struct Outcome {
    pub key: ChunkKey,
    pub made: Made,
    pub time: Duration,
    pub cancel: Interrupt,
}

impl Job {
    pub fn inputs(&self) -> Inputs<'_> {
        let Self { graph, key, provided, cancel } = self;
        Inputs { stages: &graph.stages, key: *key, provided, cancel }
    }

    /// Not for a manual layer.
    pub fn run(self) -> Outcome {
        let started = Instant::now();
        self.cancel.watch();
        let made = catch_panic(|| self.graph.layers[&self.key.stage].make(self.inputs()));
        Interrupt::unwatch();
        self.outcome(made.map_err(ChunkError::Panicked).flatten(), started)
    }

    pub fn outcome(&self, made: Made, started: Instant) -> Outcome {
        Outcome { key: self.key, made, time: started.elapsed(), cancel: self.cancel.clone() }
    }
}
