use godot::classes::PhysicsServer3D;
use godot::prelude::*;
use portolan_world::addon::CollisionChunk;

use crate::physics::{Part, Shape};
use crate::support::convert::to_vector;

/// Metres below sea level, so that no keel passes under it.
const ICE_THICKNESS: f32 = 20.0;

pub fn of(chunk: &CollisionChunk) -> Vec<Part> {
    let slabs = chunk.ice.iter().map(|slab| {
        let [size, corner] = [slab.max - slab.min, slab.min - chunk.bounds.min].map(to_vector);
        let half = Vector3::new(size.x, ICE_THICKNESS, size.y) / 2.0;
        let middle = Vector3::new(corner.x, -ICE_THICKNESS, corner.y) + half;
        let shape = Shape::new(PhysicsServer3D::singleton().box_shape_create(), &half);
        (shape, Transform3D::IDENTITY.translated(middle))
    });
    [of_heights(chunk)].into_iter().chain(slabs).collect()
}

fn of_heights(chunk: &CollisionChunk) -> Part {
    let side = (chunk.bounds.max.z - chunk.bounds.min.z) as f32;
    // A height map has unit steps and takes only a uniform scale.
    let spacing = side / (CollisionChunk::SIDE - 1) as f32;
    let heights: Vec<_> = chunk.heights.iter().map(|height| height / spacing).collect();
    let extreme =
        |pick: fn(f32, f32) -> f32| heights.iter().copied().reduce(pick).unwrap_or_default();
    let count = CollisionChunk::SIDE as i32;
    let data: VarDictionary = vdict! {
        "width" => count, "depth" => count, "heights" => &PackedFloat32Array::from(heights.as_slice()),
        "min_height" => extreme(f32::min), "max_height" => extreme(f32::max),
    };
    let place = Transform3D::IDENTITY
        .scaled(Vector3::splat(spacing))
        .translated(Vector3::new(side, 0.0, side) / 2.0);
    (Shape::new(PhysicsServer3D::singleton().heightmap_shape_create(), &data), place)
}
