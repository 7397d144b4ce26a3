//! Keeps bodies from falling while their ground is on its way. It locks their vertical axis, which
//! both physics engines and `move_and_slide` obey, and leaves all else about them alone.

use std::collections::BTreeMap;

use godot::classes::physics_server_3d::{BodyAxis, BodyState};
use godot::classes::{CharacterBody3D, PhysicsBody3D, PhysicsServer3D, RigidBody3D};
use godot::prelude::*;

/// Metres a second. A body that goes up faster needs no ground yet.
const RISING: real = 0.5;
/// The metadata of a held body, with its instance id.
const MARK: &str = "_portolan_held";

/// The bodies that are held.
#[derive(Default)]
pub struct Holding(BTreeMap<InstanceId, Held>);

struct Held {
    body: Gd<PhysicsBody3D>,
    vertical_speed: real,
}

impl Holding {
    pub fn has(&self, body: &Gd<PhysicsBody3D>) -> bool {
        self.0.contains_key(&body.instance_id())
    }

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
    /// `None` if it is rising, cannot fall anyway, or would have no axis left, which Jolt does not allow.
    fn take(mut body: Gd<PhysicsBody3D>) -> Option<Self> {
        let is_locked = |axis| body.get_axis_lock(axis);
        if is_locked(BodyAxis::LINEAR_Y)
            || [BodyAxis::LINEAR_X, BodyAxis::LINEAR_Z].into_iter().all(is_locked)
        {
            return None;
        }
        let vertical_speed = vertical_speed_of(&body).filter(|&speed| speed < RISING)?;
        let id = body.instance_id();
        body.set_meta(MARK, &id.to_variant());
        body.set_axis_lock(BodyAxis::LINEAR_Y, true);
        Some(Self { body, vertical_speed })
    }

    fn release(mut self) {
        if !self.body.is_instance_valid() {
            return;
        }
        self.body.set_axis_lock(BodyAxis::LINEAR_Y, false);
        self.body.remove_meta(MARK);
        if let Ok(mut rigid) = self.body.try_cast::<RigidBody3D>() {
            let velocity = Vector3 { y: self.vertical_speed, ..rigid.get_linear_velocity() };
            rigid.set_linear_velocity(velocity);
            rigid.set_sleeping(false);
        }
    }
}

/// A copy of a held body has its lock, which nothing else would ever open.
pub fn unlock_if_copied(mut body: Gd<PhysicsBody3D>) {
    if body.has_meta(MARK) && body.get_meta(MARK) != body.instance_id().to_variant() {
        body.remove_meta(MARK);
        body.set_axis_lock(BodyAxis::LINEAR_Y, false);
    }
}

fn vertical_speed_of(body: &Gd<PhysicsBody3D>) -> Option<real> {
    if let Ok(character) = body.clone().try_cast::<CharacterBody3D>() {
        return Some(character.get_velocity().y);
    }
    // The node hears of an impulse only a tick later.
    let velocity =
        PhysicsServer3D::singleton().body_get_state(body.get_rid(), BodyState::LINEAR_VELOCITY);
    Some(velocity.try_to::<Vector3>().ok()?.y)
}
