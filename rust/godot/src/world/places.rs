//! What scripts ask a world about positions, the horizon and its viewers.

use godot::builtin::RealConv;
use godot::builtin::math::ApproxEq;
use godot::prelude::*;
use portolan_layers::Point;
use portolan_world::addon::Horizon;

use super::node::PortolanWorld;
use super::shift;
use crate::support::engine::lineage;
use crate::viewers::{MAX_POSITION, PortolanDestination, Viewpoint};

const MAX_CURVATURE: f64 = 2.0;

#[godot_api(secondary)]
impl PortolanWorld {
    /// The scene position of a world position at height `y`. Of all laps, it is the nearest.
    #[func]
    fn to_scene(&self, x: f64, y: real, z: f64) -> Vector3 {
        self.origin.to_scene(Point::new(x, z), y)
    }

    /// The world x of a scene position, from 0 up to the circumference.
    #[func]
    fn get_world_x(&self, scene_position: Vector3) -> f64 {
        self.origin.to_world(scene_position).x
    }

    /// The world z of a scene position.
    #[func]
    fn get_world_z(&self, scene_position: Vector3) -> f64 {
        self.origin.to_world(scene_position).z
    }

    /// Metres that curvature lowers a thing for each squared metre of its distance past 400 m.
    #[func]
    pub(super) fn get_sink(&self) -> f64 {
        let strength = if self.curvature > 0.0 { self.curvature.min(MAX_CURVATURE) } else { 0.0 };
        self.map.as_ref().map_or(0.0, |map| {
            strength * std::f64::consts::PI / map.bind().map.terrain().circumference()
        })
    }

    /// Metres to the sea's horizon from an eye `eye_height` above it; `INF` with no curvature.
    #[func]
    fn get_horizon_distance(&self, eye_height: f64) -> f64 {
        Horizon::new(self.get_sink(), eye_height).distance()
    }

    /// Whether the scene position `point` is above the sea's horizon from `eye`, whose y is its
    /// height. Land in between does not count.
    #[func]
    fn is_above_horizon(&self, point: Vector3, eye: Vector3) -> bool {
        let distance = Vector2::new(point.x - eye.x, point.z - eye.z).length();
        let horizon = Horizon::new(self.get_sink(), eye.y.as_f64());
        point.y.max(0.0).as_f64() >= horizon.hidden_height(distance.as_f64())
    }

    /// Puts a node at a world position and height `y`. If it holds the leading viewer, the origin
    /// goes with it at once, so that no precision is lost.
    #[func(gd_self)]
    fn teleport(this: Gd<Self>, node: Option<Gd<Node3D>>, x: f64, y: real, z: f64) {
        let position = Point::new(x, z);
        if !(position.length() <= MAX_POSITION && y.is_finite()) {
            return godot_error!(
                "PortolanWorld.teleport: ({x}, {y}, {z}) must be finite and within {MAX_POSITION} m of the map"
            );
        }
        if node.as_ref().is_some_and(|node| {
            this.clone().upcast::<Node3D>() == *node || node.is_ancestor_of(&this)
        }) {
            return godot_error!(
                "PortolanWorld.teleport: the node is or holds the world itself; teleport the player instead"
            );
        }
        match node.filter(|node| {
            node.is_inside_tree() && this.is_inside_tree() && this.bind().can_stream()
        }) {
            Some(node) => shift::teleport(this, node, position, y),
            None => godot_error!(
                "PortolanWorld.teleport: the node and the world must be in the tree, and map_ready must have come"
            ),
        }
    }

    /// Loads what a viewer would need at a world position. Await the result's `ready` before you
    /// `teleport` there, and the place is whole in the first frame.
    #[func]
    fn prepare_destination(&mut self, x: f64, z: f64) -> Option<Gd<PortolanDestination>> {
        let position = Point::new(x, z);
        if position.length() <= MAX_POSITION {
            self.viewers.destinations.push(PortolanDestination::at(position));
            return self.viewers.destinations.last().cloned();
        }
        godot_error!(
            "PortolanWorld.prepare_destination: ({x}, {z}) must be finite and within {MAX_POSITION} m of the map"
        );
        None
    }

    /// The scene positions, at sea level, that terrain is drawn around. The first is nearest to the
    /// main camera, and the others follow by their distance from any camera.
    #[func]
    fn get_viewer_positions(&self) -> PackedVector3Array {
        self.at_sea_level(|viewer| viewer.view_distance > 0.0)
    }

    /// The scene positions, at sea level, that the ground has collision around.
    #[func]
    fn get_collision_positions(&self) -> PackedVector3Array {
        self.at_sea_level(|viewer| viewer.collision_distance > 0.0)
    }

    /// The greatest `view_distance` of any viewer.
    #[func]
    fn get_view_distance(&self) -> f64 {
        self.on_planet().map(|viewer| viewer.view_distance).fold(0.0, f64::max)
    }
}

impl PortolanWorld {
    /// Names the node whose transform would have moved the planet, if one has any.
    pub(super) fn displacement(&self) -> Option<String> {
        let is_plain = |transform: Transform3D| transform.approx_eq(&Transform3D::IDENTITY);
        if self.base().is_inside_tree() && is_plain(self.base().get_global_transform()) {
            return None;
        }
        let mut spatial =
            lineage(self.to_gd().upcast()).map_while(|it| it.try_cast::<Node3D>().ok());
        let name = spatial.find(|node| !is_plain(node.get_transform()))?.get_name();
        Some(format!(
            "The planet ignores the transform of \"{name}\". Reset it, and move the other nodes instead."
        ))
    }

    fn on_planet(&self) -> impl Iterator<Item = &Viewpoint> {
        self.delivery.viewers().iter().filter(|_| self.map.is_some())
    }

    fn at_sea_level(&self, is_meant: fn(&&Viewpoint) -> bool) -> PackedVector3Array {
        self.on_planet().filter(is_meant).map(|it| self.origin.to_scene(it.position, 0.0)).collect()
    }
}
