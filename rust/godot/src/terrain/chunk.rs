use std::sync::Arc;

use godot::classes::Image;
use godot::classes::image::Format;
use godot::prelude::*;
use portolan_world::addon::{self, Patch};
use portolan_world::local::TerrainChunk;

use crate::support::convert::{float_image, to_vector};

/// A square of 129 × 129 heights, as a `PortolanTerrainLayer` delivers it.
///
/// Chunks of different levels of detail overlap. `get_patches` says which parts of each to draw, so
/// that the ground is covered exactly once.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanTerrainChunk {
    /// Its level of detail: it is `2^lod` cells across.
    #[var(no_set)]
    lod: i64,
    /// Its north-west cell.
    #[var(no_set)]
    cell: Vector2i,
    /// The world position of its west edge.
    #[var(no_set)]
    x: f64,
    /// The world position of its north edge.
    #[var(no_set)]
    z: f64,
    /// Its size in metres. The last chunk before the wrap may be narrower than its samples.
    #[var(no_set)]
    size: Vector2,
    /// Its lowest height.
    #[var(no_set)]
    min_height: f32,
    /// Its highest height.
    #[var(no_set)]
    max_height: f32,
    chunk: Arc<TerrainChunk>,
    pub patches: Vec<Patch>,
    base: Base<RefCounted>,
}

#[godot_api]
impl PortolanTerrainChunk {
    /// Samples along a chunk's side.
    #[constant]
    const SIDE: i32 = TerrainChunk::SIDE as i32;
    /// Quads along a patch's side.
    #[constant]
    const PATCH_STEPS: i32 = addon::PATCH_STEPS as i32;
    /// A level is drawn out to this many of its own patches from a viewer.
    #[constant]
    const RANGE_IN_PATCHES: i32 = addon::RANGE_IN_PATCHES as i32;

    /// `get_patches` has a new answer. All chunks that change do so in the same frame.
    #[signal]
    pub fn patches_changed();

    /// The heights, row by row.
    #[func]
    fn get_heights(&self) -> PackedFloat32Array {
        self.chunk.heights.as_slice().into()
    }

    /// The heights in `Image.FORMAT_RF`.
    #[func]
    fn get_height_image(&self) -> Option<Gd<Image>> {
        float_image(Vector2i::splat(Self::SIDE), &self.chunk.heights)
    }

    /// The normals' x and z in red and green, and those of the next coarser level in blue and
    /// alpha. A byte `b` stands for `(b - 128) / 127`.
    #[func]
    fn get_normal_image(&self) -> Option<Gd<Image>> {
        let bytes = PackedByteArray::from(self.chunk.normals.as_flattened());
        Image::create_from_data(Self::SIDE, Self::SIDE, false, Format::RGBA8, &bytes)
    }

    /// The squares to draw. `x` and `y` are metres east and south of the chunk's corner. `z` is the
    /// level: a vertex on every `2^level`-th full-detail sample. `w` is metres to move the patch
    /// east, which is 0 unless the world is so small that a chunk is seen more than once.
    #[func]
    fn get_patches(&self) -> PackedVector4Array {
        let pack = |patch: &Patch| {
            Vector4::new(
                patch.corner.x as f32,
                patch.corner.z as f32,
                patch.level as f32,
                patch.lap_offset as f32,
            )
        };
        self.patches.iter().map(pack).collect()
    }

    /// The patches as the buffer of a `MultiMesh` with colours and custom data, as
    /// `terrain_shape.gdshaderinc` reads it. `slot` is the chunk's layer in the texture arrays.
    #[func]
    fn _get_patch_buffer(&self, slot: f32) -> PackedFloat32Array {
        let texel = self.size.y / (Self::SIDE - 1) as f32;
        let instance = |patch: &Patch| {
            let first = (to_vector(patch.corner) / texel).round();
            [
                [1.0, 0.0, 0.0, patch.lap_offset as f32],
                [0.0, 1.0, 0.0, 0.0],
                [0.0, 0.0, 1.0, 0.0],
                [(self.size.x / texel).round(), self.lod as f32, 0.0, 0.0],
                [first.x, first.y, patch.level as f32, slot],
            ]
        };
        self.patches.iter().flat_map(instance).collect::<Vec<_>>().as_flattened().into()
    }

    /// A box around all patches, from the chunk's corner.
    #[func]
    fn _get_patch_bounds(&self) -> Aabb {
        let extreme = |pick| {
            self.patches.iter().map(|patch| patch.lap_offset as f32).reduce(pick).unwrap_or(0.0)
        };
        let (west, east) = (extreme(f32::min as fn(_, _) -> _), extreme(f32::max));
        let size =
            Vector3::new(east - west + self.size.x, self.max_height - self.min_height, self.size.y);
        Aabb::new(Vector3::new(west, self.min_height, 0.0), size)
    }
}

impl PortolanTerrainChunk {
    pub fn wrap(chunk: Arc<TerrainChunk>) -> Gd<Self> {
        let (coord, lod) = (chunk.key.coord(), chunk.key.lod());
        Gd::from_init_fn(|base| Self {
            lod: lod.into(),
            cell: Vector2i::new((coord.x << lod) as i32, (coord.z << lod) as i32),
            x: chunk.bounds.min.x,
            z: chunk.bounds.min.z,
            size: to_vector(chunk.bounds.max - chunk.bounds.min),
            min_height: chunk.height_range[0],
            max_height: chunk.height_range[1],
            chunk,
            patches: Vec::new(),
            base,
        })
    }
}
