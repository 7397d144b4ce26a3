//! What the world does in each physics tick and on a teleport: it keeps the origin near the leading
//! viewer.

use godot::builtin::RealConv;
use godot::prelude::*;
use portolan_layers::Point;

use super::footing;
use super::node::{GROUP, PortolanWorld};
use crate::origin::carry::{Carried, is_left_alone};
use crate::support::engine::is_in_editor;
use crate::viewers::Viewpoint;

/// Metres. A viewer that is this far past the shift distance has not travelled there.
const JUMP: f64 = 200.0;

pub fn keep_up(mut world: Gd<PortolanWorld>) {
    let viewers = world.bind_mut().viewpoints();
    footing::keep(world.clone(), &viewers);
    let origin = world.bind_mut().origin;
    match leader_of(&viewers).filter(|leader| is_shift_due(&world, leader.scene_position)) {
        Some(leader) => {
            let step = origin.step_toward(origin.unwrapped(leader.scene_position));
            let worlds = shift(&world, step, Some(leader), None);
            announce(worlds, step);
        }
        None => refocus(world, &viewers),
    }
}

fn is_shift_due(world: &Gd<PortolanWorld>, leader: Vector3) -> bool {
    let mut world = world.clone();
    let world = world.bind_mut();
    !is_in_editor() && world.origin.is_too_far_from(leader, world.origin_shift_distance)
}

pub fn teleport(mut world: Gd<PortolanWorld>, node: Gd<Node3D>, position: Point, height: real) {
    let viewers = world.bind_mut().viewpoints();
    viewers.iter().filter(|viewer| viewer.is_within(&node)).for_each(Viewpoint::lose_ground);

    let origin = world.bind().origin;
    let leads = leader_of(&viewers).is_some_and(|leader| leader.is_within(&node));
    let destination = origin.to_scene(position, height);
    let step = origin.step_toward(origin.unwrapped(destination));
    let worlds = if leads && is_shift_due(&world, destination) {
        shift(&world, step, None, Some(&node))
    } else {
        Vec::new()
    };

    let destination = world.bind().origin.to_scene(position, height);
    Carried::of(&node).carry(|_| destination);
    footing::hold_after_teleport(&mut world.bind_mut());
    announce(worlds, step);
}

/// Moves no node, but lets the chunks come round to the viewers' lap.
fn refocus(mut world: Gd<PortolanWorld>, viewers: &[Viewpoint]) {
    let xs =
        || viewers.iter().filter(|it| it.node.is_some()).map(|it| it.scene_position.x.as_f64());
    let Some((west, east)) = xs().reduce(f64::min).zip(xs().reduce(f64::max)) else { return };
    let middle = ((west + east) / 2.0).round();
    if world.bind_mut().origin.is_out_of_focus(middle) {
        let mut own = world.bind_mut();
        own.origin.focus_x = middle;
        let origin = own.origin;
        own.delivery.follow_origin(origin);
        drop(own);
        announce(vec![world], Point::default());
    }
}

/// The origin could never catch up with a viewer that shifts leave alone.
fn leader_of(viewers: &[Viewpoint]) -> Option<&Viewpoint> {
    viewers.iter().find(|viewer| viewer.node.as_ref().is_some_and(|node| !is_left_alone(node)))
}

/// Moves the origin, and everything else the other way. Worlds that share the scene move together,
/// and are returned.
fn shift(
    world: &Gd<PortolanWorld>,
    step: Point,
    leader: Option<&Viewpoint>,
    whole: Option<&Gd<Node3D>>,
) -> Vec<Gd<PortolanWorld>> {
    let (tree, tweens) = (world.get_tree(), world.clone().bind_mut().tweens.clone());
    tweens.interrupt();
    let leading = leader.and_then(|leader| leader.node.as_ref());
    let mut carried = Carried::around(&world.clone().upcast(), GROUP, whole, leading);
    let passengers = carried.take_passengers();
    let worlds: Vec<Gd<PortolanWorld>> =
        carried.worlds.drain(..).filter_map(|it| it.try_cast().ok()).collect();
    let origin = world.bind().origin;
    for mut world in worlds.iter().cloned() {
        let world = &mut *world.bind_mut();
        world.origin.advance(step);
        world.delivery.follow_origin(world.origin);
    }
    carried.carry(|root| {
        let position = root.get_global_position();
        // A node goes to its nearest lap, unless that would take the leader away.
        let anchor = leader
            .filter(|leader| leader.is_within(root))
            .map_or(position, |leader| leader.scene_position);
        origin.after_step(step, position, anchor)
    });
    if world.is_instance_valid() {
        // It runs no script.
        let mut world = world.clone();
        let mut world = world.bind_mut();
        let is_jump =
            whole.is_some() || step.x.abs().max(step.z.abs()) > world.origin_shift_distance + JUMP;
        passengers.follow(tree, &mut world.moved_keys, &tweens, is_jump);
    }
    worlds
}

fn announce(worlds: Vec<Gd<PortolanWorld>>, step: Point) {
    let offset = Vector3::new(-step.x as real, 0.0, -step.z as real);
    for world in worlds.into_iter().filter(Gd::is_instance_valid) {
        world.signals().origin_shifted().emit(offset);
    }
}
