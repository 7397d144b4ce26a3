//! The layers that place things by the terrain as it is generated, which they read from its chunks.

use std::sync::Arc;

use portolan_layers::{
    ChunkError, Context, Layer, LayerGraph, LayerId, LayerSpec, Rect, SetupError,
};

use super::land::Land;
use super::{TerrainChunk, TerrainLayers};
use crate::Map;

/// A chunk that knows how much memory it holds.
pub trait Weighed {
    fn bytes(&self) -> usize;
}

/// How a layer reads the ground.
#[derive(Clone, Copy)]
pub struct Reading {
    /// Samples past a chunk's edges.
    pub padding: i32,
    /// False for a chunk that will be empty whatever the ground is.
    pub is_needed: fn(&Map, Rect) -> bool,
}

/// Adds a layer to a graph that has the [`TerrainLayers`].
pub fn add_land_layer<T: Weighed + Send + Sync + 'static>(
    graph: &mut LayerGraph,
    map: &Arc<Map>,
    spec: LayerSpec,
    reading: Reading,
    make: impl Fn(&Land, Rect) -> T + Send + Sync + 'static,
) -> Result<LayerId<T>, SetupError> {
    let terrain = TerrainLayers::finest_in(graph)?;
    let padding = f64::from(reading.padding) * map.terrain().spacing();
    let Reading { is_needed, .. } = reading;
    let layer = LandLayer { map: map.clone(), terrain, padding, is_needed, make: Box::new(make) };
    let id = graph.add(spec, layer)?;
    graph.add_provider(id, terrain, padding).map(|()| id)
}

type Make<T> = Box<dyn Fn(&Land, Rect) -> T + Send + Sync>;

struct LandLayer<T> {
    map: Arc<Map>,
    terrain: LayerId<TerrainChunk>,
    /// Metres.
    padding: f64,
    is_needed: fn(&Map, Rect) -> bool,
    make: Make<T>,
}

impl<T: Weighed + Send + Sync + 'static> Layer for LandLayer<T> {
    type Chunk = T;

    fn generate(&self, context: &Context<T>) -> Result<T, ChunkError> {
        let (bounds, mut chunks) = (context.bounds(), Vec::new());
        if self.needs_providers(bounds) {
            chunks.extend(context.chunks(self.terrain, bounds.grown(self.padding))?);
        }
        Ok((self.make)(&Land::of_chunks(&self.map, &chunks), bounds))
    }

    fn bytes(&self, chunk: &T) -> usize {
        chunk.bytes()
    }

    fn needs_providers(&self, bounds: Rect) -> bool {
        (self.is_needed)(&self.map, bounds)
    }
}
