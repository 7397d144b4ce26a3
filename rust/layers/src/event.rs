use crate::{ChunkError, Coord, LayerId};

/// Names one chunk of one layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ChunkKey {
    pub(crate) stage: usize,
    /// The chunk's place, on the first lap.
    pub coord: Coord,
    /// Its place upward in a [layer of cubes](crate::LayerSpec::in_cubes), and otherwise 0.
    pub storey: i64,
}

impl ChunkKey {
    /// The key of a layer's chunk, whose `coord` is on the first lap.
    pub fn new<T>(layer: LayerId<T>, coord: Coord) -> Self {
        Self { stage: layer.stage, coord, storey: 0 }
    }

    /// Whether this is a chunk of `layer`.
    pub fn is_of<T>(self, layer: LayerId<T>) -> bool {
        self.stage == layer.stage
    }
}

/// A change in the chunks that interests ask for. Chunks that only serve as providers come and go
/// without an event, unless they fail.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// The chunk can now be had from [`Scheduler::chunk`](crate::Scheduler::chunk).
    Ready(ChunkKey),
    /// A chunk that was ready is gone.
    Released(ChunkKey),
    /// A chunk will not come. It is tried again only after it has left every interest.
    Failed(Failure),
}

/// A chunk that could not be generated, and why.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("chunk ({}, {}) of layer \"{layer}\" failed: {error}", .coord.x, .coord.z)]
#[non_exhaustive]
pub struct Failure {
    /// The layer's name.
    pub layer: String,
    /// The chunk's place.
    pub coord: Coord,
    /// The cause.
    pub error: ChunkError,
}
