//! The names of layers and of chunks.

use std::marker::PhantomData;

use crate::Coord;

/// Stands for a layer whose chunks are `T`s, in the graph that returned it.
pub struct LayerId<T> {
    /// The layer's last level.
    pub(crate) stage: usize,
    pub(crate) graph: GraphTag,
    chunk: PhantomData<fn() -> T>,
}

impl<T> LayerId<T> {
    pub(crate) fn new(graph: GraphTag, stage: usize) -> Self {
        Self { stage, graph, chunk: PhantomData }
    }

    /// The same layer without its type, for lists of unlike layers. It serves for everything but
    /// getting at the chunks.
    pub fn untyped(self) -> LayerId<()> {
        LayerId::new(self.graph, self.stage)
    }
}

impl<T> Clone for LayerId<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> PartialEq for LayerId<T> {
    fn eq(&self, other: &Self) -> bool {
        self.graph == other.graph && self.stage == other.stage
    }
}

impl<T> Copy for LayerId<T> {}

impl<T> std::fmt::Debug for LayerId<T> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "LayerId({})", self.stage)
    }
}

/// Tells graphs apart without a global counter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct GraphTag(u64);

impl GraphTag {
    pub fn random() -> Self {
        Self(std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), ()))
    }
}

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
