//! What scripts get when they read a layer.

use std::sync::Arc;

use godot::prelude::*;
use portolan_layers::{ChunkError, Context, LayerId, Point, Rect};

use crate::map::PortolanMap;

/// A position from the reading chunk's corner, and what is there.
pub type Finding = (Vector3, Variant);

/// Where a provider's chunk is, as seen from the chunk that reads it.
pub struct Place<'a> {
    /// Its north-west corner, at sea level.
    pub corner: Vector3,
    pub(crate) map: &'a PortolanMap,
    to_reader: Point,
}

impl Place<'_> {
    /// Where a world position within the provider's chunk is, at sea level.
    pub fn locate(&self, position: Point) -> Vector3 {
        level(position + self.to_reader)
    }
}

type Read =
    dyn Fn(&Context<()>, &PortolanMap, Rect) -> Result<Vec<Finding>, ChunkError> + Send + Sync;

/// A layer as script layers read it. Its functions run on the thread of the reader's `_generate`.
#[derive(Clone)]
pub struct Provider {
    pub(crate) layer: LayerId<()>,
    /// How far from a viewer scripts may need it, so that they cannot ask for more than memory holds.
    pub(crate) reach_in_chunks: f64,
    pub(crate) chunks: Arc<Read>,
    pub(crate) items: Option<Arc<Read>>,
}

impl Provider {
    /// `chunks` gives what `PortolanChunk.get_chunks` finds of one chunk. Scripts may need the layer
    /// up to `reach_in_chunks` from a viewer.
    pub fn new<T: 'static>(
        layer: LayerId<T>,
        reach_in_chunks: f64,
        chunks: fn(&T, &Place) -> Vec<Finding>,
    ) -> Self {
        Self {
            layer: layer.untyped(),
            reach_in_chunks,
            chunks: reading(layer, chunks),
            items: None,
        }
    }

    /// `items` gives what `PortolanChunk.get_items` finds in one chunk of the same layer.
    pub fn with_items<T: 'static>(
        self,
        layer: LayerId<T>,
        items: fn(&T, &Place) -> Vec<Finding>,
    ) -> Self {
        Self { items: Some(reading(layer, items)), ..self }
    }
}

fn reading<T: 'static>(layer: LayerId<T>, findings: fn(&T, &Place) -> Vec<Finding>) -> Arc<Read> {
    Arc::new(move |context, map, area| {
        let own = context.bounds().min;
        let found = context.chunks(layer, area)?.filter_map(|found| {
            let corner = level(context.bounds_of(layer, &found)?.min - own);
            Some(findings(found.value, &Place { corner, map, to_reader: found.offset - own }))
        });
        Ok(found.flatten().collect())
    })
}

fn level(offset: Point) -> Vector3 {
    Vector3::new(offset.x as real, 0.0, offset.z as real)
}
