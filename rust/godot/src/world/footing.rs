//! Keeps the scene's bodies on the ground: it has collision made where they are, holds them until
//! that has come, and brings back those that have passed through it.

use godot::prelude::*;

use super::node::PortolanWorld;
use crate::physics::tracking::Spot;
use crate::physics::tunnelling::{self, Rescue};
use crate::support::engine::is_in_editor;
use crate::viewers::Viewpoint;

pub fn keep(mut world: Gd<PortolanWorld>, viewers: &[Viewpoint]) {
    if !is_in_editor() {
        hold(&mut world.bind_mut(), viewers, true);
        let rescues = find_tunnelled(&mut world.bind_mut());
        rescues.into_iter().for_each(Rescue::carry_out);
    }
}

/// A body may yet move in this tick. A rigid one is held only once the script has had its turn, since
/// that may go on to set its velocity.
pub fn hold_after_teleport(world: &mut PortolanWorld) {
    if is_in_editor() {
        return;
    }
    let viewers = world.viewpoints();
    hold(world, &viewers, false);
    if !std::mem::replace(&mut world.is_hold_due, true) {
        world.run_deferred(|world| {
            world.is_hold_due = false;
            if world.base().is_inside_tree() {
                let viewers = world.viewpoints();
                hold(world, &viewers, true);
            }
        });
    }
}

fn hold(world: &mut PortolanWorld, viewers: &[Viewpoint], takes_rigid: bool) {
    world.keep_streaming();
    let (node, origin) = (world.to_gd().upcast(), world.origin);
    world.tracking.survey(&node, origin, world.collision_layer);

    let is_for_all = world.collision_follows_bodies;
    let is_served = |spot: Spot| {
        let reaches = |viewer: &Viewpoint| {
            origin.offset(viewer.position, spot.position).length() < viewer.collision_distance
        };
        is_for_all || viewers.iter().any(reaches)
    };
    world.delivery.spots = world.tracking.spots(origin, is_served);

    let is_map_coming = !world.can_stream() && world.is_generating();
    let is_waiting =
        |spot| is_map_coming || is_served(spot) && world.delivery.is_coming_under(spot);
    let waiting = world.tracking.bodies().filter(|it| world.holds_bodies && is_waiting(it.0));
    let waiting =
        waiting.filter(|(_, it)| takes_rigid || it.rigid.is_none() || world.holding.has(&it.body));
    world.holding.keep_only(waiting.map(|it| it.1.body.clone()).collect());
}

fn find_tunnelled(world: &mut PortolanWorld) -> Vec<Rescue> {
    let (origin, surface, delivery) = (world.origin, world.surface(), &world.delivery);
    let check =
        |(_, body)| tunnelling::check(body, origin, surface, |at| delivery.solid_height(at));
    world.tracking.bodies().filter_map(check).collect()
}
