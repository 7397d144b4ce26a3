use portolan_layers::{
    ChunkError, Context, Interest, Layer, LayerGraph, LayerId, LayerSpec, Point, SetupError,
};

use super::{Volume, VolumeChunk};

/// Smaller than the drawn ones, so that a physics engine builds a shape within a frame.
const SOLID_SIDE: usize = 8;
/// In chunks.
const MAX_DRAWN_REACH: f64 = 16.0;
const MAX_SOLID_REACH: f64 = 8.0;

/// The layers of one [`Volume`]. Both have the same triangles.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct VolumeLayers {
    /// Cubes of 32 voxels.
    pub drawn: LayerId<VolumeChunk>,
    /// Cubes of 8 voxels, for collision.
    pub solid: LayerId<VolumeChunk>,
    voxel_size: f64,
}

struct Cubes(Volume, usize);

impl Layer for Cubes {
    type Chunk = VolumeChunk;
    fn generate(&self, context: &Context<VolumeChunk>) -> Result<VolumeChunk, ChunkError> {
        Ok(self.0.chunk([context.coord().x, context.storey(), context.coord().z], self.1))
    }

    fn bytes(&self, chunk: &VolumeChunk) -> usize {
        2 * size_of_val(&*chunk.mesh.positions)
            + size_of_val(&*chunk.mesh.indices)
            + size_of_val(&*chunk.openness)
    }
}

impl VolumeLayers {
    /// Adds the layers to a graph whose space wraps as the volume does.
    pub fn add_to(graph: &mut LayerGraph, name: &str, volume: &Volume) -> Result<Self, SetupError> {
        let spec =
            |name, side: usize| LayerSpec::new(name, side as f64 * volume.voxel_size()).in_cubes();
        let solid = spec(format!("{name} collision"), SOLID_SIDE).urgent();
        let drawn = spec(name.into(), Volume::DRAWN_SIDE);
        Ok(Self {
            solid: graph.add(solid, Cubes(volume.clone(), SOLID_SIDE))?,
            drawn: graph.add(drawn, Cubes(volume.clone(), Volume::DRAWN_SIDE))?,
            voxel_size: volume.voxel_size(),
        })
    }

    /// Gives the layers another volume's rock. False, and nothing changes, if its voxels are of
    /// another size.
    pub fn replace_in(&self, graph: &mut LayerGraph, volume: &Volume) -> Result<bool, SetupError> {
        let fits = volume.voxel_size() == self.voxel_size;
        if fits {
            graph.replace(self.solid, Cubes(volume.clone(), SOLID_SIDE))?;
            graph.replace(self.drawn, Cubes(volume.clone(), Volume::DRAWN_SIDE))?;
        }
        Ok(fits)
    }

    /// Takes the layers out of their graph.
    pub fn remove_from(&self, graph: &mut LayerGraph) -> Result<(), SetupError> {
        graph.remove(self.solid).and_then(|()| graph.remove(self.drawn))
    }

    /// What a viewer needs in order to see it. More than 512 voxels counts as 512.
    pub fn drawn_interest(&self, position: Point, height: f64, distance: f64) -> Interest {
        let most = MAX_DRAWN_REACH * Volume::DRAWN_SIDE as f64 * self.voxel_size;
        Interest::new(self.drawn, position, distance.min(most)).at_height(height)
    }

    /// What a viewer needs in order to stand on it. More than 64 voxels counts as 64.
    pub fn solid_interest(&self, position: Point, height: f64, distance: f64) -> Interest {
        let most = MAX_SOLID_REACH * self.solid_size();
        Interest::new(self.solid, position, distance.min(most)).at_height(height)
    }

    /// Metres along the side of a cube of collision.
    pub fn solid_size(&self) -> f64 {
        SOLID_SIDE as f64 * self.voxel_size
    }
}
