use std::sync::Arc;

use portolan_layers::{
    ChunkError, Context, Layer, LayerGraph, LayerId, LayerSpec, Rect, SetupError,
};

use crate::Map;

type Make<T> = Box<dyn Fn(&Map, Rect) -> T + Send + Sync>;

struct MapLayer<T>(Arc<Map>, Make<T>);

/// A chunk that knows how much memory it holds.
pub trait Weighed {
    fn bytes(&self) -> usize;
}

impl<T: Weighed + Send + Sync + 'static> Layer for MapLayer<T> {
    type Chunk = T;
    fn generate(&self, context: &Context<T>) -> Result<T, ChunkError> {
        Ok(self.1(&self.0, context.bounds()))
    }

    fn bytes(&self, chunk: &T) -> usize {
        chunk.bytes()
    }
}

/// Adds a layer whose chunks follow from the map and their bounds.
pub fn add_map_layer<T: Weighed + Send + Sync + 'static>(
    graph: &mut LayerGraph,
    map: &Arc<Map>,
    name: &str,
    chunk_size: f64,
    make: impl Fn(&Map, Rect) -> T + Send + Sync + 'static,
) -> Result<LayerId<T>, SetupError> {
    graph.add(LayerSpec::new(name, chunk_size), MapLayer(map.clone(), Box::new(make)))
}
