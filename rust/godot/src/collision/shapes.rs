use godot::classes::PhysicsServer3D;
use godot::prelude::*;
use portolan_world::addon::{CollisionChunk, Piece};

use crate::physics::{Part, Shape, Solid};
use crate::support::convert::to_vector;

/// Metres below sea level, so that no keel passes under it.
const ICE_THICKNESS: real = 20.0;

pub fn of_ice(chunk: &CollisionChunk) -> Vec<Part> {
    let slabs = chunk.ice.iter().map(|slab| {
        let [size, corner] = [slab.max - slab.min, slab.min - chunk.bounds.min].map(to_vector);
        let half = Vector3::new(size.x, ICE_THICKNESS, size.y) / 2.0;
        let middle = Vector3::new(corner.x, -ICE_THICKNESS, corner.y) + half;
        let shape = Shape::new(PhysicsServer3D::singleton().box_shape_create(), &half);
        Part { shape, place: Transform3D::IDENTITY.translated(middle), solid: Solid::Ice }
    });
    slabs.collect()
}

pub fn of_ground(piece: &Piece) -> Part {
    // A height map has unit steps and takes only a uniform scale.
    let (spacing, count) = (piece.spacing as real, piece.side() as i32);
    let heights: Vec<_> = piece.heights.iter().map(|&height| height as real / spacing).collect();
    let solid = || heights.iter().copied().filter(|height| !height.is_nan());
    let extreme = |pick: fn(real, real) -> real| solid().reduce(pick).unwrap_or_default();
    // The server takes heights only at its own precision.
    let data: VarDictionary = vdict! {
        "width" => count, "depth" => count, "heights" => &PackedArray::<real>::from(heights.as_slice()),
        "min_height" => extreme(real::min), "max_height" => extreme(real::max),
    };
    let middle = to_vector(piece.corner) + Vector2::splat(spacing * (count - 1) as real / 2.0);
    let place = Transform3D::IDENTITY
        .scaled(Vector3::splat(spacing))
        .translated(Vector3::new(middle.x, 0.0, middle.y));
    let shape = Shape::new(PhysicsServer3D::singleton().heightmap_shape_create(), &data);
    Part { shape, place, solid: Solid::Ground }
}
