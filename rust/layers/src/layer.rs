use std::sync::Arc;

use crate::context::{AnyChunk, Inputs};
use crate::{ChunkError, Context, Rect};

/// One kind of data, made a chunk at a time.
pub trait Layer: Send + Sync + 'static {
    /// What one chunk holds.
    type Chunk: Send + Sync + 'static;

    /// Makes a chunk, on a worker thread, once for each level. For the same world every time, the
    /// result must follow from `self` and `context` alone.
    fn generate(&self, context: &Context<Self::Chunk>) -> Result<Self::Chunk, ChunkError>;

    /// The memory that a chunk holds, for [reports](crate::Scheduler::report).
    fn bytes(&self, chunk: &Self::Chunk) -> usize {
        size_of_val(chunk)
    }

    /// False for a chunk that is known to be empty, such as a forest's in the open sea. No providers
    /// are made for it, and it may read none. It runs during planning, so it has to be quick. It is asked
    /// again for the chunks that an [invalidation](crate::Scheduler::invalidate) of this layer reaches.
    fn needs_providers(&self, _bounds: Rect) -> bool {
        true
    }
}

/// A chunk, and the bytes that it holds.
pub(crate) type Made = Result<(AnyChunk, usize), ChunkError>;

/// A [`Layer`] without its type.
pub(crate) trait AnyLayer: Send + Sync {
    fn make(&self, inputs: Inputs) -> Made;
    fn needs_providers(&self, bounds: Rect) -> bool;
}

impl<L: Layer> AnyLayer for L {
    fn make(&self, inputs: Inputs) -> Made {
        let chunk = self.generate(&Context::new(inputs))?;
        let bytes = self.bytes(&chunk);
        Ok((Arc::new(chunk), bytes))
    }

    fn needs_providers(&self, bounds: Rect) -> bool {
        Layer::needs_providers(self, bounds)
    }
}
