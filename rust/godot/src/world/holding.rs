//! Keeps bodies from falling while their ground is on its way. It locks their vertical axis, which
//! both physics engines and `move_and_slide` obey, and leaves all else about them alone.

use std::collections::BTreeMap;

use godot::classes::physics_server_3d::BodyAxis;
use godot::classes::{CharacterBody3D, PhysicsBody3D, RigidBody3D};
use godot::prelude::*;
use portolan_world::addon::CollisionLayer;

use super::PortolanWorld;
use super::watchers::Watcher;
use crate::hooks::is_in_editor;

/// Metres. A body that is higher above the ground than this may go on falling.
const SAFE_HEIGHT: f32 = 100.0;
/// Rigid bodies and characters. Searching a large scene for them in each tick would be a hitch.
const GROUP: &str = "_portolan_bodies";

/// The bodies that are held.
#[derive(Default)]
pub struct Holding(BTreeMap<InstanceId, Held>);

struct Held {
    body: Gd<PhysicsBody3D>,
    vertical_speed: f32,
}

impl PortolanWorld {
    pub(super) fn hold_bodies(&mut self, watchers: &[Watcher]) {
        let has_no_map = self.map.is_none() && self.has_planet && self.is_generating();
        let solid = watchers.iter().filter(|watcher| watcher.collision_distance > 0.0);
        let lacks_footing = |it: &Watcher| !self.has_footing(it, it.scene_position);
        let is_loading = has_no_map
            || (self.map.is_some() || !self.has_planet)
                && (!self.holding.0.is_empty() || solid.clone().any(lacks_footing));
        if !is_loading || !self.holds_bodies || is_in_editor() {
            return self.holding.keep_only(Vec::new());
        }
        let mut bodies = falling_bodies(&self.to_gd().upcast());
        bodies.retain(|body| {
            let at = body.get_global_position();
            has_no_map || at.is_finite() && solid.clone().any(|it| self.is_ground_coming(it, at))
        });
        self.holding.keep_only(bodies);
    }

    fn is_ground_coming(&self, watcher: &Watcher, at: Vector3) -> bool {
        let way = at - watcher.scene_position;
        let distance = f64::from(Vector2::new(way.x, way.z).length());
        if distance >= watcher.collision_distance {
            return false;
        }
        let place = self.origin.unwrapped(at);
        let lacks_terrain = self.map.as_ref().is_some_and(|map| {
            let map = &map.bind().map;
            distance < CollisionLayer::max_distance(map.terrain())
                && self.stream.as_ref().is_none_or(|it| !it.has_collision_at(place))
                && at.y < map.terrain().height_at(place) + SAFE_HEIGHT
        });
        lacks_terrain || !self.has_volume_footing(watcher, watcher.scene_position)
    }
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

/// To be called with each node of the tree, and with each that is added to it.
pub fn enrol(mut node: Gd<Node>) {
    if node.clone().try_cast::<RigidBody3D>().is_ok()
        || node.clone().try_cast::<CharacterBody3D>().is_ok()
    {
        node.add_to_group(GROUP);
    }
}

fn falling_bodies(world: &Gd<Node3D>) -> Vec<Gd<PhysicsBody3D>> {
    let is_frozen = |body: &Gd<PhysicsBody3D>| {
        body.clone().try_cast::<RigidBody3D>().is_ok_and(|rigid| rigid.is_freeze_enabled())
    };
    let found = world.get_tree().get_nodes_in_group(GROUP);
    let bodies =
        found.iter_shared().filter_map(|node| node.try_cast().ok()).filter(|it| !is_frozen(it));
    bodies.filter(|body| body.get_world_3d() == world.get_world_3d()).collect()
}
