//! A height map has no inside, so a body that raised ground has covered would fall through it.

use godot::builtin::RealConv;
use godot::classes::{PhysicsBody3D, RigidBody3D};
use godot::prelude::*;
use portolan_world::addon::CollisionChunk;

use crate::origin::Origin;
use crate::origin::carry::Carried;
use crate::physics::bounds_of;
use crate::physics::tracking::falling_bodies;

/// Metres. A body rests about this far above the ground, or in it.
const CONTACT: real = 0.05;

/// Lifts the bodies that stood on `old` and are now in `new`, and wakes those whose ground has moved.
pub fn keep_on_top(world: InstanceId, origin: Origin, old: &CollisionChunk, new: &CollisionChunk) {
    let world = Gd::<Node3D>::try_from_instance_id(world).ok().filter(|it| it.is_inside_tree());
    let is_here =
        |body: &Gd<PhysicsBody3D>| new.bounds.contains(origin.to_world(body.get_global_position()));
    let bodies = world.iter().flat_map(falling_bodies).filter(is_here);
    let mut bodies = Vec::from_iter(bodies.map(|body| (bounds_of(&body), body)));
    // From the bottom up, so that a stack rises with what it stands on.
    bodies.sort_by(|a, b| a.0.position.y.total_cmp(&b.0.position.y));
    let mut lifts: Vec<(Aabb, real, Vector3, Gd<PhysicsBody3D>)> = Vec::new();
    for (space, body) in bodies {
        let [before, after] = [old, new].map(|chunk| support(chunk, space, origin));
        if before != after
            && let Ok(mut rigid) = body.clone().try_cast::<RigidBody3D>()
        {
            rigid.set_sleeping(false);
        }
        let Some((before, after)) = before.zip(after).filter(|(before, after)| after > before)
        else {
            continue;
        };
        // One in a cave was not on the ground.
        let is_covered = space.position.y < after + CONTACT && space.end().y > before;
        let carried = || {
            lifts.iter().find(|under| under.0.grow(CONTACT).intersects(space)).map(|under| under.1)
        };
        if let Some(lift) = is_covered.then_some(after - before).or_else(carried) {
            lifts.push((space, lift, body.get_global_position() + Vector3::UP * lift, body));
        }
    }
    for (.., destination, body) in lifts.into_iter().filter(|lift| lift.3.is_instance_valid()) {
        Carried::of(&body.upcast()).carry(|_| destination);
    }
}

/// The highest ground under a box.
fn support(chunk: &CollisionChunk, space: Aabb, origin: Origin) -> Option<real> {
    let shares = [-0.5, 0.0, 0.5];
    let offsets = shares.into_iter().flat_map(|x| shares.map(|z| Vector3::new(x, 0.0, z)));
    let points = offsets.map(|offset| origin.to_world(space.center() + offset * space.size));
    points.filter_map(|point| chunk.height_at(point)).reduce(f32::max).map(real::from_f32)
}
