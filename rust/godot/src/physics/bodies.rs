use std::collections::BTreeMap;

use godot::classes::physics_server_3d::{BodyMode, BodyParameter, BodyState};
use godot::classes::{PhysicsMaterial, PhysicsServer3D};
use godot::prelude::*;
use portolan_layers::{ChunkKey, Point};

use super::shape::{Part, Solid};
use crate::origin::Origin;

/// How the ground behaves in physics.
#[derive(Clone, Copy)]
pub struct Surface {
    layer: u32,
    mask: u32,
    friction: real,
    pub(super) bounce: real,
}

impl Surface {
    pub fn new(layer: u32, mask: u32, material: Option<&Gd<PhysicsMaterial>>) -> Self {
        // The server takes "rough" and "absorbent" as negative values.
        let signed = |value: real, negative: bool| if negative { -value } else { value };
        Self {
            layer,
            mask,
            friction: material.map_or(1.0, |it| signed(it.get_friction(), it.is_rough())),
            bounce: material.map_or(0.0, |it| signed(it.get_bounce(), it.is_absorbent())),
        }
    }

    fn apply(self, body: Rid) {
        let mut server = PhysicsServer3D::singleton();
        server.body_set_collision_layer(body, self.layer);
        server.body_set_collision_mask(body, self.mask);
        server.body_set_param(body, BodyParameter::FRICTION, &self.friction.to_variant());
        server.body_set_param(body, BodyParameter::BOUNCE, &self.bounce.to_variant());
    }
}

/// A chunk, and which of its bodies.
pub type BodyKey = (ChunkKey, u64);

/// The static bodies of the chunks that have collision, in the physics server and not in the tree.
pub struct Bodies {
    /// What a query reports as the collider.
    owner: InstanceId,
    space: Rid,
    surface: Surface,
    bodies: BTreeMap<BodyKey, Body>,
}

struct Body {
    body: Rid,
    corner: Point,
    /// Its shapes live as long as it does.
    parts: Vec<Part>,
    is_active: bool,
}

impl Bodies {
    pub fn new(owner: InstanceId, surface: Surface) -> Self {
        Self { owner, space: Rid::Invalid, surface, bodies: BTreeMap::new() }
    }

    pub fn owner(&self) -> InstanceId {
        self.owner
    }

    /// Has the engine build a body, which nothing meets until it is activated.
    pub fn prepare(&mut self, key: BodyKey, corner: Point, parts: Vec<Part>, origin: Origin) {
        if parts.is_empty() {
            return;
        }
        let mut server = PhysicsServer3D::singleton();
        let body = Body { body: server.body_create(), corner, parts, is_active: false };
        server.body_set_mode(body.body, BodyMode::STATIC);
        for Part { shape, place, .. } in &body.parts {
            server.body_add_shape_ex(body.body, shape.0).transform(*place).done();
        }
        body.place(origin);
        Surface { layer: 0, mask: 0, ..self.surface }.apply(body.body);
        server.body_attach_object_instance_id(body.body, self.owner.to_i64() as u64);
        server.body_set_space(body.body, self.space);
        self.bodies.insert(key, body);
    }

    pub fn activate(&mut self, key: BodyKey) {
        if let Some(body) = self.bodies.get_mut(&key).filter(|body| !body.is_active) {
            body.is_active = true;
            self.surface.apply(body.body);
        }
    }

    pub fn identify(&self, body: Rid, shape: usize) -> Option<Solid> {
        Some(self.bodies.values().find(|it| it.body == body)?.parts.get(shape)?.solid)
    }

    pub fn remove(&mut self, key: BodyKey) {
        self.bodies.remove(&key);
    }

    pub fn follow(&self, origin: Origin) {
        self.bodies.values().for_each(|body| body.place(origin));
    }

    pub fn set_surface(&mut self, surface: Surface) {
        self.surface = surface;
        self.bodies
            .values()
            .filter(|body| body.is_active)
            .for_each(|body| surface.apply(body.body));
    }

    pub fn set_space(&mut self, space: Rid) {
        if std::mem::replace(&mut self.space, space) != space {
            let mut server = PhysicsServer3D::singleton();
            self.bodies.values().for_each(|body| server.body_set_space(body.body, space));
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
