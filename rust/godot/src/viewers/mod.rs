//! Where chunks are wanted.

mod node;
mod viewpoint;

use godot::classes::Camera3D;
use godot::prelude::*;

use crate::origin::Origin;
use crate::support::engine::is_in_editor;
use node::PortolanViewer;
pub use viewpoint::{MAX_POSITION, Viewpoint};

/// What Godot gives a new camera, and within a hundredth its editor's.
const DEFAULT_CAMERA_FAR: f32 = 4000.0;

/// Finds a world's viewers.
#[derive(Default)]
pub struct Viewers {
    pub chosen_camera: Option<InstanceId>,
    /// Those whose bad position has been reported.
    lost: Vec<InstanceId>,
}

impl Viewers {
    pub fn camera(&self, world: &Gd<Node3D>) -> Option<Gd<Camera3D>> {
        let chosen =
            self.chosen_camera.and_then(|id| Gd::<Camera3D>::try_from_instance_id(id).ok());
        let current = || world.get_viewport().filter(|_| !is_in_editor())?.get_camera_3d();
        chosen.filter(|camera| camera.is_inside_tree()).or_else(current)
    }

    /// The one nearest to the camera comes first, and leads the origin.
    pub fn survey(&mut self, world: &Gd<Node3D>, origin: Origin) -> Vec<Viewpoint> {
        let camera = self.camera(world);
        let viewers = world.get_tree().get_nodes_in_group(node::GROUP);
        let viewers =
            viewers.iter_shared().filter_map(|node| node.try_cast::<PortolanViewer>().ok());
        let mut found: Vec<_> = viewers
            .filter(|viewer| !is_in_editor() && viewer.get_world_3d() == world.get_world_3d())
            .map(|viewer| Viewpoint::of_viewer(viewer, origin))
            .collect();
        if found.is_empty() {
            found.extend(camera.clone().map(|camera| Viewpoint::of_camera(camera, origin)));
        }
        self.drop_lost(&mut found);

        if let Some(mut camera) = camera {
            let eye = camera.get_global_position();
            found.sort_by(|a, b| {
                eye.distance_to(a.scene_position).total_cmp(&eye.distance_to(b.scene_position))
            });
            if let Some(nearest) =
                found.first().filter(|_| (camera.get_far() - DEFAULT_CAMERA_FAR).abs() < 0.02)
            {
                let far = (nearest.view_distance as f32 * 1.2).min(camera_limit(&camera));
                camera.set_far(far.max(DEFAULT_CAMERA_FAR));
            }
        }
        found
    }

    fn drop_lost(&mut self, found: &mut Vec<Viewpoint>) {
        let reported = std::mem::take(&mut self.lost);
        found.retain(|viewer| {
            if viewer.is_near_the_map() {
                return true;
            }
            if !reported.contains(&viewer.node.instance_id()) {
                let (path, position) = (viewer.node.get_path(), viewer.scene_position);
                godot_error!("PortolanWorld: the viewer {path} is at {position}, and is ignored until it is within {MAX_POSITION} m of the map");
            }
            self.lost.push(viewer.node.instance_id());
            false
        });
    }
}

/// Godot's culling breaks down when the far plane is a million times the near one.
fn camera_limit(camera: &Gd<Camera3D>) -> f32 {
    camera.get_near() * 9e5
}
