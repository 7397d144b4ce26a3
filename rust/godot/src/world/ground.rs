use std::collections::BTreeMap;

use godot::classes::physics_server_3d::{BodyMode, BodyParameter, BodyState};
use godot::classes::{PhysicsMaterial, PhysicsServer3D};
use godot::prelude::*;
use portolan_layers::{Coord, Point};
use portolan_world::local::CollisionChunk;

use super::origin::Origin;

const STEPS: f64 = CollisionChunk::SIDE as f64 - 1.0;

/// How the ground behaves in physics.
#[derive(Clone, PartialEq)]
pub struct Surface {
    pub space: Rid,
    /// What a query reports as the collider.
    pub owner: InstanceId,
    pub layer: u32,
    pub mask: u32,
    pub friction: f32,
    pub bounce: f32,
}

impl Surface {
    pub fn new(
        world: &Gd<Node3D>,
        layer: u32,
        mask: u32,
        material: Option<&Gd<PhysicsMaterial>>,
    ) -> Self {
        // The server takes "rough" and "absorbent" as negative values.
        let signed = |value: f32, negative: bool| if negative { -value } else { value };
        Self {
            space: world.get_world_3d().map_or(Rid::Invalid, |world| world.get_space()),
            owner: world.instance_id(),
            layer,
            mask,
            friction: material
                .map_or(1.0, |material| signed(material.get_friction(), material.is_rough())),
            bounce: material
                .map_or(0.0, |material| signed(material.get_bounce(), material.is_absorbent())),
        }
    }

    fn apply(&self, body: Rid) {
        let mut server = PhysicsServer3D::singleton();
        server.body_attach_object_instance_id(body, self.owner.to_i64() as u64);
        server.body_set_collision_layer(body, self.layer);
        server.body_set_collision_mask(body, self.mask);
        server.body_set_param(body, BodyParameter::FRICTION, &self.friction.to_variant());
        server.body_set_param(body, BodyParameter::BOUNCE, &self.bounce.to_variant());
        server.body_set_space(body, self.space);
    }
}

/// The ground's collision: a static body for each chunk, in the physics server and not in the tree.
pub struct Ground {
    surface: Surface,
    bodies: BTreeMap<Coord, Body>,
}

struct Body {
    body: Rid,
    shape: Rid,
    center: Point,
}

impl Ground {
    pub fn new(surface: Surface) -> Self {
        Self { surface, bodies: BTreeMap::new() }
    }

    pub fn has(&self, coord: Coord) -> bool {
        self.bodies.contains_key(&coord)
    }

    pub fn add(&mut self, coord: Coord, chunk: &CollisionChunk, origin: Origin) {
        let size = chunk.bounds.max - chunk.bounds.min;
        // A height map has unit steps and takes only a uniform scale.
        let spacing = (size.z / STEPS) as f32;
        let heights: Vec<_> = chunk.heights.iter().map(|height| height / spacing).collect();
        let extreme =
            |pick: fn(f32, f32) -> f32| heights.iter().copied().reduce(pick).unwrap_or_default();
        let side = CollisionChunk::SIDE as i32;
        let data = vdict! {
            "width" => side, "depth" => side, "heights" => &PackedFloat32Array::from(heights.as_slice()),
            "min_height" => extreme(f32::min), "max_height" => extreme(f32::max),
        };

        let mut server = PhysicsServer3D::singleton();
        let body = Body {
            body: server.body_create(),
            shape: server.heightmap_shape_create(),
            center: chunk.bounds.min + size * 0.5,
        };
        server.shape_set_data(body.shape, &data.to_variant());
        server.body_set_mode(body.body, BodyMode::STATIC);
        server
            .body_add_shape_ex(body.body, body.shape)
            .transform(Transform3D::IDENTITY.scaled(Vector3::splat(spacing)))
            .done();
        body.place(origin);
        self.surface.apply(body.body);
        self.bodies.insert(coord, body);
    }

    pub fn remove(&mut self, coord: Coord) {
        self.bodies.remove(&coord);
    }

    pub fn follow(&self, origin: Origin) {
        self.bodies.values().for_each(|body| body.place(origin));
    }

    pub fn set_surface(&mut self, surface: Surface) {
        if surface != self.surface {
            self.bodies.values().for_each(|body| surface.apply(body.body));
            self.surface = surface;
        }
    }
}

impl Body {
    fn place(&self, origin: Origin) {
        let transform = Transform3D::IDENTITY.translated(origin.to_scene(self.center, 0.0));
        PhysicsServer3D::singleton().body_set_state(
            self.body,
            BodyState::TRANSFORM,
            &transform.to_variant(),
        );
    }
}

impl Drop for Body {
    fn drop(&mut self) {
        let mut server = PhysicsServer3D::singleton();
        server.free_rid(self.body);
        server.free_rid(self.shape);
    }
}
