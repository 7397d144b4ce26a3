//! Keeps the origin near the leading viewer.

use godot::prelude::*;
use portolan_layers::Point;

use super::PortolanWorld;
use super::carry::{Cargo, is_left_alone};
use super::watchers::Watcher;
use crate::hooks::is_in_editor;

pub fn keep_up(mut world: Gd<PortolanWorld>) {
    let origin = world.bind().origin;
    let watchers = world.bind_mut().watchers();
    if is_in_editor() {
        return watchers
            .first()
            .into_iter()
            .for_each(|it| refocus(world.clone(), it.scene_position));
    }
    world.bind_mut().hold_bodies(&watchers);
    let leader = leader_of(&watchers);
    if let Some(leader) = leader.filter(|leader| origin.is_too_far_from(leader.scene_position)) {
        let step = origin.step_toward(origin.unwrapped(leader.scene_position));
        let worlds = shift(&world, step, Some(leader), None);
        announce(worlds, step);
    }
}

pub fn teleport(mut world: Gd<PortolanWorld>, node: Gd<Node3D>, position: Point, height: f32) {
    let watchers = world.bind_mut().watchers();
    watchers.iter().filter(|watcher| watcher.is_within(&node)).for_each(Watcher::lose_ground);

    let origin = world.bind().origin;
    let leads =
        !is_in_editor() && leader_of(&watchers).is_some_and(|leader| leader.is_within(&node));
    let destination = origin.to_scene(position, height);
    let step = origin.step_toward(origin.unwrapped(destination));
    let worlds = if leads && origin.is_too_far_from(destination) {
        shift(&world, step, None, Some(&node))
    } else {
        Vec::new()
    };

    let destination = world.bind().origin.to_scene(position, height);
    Cargo::of(&node).carry(|_| destination);
    // The body may yet move in this tick.
    let watchers = world.bind_mut().watchers();
    world.bind_mut().hold_bodies(&watchers);
    announce(worlds, step);
}

/// Moves no node, but lets what is drawn come round to the camera's lap.
fn refocus(mut world: Gd<PortolanWorld>, camera: Vector3) {
    if world.bind().origin.is_out_of_focus(camera) {
        let mut own = world.bind_mut();
        own.origin.focus_x = camera.x.round().into();
        own.follow_origin();
        drop(own);
        announce(vec![world], Point::default());
    }
}

/// The origin could never catch up with a viewer that shifts leave alone.
fn leader_of(watchers: &[Watcher]) -> Option<&Watcher> {
    watchers.iter().find(|watcher| !is_left_alone(&watcher.node))
}

/// Moves the origin, and everything else the other way. Worlds that share the scene move together,
/// and are returned.
fn shift(
    world: &Gd<PortolanWorld>,
    step: Point,
    leader: Option<&Watcher>,
    whole: Option<&Gd<Node3D>>,
) -> Vec<Gd<PortolanWorld>> {
    let mut cargo = Cargo::around(world, whole);
    let worlds = std::mem::take(&mut cargo.worlds);
    let origin = world.bind().origin;
    for mut world in worlds.iter().cloned() {
        let world = &mut *world.bind_mut();
        world.origin.advance(step);
        world.follow_origin();
    }
    cargo.carry(|root| {
        let position = root.get_global_position();
        // A node goes to its nearest lap, unless that would take the leader away.
        let anchor = leader
            .filter(|leader| leader.is_within(root))
            .map_or(position, |leader| leader.scene_position);
        origin.after_step(step, position, anchor)
    });
    worlds
}

fn announce(worlds: Vec<Gd<PortolanWorld>>, step: Point) {
    let offset = Vector3::new(-step.x as f32, 0.0, -step.z as f32);
    for mut world in worlds.into_iter().filter(Gd::is_instance_valid) {
        world.emit_signal("origin_shifted", &[offset.to_variant()]);
    }
}
