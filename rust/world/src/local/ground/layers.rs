use std::sync::Arc;

use portolan_layers::{
    ChunkError, ChunkKey, Context, Interest, Layer, LayerGraph, LayerId, LayerSpec, Rect,
    SetupError,
};

use super::chunk::rim;
use super::key::{lods, tiling};
use super::patches::chunk_range;
use super::{GroundChunk, GroundKey};
use crate::local::{TerrainChunk, TerrainLayers, View};
use crate::{Change, Ground};

/// The name of the layer that has a chunk for each cell.
const OF_CELLS: &str = "ground 0";

/// One layer of [`GroundChunk`]s for each level of detail.
pub struct GroundLayers {
    ground: Arc<Ground>,
    by_lod: Vec<(i32, LayerId<GroundChunk>)>,
}

struct Level {
    ground: Arc<Ground>,
    lod: i32,
    terrain: Option<LayerId<TerrainChunk>>,
}

impl Layer for Level {
    type Chunk = GroundChunk;

    fn generate(&self, context: &Context<GroundChunk>) -> Result<GroundChunk, ChunkError> {
        let generated =
            self.terrain.map(|it| context.share(it, context.bounds().min)).transpose()?;
        let key = GroundKey { lod: self.lod, coord: context.coord() };
        Ok(GroundChunk::generate(&self.ground, key, generated))
    }

    fn bytes(&self, chunk: &GroundChunk) -> usize {
        chunk.own_bytes()
    }
}

impl GroundLayers {
    /// Adds the layers to the graph that has `terrain`.
    pub fn add_to(
        graph: &mut LayerGraph,
        terrain: &TerrainLayers,
        ground: &Arc<Ground>,
    ) -> Result<Self, SetupError> {
        let add = |lod| {
            let size = tiling(ground.map().terrain(), lod).size;
            let spec = LayerSpec::new(format!("ground {lod}"), size);
            let spec = spec.pointwise().read_pointwise().transient();
            // Coarser chunks are not drawn near a viewer, where a delay would show.
            let spec = if lod <= 0 { spec.prompt() } else { spec };
            let terrain = usize::try_from(lod).ok().map(|lod| terrain.of_lod(lod));
            let id = graph.add(spec, Level { ground: ground.clone(), lod, terrain })?;
            terrain.into_iter().try_for_each(|terrain| graph.add_provider(id, terrain, 0.0))?;
            Ok((lod, id))
        };
        // Of equally near chunks the first layer's come first, and fine ones show only over coarse ones.
        let by_lod =
            lods(ground.map().terrain()).rev().map(add).collect::<Result<_, SetupError>>()?;
        Ok(Self { ground: ground.clone(), by_lod })
    }

    /// The layer to stand on, in a graph that has these layers, such as that of a `PortolanWorld`. It
    /// has a chunk for each cell. After an edit, a reader's chunk is made again if that is within its padding.
    pub fn find_in(graph: &LayerGraph) -> Result<LayerId<GroundChunk>, SetupError> {
        graph.find(OF_CELLS)
    }

    /// What a viewer needs: fine chunks near it, and coarser ones further out.
    pub fn interests(&self, view: View) -> impl Iterator<Item = Interest> {
        let terrain = self.ground.map().terrain();
        self.by_lod.iter().filter_map(move |&(lod, layer)| {
            let radius = chunk_range(terrain, lod).min(view.reach(terrain));
            let around = || {
                Rect::around(
                    terrain.space().wrap(view.position),
                    radius + 2.0 * tiling(terrain, lod).size,
                )
            };
            (lod >= 0 || self.ground.is_edited_in(around()))
                .then(|| Interest::new(layer, view.position, radius))
        })
    }

    /// What to [invalidate](portolan_layers::Scheduler::invalidate) after a change.
    pub fn outdated_by(&self, change: Change) -> impl Iterator<Item = (LayerId<()>, Rect)> {
        let terrain = self.ground.map().terrain();
        let is_changed =
            move |lod: i32| lod <= 0 || change.has_sample(terrain.spacing() * f64::from(1 << lod));
        let changed = self.by_lod.iter().filter(move |it| change.is_of_ground && is_changed(it.0));
        changed.map(move |&(lod, layer)| (layer.untyped(), change.area.grown(rim(terrain, lod))))
    }

    /// The layer and the key of a scheduler's chunk, if it is of the ground.
    #[doc(hidden)]
    pub fn identify(&self, key: ChunkKey) -> Option<(LayerId<GroundChunk>, GroundKey)> {
        let &(lod, layer) = self.by_lod.iter().find(|it| key.is_of(it.1))?;
        Some((layer, GroundKey { lod, coord: key.coord }))
    }
}
