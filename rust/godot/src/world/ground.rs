use std::collections::BTreeMap;

use godot::classes::physics_server_3d::{BodyMode, BodyParameter, BodyState};
use godot::classes::{PhysicsMaterial, PhysicsServer3D};
use godot::prelude::*;
use portolan_layers::{ChunkKey, Coord, LayerId, Point};

use super::origin::Origin;
use super::shapes::Part;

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

/// The collision of ground and trunks: a static body for each chunk, in the physics server and not in the tree.
pub struct Ground {
    surface: Surface,
    bodies: BTreeMap<ChunkKey, Body>,
}

struct Body {
    body: Rid,
    corner: Point,
    /// Its shapes live as long as it does.
    parts: Vec<Part>,
}

impl Ground {
    pub fn new(surface: Surface) -> Self {
        Self { surface, bodies: BTreeMap::new() }
    }

    pub fn has<T>(&self, layer: LayerId<T>, coord: Coord) -> bool {
        self.bodies.contains_key(&ChunkKey::new(layer, coord))
    }

    pub fn add(&mut self, key: ChunkKey, corner: Point, parts: Vec<Part>, origin: Origin) {
        if parts.is_empty() {
            return;
        }
        let mut server = PhysicsServer3D::singleton();
        let body = Body { body: server.body_create(), corner, parts };
        server.body_set_mode(body.body, BodyMode::STATIC);
        for (shape, place) in &body.parts {
            server.body_add_shape_ex(body.body, shape.0).transform(*place).done();
        }
        body.place(origin);
        self.surface.apply(body.body);
        self.bodies.insert(key, body);
    }

    pub fn remove(&mut self, key: ChunkKey) {
        self.bodies.remove(&key);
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
        let transform = Transform3D::IDENTITY.translated(origin.to_scene(self.corner, 0.0));
        PhysicsServer3D::singleton().body_set_state(
            self.body,
            BodyState::TRANSFORM,
            &transform.to_variant(),
        );
    }
}

impl Drop for Body {
    fn drop(&mut self) {
        PhysicsServer3D::singleton().free_rid(self.body);
    }
}
