//! Turns chunks into the physics server's shapes.

use std::collections::BTreeMap;
use std::rc::Rc;

use godot::classes::PhysicsServer3D;
use godot::prelude::*;
use portolan_world::Flora;
use portolan_world::addon::{CollisionChunk, TrunkChunk};
use portolan_world::volume::VolumeChunk;

use crate::convert::{packed, to_vector};
use crate::volume_chunk;

/// Metres below sea level, so that no keel passes under it.
const ICE_THICKNESS: f32 = 20.0;
/// Trunks share shapes, whose sizes are multiples of these many metres.
const RADIUS_STEP: f32 = 0.05;
const HEIGHT_STEP: f32 = 2.0;
/// A trunk is this many times as high as its plant's disc is wide from the middle.
const HEIGHT_PER_RADIUS: f32 = 2.0;

/// Freed when it is dropped.
pub struct Shape(pub Rid);

/// Where a shape is, from the corner of its chunk.
pub type Part = (Rc<Shape>, Transform3D);

impl Shape {
    fn new(shape: Rid, data: &impl ToGodot) -> Rc<Self> {
        PhysicsServer3D::singleton().shape_set_data(shape, &data.to_variant());
        Rc::new(Self(shape))
    }
}

impl Drop for Shape {
    fn drop(&mut self) {
        PhysicsServer3D::singleton().free_rid(self.0);
    }
}

pub fn of_ground(chunk: &CollisionChunk) -> Vec<Part> {
    let slabs = chunk.ice.iter().map(|slab| {
        let [size, corner] = [slab.max - slab.min, slab.min - chunk.bounds.min].map(to_vector);
        let half = Vector3::new(size.x, ICE_THICKNESS, size.y) / 2.0;
        let middle = Vector3::new(corner.x, -ICE_THICKNESS, corner.y) + half;
        let shape = Shape::new(PhysicsServer3D::singleton().box_shape_create(), &half);
        (shape, Transform3D::IDENTITY.translated(middle))
    });
    [of_heights(chunk)].into_iter().chain(slabs).collect()
}

pub fn of_volume(chunk: &VolumeChunk) -> Vec<Part> {
    if chunk.mesh.indices.is_empty() {
        return Vec::new();
    }
    let positions: Vec<_> = volume_chunk::positions(chunk).collect();
    let faces = packed(chunk.mesh.indices.iter().map(|&index| positions[index as usize]));
    let data: VarDictionary = vdict! { "faces" => &faces, "backface_collision" => false };
    let shape = Shape::new(PhysicsServer3D::singleton().concave_polygon_shape_create(), &data);
    vec![(shape, Transform3D::IDENTITY)]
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

/// Capsules, by their size in steps.
#[derive(Default)]
pub struct Trunks(BTreeMap<[u32; 2], Rc<Shape>>);

impl Trunks {
    pub fn of(&mut self, chunk: &TrunkChunk, flora: &Flora) -> Vec<Part> {
        let parts = chunk.plants.iter().map(|plant| {
            let species = &flora.species[plant.species];
            let steps = [
                species.trunk_radius / RADIUS_STEP,
                HEIGHT_PER_RADIUS * species.radius / HEIGHT_STEP,
            ]
            .map(|steps| (steps * plant.size).round().max(1.0));
            let (radius, height) = (steps[0] * RADIUS_STEP, steps[1] * HEIGHT_STEP);
            // Its round ends come on top of that, and the lower one is in the ground.
            let capsule = || {
                let data: VarDictionary =
                    vdict! { "radius" => radius, "height" => height + 2.0 * radius };
                Shape::new(PhysicsServer3D::singleton().capsule_shape_create(), &data)
            };
            let shape = self.0.entry(steps.map(|it| it as u32)).or_insert_with(capsule).clone();
            let middle = Vector3::from_array(plant.position) + Vector3::UP * height / 2.0;
            (shape, Transform3D::IDENTITY.translated(middle))
        });
        parts.collect()
    }
}
