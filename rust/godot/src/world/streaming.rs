//! When the world streams, and around which places.

use godot::classes::Camera3D;
use godot::prelude::*;

use super::node::PortolanWorld;
use crate::map::{PortolanMap, PortolanSettings};
use crate::origin::Origin;
use crate::physics::Bodies;
use crate::viewers::Viewpoint;

impl PortolanWorld {
    /// Whether it has a map, or needs none.
    pub(super) fn can_stream(&self) -> bool {
        self.map.is_some() || !self.has_planet
    }

    pub(super) fn adopt(&mut self, map: Option<Gd<PortolanMap>>) {
        self.stop_streaming();
        self.shaping.set_map(map.as_ref().map(|it| it.bind().map.clone()));
        self.origin =
            map.as_ref().map_or_else(Origin::default, |it| Origin::at_start_of(&it.bind().map));
        (self.is_map_unannounced, self.map, self.generation.failure) = (map.is_some(), map, None);
    }

    /// Has it stream if it can, and only then.
    pub(super) fn keep_streaming(&mut self) {
        let Some(space) = self.base().is_inside_tree().then(|| self.base().get_world_3d()) else {
            return;
        };
        if self.map.is_none() {
            self.origin.set_endless(!self.has_planet);
        }
        if !self.can_stream() {
            return self.stop_streaming();
        }
        if !self.delivery.is_streaming() {
            let threads = PortolanSettings::thread_count_of(&self.settings);
            let bodies = Bodies::new(self.base().instance_id(), self.surface());
            let planet = self.map.as_ref().zip(self.shaping.ground.as_ref());
            if let Err(error) = self.delivery.start(planet, threads, bodies) {
                self.adopt(None);
                self.generation.fail(error.into());
            }
        }
        self.delivery.set_space(space.map_or(Rid::Invalid, |it| it.get_space()));
        self.delivery.follow_nodes();
    }

    pub(super) fn stop_streaming(&mut self) {
        if self.delivery.is_streaming() {
            self.delivery.stop();
            self.viewpoints().iter().for_each(Viewpoint::lose_ground);
            self.viewers.destinations.iter_mut().for_each(|it| it.bind_mut().has_come = false);
        }
    }

    pub(super) fn cameras(&self) -> Vec<Gd<Camera3D>> {
        self.viewers.cameras(&self.to_gd().upcast())
    }

    pub(super) fn viewpoints(&mut self) -> Vec<Viewpoint> {
        let node = self.to_gd().upcast::<Node3D>();
        if node.is_inside_tree() { self.viewers.survey(&node, self.origin) } else { Vec::new() }
    }

    pub(super) fn aim(&mut self) {
        let viewers = self.viewpoints();
        self.delivery.aim(viewers, self.is_drawing());
    }
}
