//! Draws ordinary nodes on the planet's curve.
//!
//! Just before each frame is drawn, a node's instance in the rendering server is lowered. The node
//! itself stays where it is, and so do its physics.

mod copies;
mod eye;
mod looks;
mod lowered;
pub mod members;
mod node;

use std::collections::BTreeMap;

use godot::classes::{Camera3D, RenderingServer};
use godot::prelude::*;

pub use eye::Eye;
use lowered::Lowered;

/// What one world has lowered. Dropping it puts all back.
#[derive(Default)]
pub struct Curving {
    nodes: BTreeMap<InstanceId, Lowered>,
    changes_seen: Option<usize>,
    frame: u64,
}

impl Curving {
    pub fn draw(&mut self, world: &Gd<Node3D>, cameras: &[Gd<Camera3D>], sink: f64) {
        let Some(space) = world.get_world_3d().filter(|_| sink > 0.0 && !cameras.is_empty()) else {
            return *self = Self::default();
        };
        let all =
            || [members::all(&world.get_tree()), self.nodes.keys().copied().collect()].concat();
        for id in members::changes_since(&mut self.changes_seen).unwrap_or_else(all) {
            match members::find(id) {
                Some(node) => _ = self.nodes.entry(id).or_insert_with(|| Lowered::new(node)),
                None => _ = self.nodes.remove(&id),
            }
        }
        let eyes = Vec::from_iter(cameras.iter().map(|camera| Eye::of(camera, sink)));
        let is_interpolated = world.get_tree().is_physics_interpolation_enabled();
        let mut scene =
            lowered::Scene { server: RenderingServer::singleton(), space, eyes, is_interpolated };
        self.frame += 1;
        let mut turns = self.frame..;
        self.nodes.retain(|_, node| node.draw(&mut scene, turns.next().unwrap_or_default()));
    }
}
