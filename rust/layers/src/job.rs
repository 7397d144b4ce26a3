use std::time::{Duration, Instant};

use crate::context::Inputs;
use crate::graph::{AnyChunk, Generator};
use crate::space::Block;
use crate::{ChunkError, ChunkKey, LayerGraph, catch_panic};

/// One chunk's work, which needs no lock.
pub(crate) struct Job {
    pub key: ChunkKey,
    pub provided: Vec<(Block, Vec<AnyChunk>)>,
}

/// A chunk, and the bytes that it holds.
pub(crate) type Made = Result<(AnyChunk, usize), ChunkError>;

pub(crate) struct Outcome {
    pub key: ChunkKey,
    pub made: Made,
    pub time: Duration,
}

impl Job {
    pub fn inputs<'a>(&'a self, graph: &'a LayerGraph) -> Inputs<'a> {
        Inputs { graph, key: self.key, provided: &self.provided }
    }

    pub fn run(self, graph: &LayerGraph, generate: &Generator) -> Outcome {
        let started = Instant::now();
        let made = catch_panic(|| generate(self.inputs(graph))).map_err(ChunkError::Panicked);
        Outcome { key: self.key, made: made.flatten(), time: started.elapsed() }
    }
}
