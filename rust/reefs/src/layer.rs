//! The workers' half of the layer, which knows nothing of Godot.

use std::ops::Range;
use std::sync::Arc;

use portolan_layers::{
    ChunkError, Context, Layer, LayerGraph, LayerId, LayerSpec, Point, SetupError,
};
use portolan_world::Map;
use portolan_world::local::{Noise, TerrainChunk, TerrainLayers};

/// Metres.
const CHUNK_SIZE: f64 = 256.0;
const PATCH_SIZE: f64 = 150.0;
const DEPTHS: Range<f32> = 0.0..4.5;
const RADII: Range<f32> = 0.7..3.8;
const TRIES_PER_CHUNK: i64 = 9000;

pub struct Reef {
    pub corner: Point,
    pub rocks: Vec<Rock>,
}

pub struct Rock {
    /// From the corner.
    pub offset: Point,
    /// The height of the sea floor.
    pub floor: f32,
    pub radius: f32,
}

pub fn add_to(graph: &mut LayerGraph, map: &Arc<Map>) -> Result<LayerId<Reef>, SetupError> {
    let terrain = TerrainLayers::finest_in(graph)?;
    let patches = map.noise("reefs", PATCH_SIZE, 2).expect("these numbers are in range");
    let layer = ReefLayer { map: map.clone(), terrain, patches };
    let id = graph.add(LayerSpec::new("reefs", CHUNK_SIZE).pointwise(), layer)?;
    // It reads nothing past its own edges, so the padding is 0.
    graph.add_provider(id, terrain, 0.0)?;
    Ok(id)
}

struct ReefLayer {
    map: Arc<Map>,
    terrain: LayerId<TerrainChunk>,
    patches: Noise,
}

impl Layer for ReefLayer {
    type Chunk = Reef;

    fn generate(&self, context: &Context<Reef>) -> Result<Reef, ChunkError> {
        let (bounds, coord) = (context.bounds(), context.coord());
        let (size, mut rocks) = (bounds.max - bounds.min, Vec::new());
        for attempt in 0..TRIES_PER_CHUNK {
            // Random values come from the seed and the place, so the order of chunks cannot matter.
            let bits = self.map.seed_for("reefs", [coord.x, coord.z * TRIES_PER_CHUNK + attempt]);
            let [east, south, bulk] =
                [0, 16, 32].map(|shift| f64::from((bits >> shift) as u16) / 65536.0);
            let offset = Point::new(east * size.x, south * size.z);
            let floor = TerrainChunk::read_height(context, self.terrain, bounds.min + offset)?;
            if DEPTHS.contains(&-floor) && self.patches.at(bounds.min + offset) > 0.0 {
                let radius = RADII.start + (RADII.end - RADII.start) * (bulk * bulk) as f32;
                rocks.push(Rock { offset, floor, radius });
            }
        }
        Ok(Reef { corner: bounds.min, rocks })
    }

    fn bytes(&self, reef: &Reef) -> usize {
        size_of_val(reef.rocks.as_slice())
    }
}
