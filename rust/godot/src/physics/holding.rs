//! Keeps bodies from falling while their ground is on its way. It locks their vertical axis, which
//! both physics engines and `move_and_slide` obey, and leaves all else about them alone.

use std::collections::BTreeMap;

use godot::classes::physics_server_3d::BodyAxis;
use godot::classes::{PhysicsBody3D, RigidBody3D};
use godot::prelude::*;

/// The bodies that are held.
#[derive(Default)]
pub struct Holding(BTreeMap<InstanceId, Held>);

struct Held {
    body: Gd<PhysicsBody3D>,
    vertical_speed: real,
}

impl Holding {
    pub fn keep_only(&mut self, bodies: Vec<Gd<PhysicsBody3D>>) {
        let mut earlier = std::mem::take(&mut self.0);
        for body in bodies {
            let id = body.instance_id();
            self.0.extend(earlier.remove(&id).or_else(|| Held::take(body)).map(|held| (id, held)));
        }
        earlier.into_values().for_each(Held::release);
    }
}

impl Held {
    /// `None` if it cannot fall anyway, or would have no axis left, which Jolt does not allow.
    fn take(mut body: Gd<PhysicsBody3D>) -> Option<Self> {
        let is_locked = |axis| body.get_axis_lock(axis);
        if is_locked(BodyAxis::LINEAR_Y)
            || [BodyAxis::LINEAR_X, BodyAxis::LINEAR_Z].into_iter().all(is_locked)
        {
            return None;
        }
        let rigid = body.clone().try_cast::<RigidBody3D>();
        let vertical_speed = rigid.map_or(0.0, |rigid| rigid.get_linear_velocity().y);
        body.set_axis_lock(BodyAxis::LINEAR_Y, true);
        Some(Self { body, vertical_speed })
    }

    fn release(mut self) {
        if !self.body.is_instance_valid() {
            return;
        }
        self.body.set_axis_lock(BodyAxis::LINEAR_Y, false);
        if let Ok(mut rigid) = self.body.try_cast::<RigidBody3D>() {
            let velocity = Vector3 { y: self.vertical_speed, ..rigid.get_linear_velocity() };
            rigid.set_linear_velocity(velocity);
            rigid.set_sleeping(false);
        }
    }
}
