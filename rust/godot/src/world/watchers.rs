use godot::classes::Camera3D;
use godot::prelude::*;

use super::origin::Origin;
use crate::hooks::is_in_editor;
use crate::viewer::{self, DEFAULT_COLLISION_DISTANCE, DEFAULT_VIEW_DISTANCE, PortolanViewer};

/// Metres from the map, beyond which a position can only be a mistake.
pub const MAX_POSITION: f64 = 1e8;
/// Metres. In the editor, collision is what lets nodes be dropped and snapped onto the ground.
const EDITOR_COLLISION_DISTANCE: f64 = 1000.0;
/// What Godot gives a new camera, and within a hundredth its editor's.
const DEFAULT_CAMERA_FAR: f32 = 4000.0;

/// A viewer, or the camera that stands in for one, as it is this frame.
pub struct Watcher {
    pub node: Gd<Node3D>,
    pub scene_position: Vector3,
    pub view_distance: f64,
    pub collision_distance: f64,
    pub trunk_distance: f64,
}

impl Watcher {
    pub fn is_within(&self, node: &Gd<Node3D>) -> bool {
        self.node == *node || node.is_ancestor_of(&self.node)
    }

    pub fn lose_ground(&self) {
        if let Ok(mut viewer) = self.node.clone().try_cast::<PortolanViewer>() {
            viewer.bind_mut().has_ground = false;
        }
    }
}

/// Finds a world's watchers.
#[derive(Default)]
pub struct Lookout {
    pub chosen_camera: Option<InstanceId>,
    /// The watchers whose bad position has been reported.
    lost: Vec<InstanceId>,
}

impl Lookout {
    pub fn camera(&self, world: &Gd<Node3D>) -> Option<Gd<Camera3D>> {
        let chosen =
            self.chosen_camera.and_then(|id| Gd::<Camera3D>::try_from_instance_id(id).ok());
        let current = || world.get_viewport().filter(|_| !is_in_editor())?.get_camera_3d();
        chosen.filter(|camera| camera.is_inside_tree()).or_else(current)
    }

    /// The one nearest to the camera comes first, and leads the origin.
    pub fn survey(&mut self, world: &Gd<Node3D>, origin: Origin) -> Vec<Watcher> {
        let camera = self.camera(world);
        let viewers = world.get_tree().get_nodes_in_group(viewer::GROUP);
        let viewers =
            viewers.iter_shared().filter_map(|node| node.try_cast::<PortolanViewer>().ok());
        let mut watchers: Vec<_> = viewers
            .filter(|viewer| !is_in_editor() && viewer.get_world_3d() == world.get_world_3d())
            .map(of_viewer)
            .collect();
        if watchers.is_empty() {
            watchers.extend(camera.clone().map(of_camera));
        }
        self.drop_lost(&mut watchers, origin);

        if let Some(mut camera) = camera {
            let eye = camera.get_global_position();
            watchers.sort_by(|a, b| {
                eye.distance_to(a.scene_position).total_cmp(&eye.distance_to(b.scene_position))
            });
            if let Some(nearest) =
                watchers.first().filter(|_| (camera.get_far() - DEFAULT_CAMERA_FAR).abs() < 0.02)
            {
                let far = (nearest.view_distance as f32 * 1.2).min(camera_limit(&camera));
                camera.set_far(far.max(DEFAULT_CAMERA_FAR));
            }
        }
        watchers
    }

    fn drop_lost(&mut self, watchers: &mut Vec<Watcher>, origin: Origin) {
        let reported = std::mem::take(&mut self.lost);
        watchers.retain(|watcher| {
            let height = f64::from(watcher.scene_position.y).abs();
            if origin.unwrapped(watcher.scene_position).length() + height <= MAX_POSITION {
                return true;
            }
            if !reported.contains(&watcher.node.instance_id()) {
                let (path, position) = (watcher.node.get_path(), watcher.scene_position);
                godot_error!("PortolanWorld: the viewer {path} is at {position}, and is ignored until it is within {MAX_POSITION} m of the map");
            }
            self.lost.push(watcher.node.instance_id());
            false
        });
    }
}

/// Godot's culling breaks down when the far plane is a million times the near one.
fn camera_limit(camera: &Gd<Camera3D>) -> f32 {
    camera.get_near() * 9e5
}

fn of_viewer(viewer: Gd<PortolanViewer>) -> Watcher {
    let own = viewer.bind();
    Watcher {
        scene_position: viewer.get_global_position(),
        node: viewer.clone().upcast(),
        view_distance: own.view_distance,
        collision_distance: own.collision_distance,
        trunk_distance: own.trunk_distance,
    }
}

fn of_camera(camera: Gd<Camera3D>) -> Watcher {
    Watcher {
        scene_position: camera.get_global_position(),
        node: camera.upcast(),
        view_distance: DEFAULT_VIEW_DISTANCE,
        collision_distance: if is_in_editor() {
            EDITOR_COLLISION_DISTANCE
        } else {
            DEFAULT_COLLISION_DISTANCE
        },
        trunk_distance: 0.0,
    }
}
