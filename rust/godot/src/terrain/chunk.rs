use std::sync::Arc;

use godot::builtin::RealConv;
use godot::classes::Image;
use godot::classes::image::Format;
use godot::prelude::*;
use portolan_world::addon::{self, GroundKey, Patch};
use portolan_world::local::{GroundChunk, TerrainChunk};

use crate::support::convert::{float_image, to_vector};

/// A square of 129 × 129 heights after edits, as a `PortolanTerrainLayer` delivers it.
///
/// Chunks of different levels of detail overlap. `get_patches` says which parts of each to draw, so
/// that the ground is covered exactly once.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanTerrainChunk {
    /// Its level of detail: it is `2^lod` cells across. Edited ground has chunks below 0.
    #[var(no_set)]
    lod: i64,
    /// The cell of its north-west corner.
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
    chunk: Arc<GroundChunk>,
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
        self.chunk.heights().into()
    }

    /// The heights in `Image.FORMAT_RF`.
    #[func]
    fn get_height_image(&self) -> Option<Gd<Image>> {
        float_image(Vector2i::splat(Self::SIDE), self.chunk.heights())
    }

    /// The normals' x and z in red and green, and those of the next coarser level in blue and
    /// alpha. A byte `b` stands for `(b - 128) / 127`.
    #[func]
    fn get_normal_image(&self) -> Option<Gd<Image>> {
        let bytes = PackedByteArray::from(self.chunk.normals().as_flattened());
        Image::create_from_data(Self::SIDE, Self::SIDE, false, Format::RGBA8, &bytes)
    }

    /// The squares to draw. `x` and `y` are metres east and south of the chunk's corner. `z` is the
    /// level: a vertex on every `2^level`-th full-detail sample. `w` is metres to move the patch
    /// east, which is 0 unless the world is so small that a chunk is seen more than once.
    #[func]
    fn get_patches(&self) -> PackedVector4Array {
        let pack = |patch: &Patch| {
            Vector4::new(
                patch.corner.x as real,
                patch.corner.z as real,
                patch.level as real,
                patch.lap_offset as real,
            )
        };
        self.patches.iter().map(pack).collect()
    }

    /// What is painted and cleared, as `marks.gdshaderinc` reads it, or null if nothing is.
    #[func]
    fn _get_marks_image(&self) -> Option<Gd<Image>> {
        let marks = Some(self.chunk.marks()).filter(|marks| !marks.is_empty())?;
        let (bytes, height) = (marks.as_flattened().into(), Self::SIDE * addon::MARK_PLANES as i32);
        Image::create_from_data(Self::SIDE, height, false, Format::RGBA8, &bytes)
    }

    /// The patches without holes, as the buffer of a `MultiMesh` with colours and custom data that
    /// `terrain_shape.gdshaderinc` reads. The slots are the chunk's layers in the texture arrays.
    #[func]
    fn _get_patch_buffer(
        &self,
        slot: f32,
        #[opt(default = -1.0)] marks_slot: f32,
    ) -> PackedFloat32Array {
        let whole = self.patches.iter().filter(|patch| self.chunk.holes_in(patch).is_empty());
        let rows = whole.flat_map(|patch| self.instance(patch, slot, marks_slot));
        rows.collect::<Vec<_>>().as_flattened().into()
    }

    /// Whether `_get_holed_patches` can have any.
    #[func]
    fn _has_holes(&self) -> bool {
        self.chunk.has_holes()
    }

    /// For each other patch: by its buffer, a byte for each of its triangles that is 1 in a hole.
    #[func]
    fn _get_holed_patches(&self, slot: f32, marks_slot: f32) -> VarDictionary {
        let mut holed = VarDictionary::new();
        for patch in &self.patches {
            let holes = self.chunk.holes_in(patch);
            if !holes.is_empty() {
                let buffer =
                    PackedFloat32Array::from(self.instance(patch, slot, marks_slot).as_flattened());
                holed.set(&buffer, &PackedByteArray::from_iter(holes.into_iter().map(u8::from)));
            }
        }
        holed
    }

    /// A box around all patches, from the chunk's corner.
    #[func]
    fn _get_patch_bounds(&self) -> Aabb {
        let extreme = |pick| {
            self.patches.iter().map(|patch| patch.lap_offset as real).reduce(pick).unwrap_or(0.0)
        };
        let (west, east) = (extreme(real::min as fn(_, _) -> _), extreme(real::max));
        let size = Vector3::new(
            east - west + self.size.x,
            (self.max_height - self.min_height) as real,
            self.size.y,
        );
        Aabb::new(Vector3::new(west, self.min_height as real, 0.0), size)
    }
}

impl PortolanTerrainChunk {
    pub fn wrap(chunk: Arc<GroundChunk>) -> Gd<Self> {
        let (GroundKey { coord, lod }, bounds) = (chunk.key, chunk.bounds());
        let cell = [coord.x, coord.z].map(|it| (it << lod.max(0) >> (-lod).max(0)) as i32);
        Gd::from_init_fn(|base| Self {
            lod: lod.into(),
            cell: Vector2i::from_array(cell),
            x: bounds.min.x,
            z: bounds.min.z,
            size: to_vector(bounds.max - bounds.min),
            min_height: chunk.height_range()[0],
            max_height: chunk.height_range()[1],
            chunk,
            patches: Vec::new(),
            base,
        })
    }

    fn instance(&self, patch: &Patch, slot: f32, marks_slot: f32) -> [[f32; 4]; 5] {
        let texel = self.size.y / (Self::SIDE - 1) as real;
        let first = (to_vector(patch.corner) / texel).round();
        [
            [1.0, 0.0, 0.0, patch.lap_offset as f32],
            [0.0, 1.0, 0.0, 0.0],
            [0.0, 0.0, 1.0, 0.0],
            [(self.size.x / texel).round().as_f32(), self.lod as f32, marks_slot, 0.0],
            [first.x.as_f32(), first.y.as_f32(), patch.level as f32, slot],
        ]
    }
}
