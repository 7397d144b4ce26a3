use crate::{ChunkError, ChunkKey, Coord};

/// A change in the chunks that interests ask for. Chunks that only serve as providers come and go
/// without an event, unless they fail.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// The chunk can now be had from [`Scheduler::chunk`](crate::Scheduler::chunk). After a
    /// [change](crate::Scheduler::invalidate) it comes again with no release between, and the
    /// successor takes the chunk's place at that moment.
    Ready(ChunkKey),
    /// A chunk that was ready is gone.
    Released(ChunkKey),
    /// A chunk will not come. It is tried again after a change, or after it has left every interest.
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
