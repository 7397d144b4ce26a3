//! Where chunks are wanted.

pub mod cameras;
mod destination;
mod node;
mod viewpoint;

use godot::classes::Camera3D;
use godot::prelude::*;

use crate::origin::Origin;
use crate::support::engine::is_in_editor;
pub use destination::PortolanDestination;
use node::PortolanViewer;
pub use viewpoint::{MAX_POSITION, Viewpoint};

/// Finds a world's viewers.
#[derive(Default)]
pub struct Viewers {
    pub chosen_camera: Option<InstanceId>,
    pub destinations: Vec<Gd<PortolanDestination>>,
    /// Those whose bad position has been reported.
    lost: Vec<InstanceId>,
}

impl Viewers {
    /// The main one comes first.
    pub fn cameras(&self, world: &Gd<Node3D>) -> Vec<Gd<Camera3D>> {
        let chosen =
            self.chosen_camera.and_then(|id| Gd::<Camera3D>::try_from_instance_id(id).ok());
        chosen
            .filter(|it| it.is_inside_tree())
            .map_or_else(|| cameras::drawing(world), |it| vec![it])
    }

    /// The one nearest to the main camera comes first, and leads the origin. The others follow by
    /// their distance from any camera.
    pub fn survey(&mut self, world: &Gd<Node3D>, origin: Origin) -> Vec<Viewpoint> {
        let mut cameras = self.cameras(world);
        let viewers = world.get_tree().get_nodes_in_group(node::GROUP);
        let viewers =
            viewers.iter_shared().filter_map(|node| node.try_cast::<PortolanViewer>().ok());
        let mut found: Vec<_> = viewers
            .filter(|viewer| !is_in_editor() && viewer.get_world_3d() == world.get_world_3d())
            .map(|viewer| Viewpoint::of_viewer(viewer, origin))
            .collect();
        if found.is_empty() {
            found.extend(cameras.iter().map(|camera| Viewpoint::of_camera(camera.clone(), origin)));
        }
        self.drop_lost(&mut found);

        let eyes = Vec::from_iter(cameras.iter().map(|camera| camera.get_global_position()));
        sort_by_distance(&mut found, eyes.get(..1).unwrap_or_default());
        sort_by_distance(found.get_mut(1..).unwrap_or_default(), &eyes);
        for (camera, eye) in cameras.iter_mut().zip(eyes) {
            let nearest = || found.iter().min_by_key(|viewer| distance_key(viewer, &[eye]));
            cameras::raise_far(camera, || nearest().map(|viewer| viewer.view_distance));
        }

        self.destinations.retain(|it| !it.bind().has_come || it.get_reference_count() > 1);
        let leader = found.first().cloned();
        let like_leader = |it| Viewpoint::of_destination(it, leader.as_ref(), origin);
        found.extend(self.destinations.iter().map(like_leader));
        found
    }

    fn drop_lost(&mut self, found: &mut Vec<Viewpoint>) {
        let reported = std::mem::take(&mut self.lost);
        found.retain(|viewer| {
            let Some(node) = viewer.node.as_ref().filter(|_| !viewer.is_near_the_map()) else {
                return true;
            };
            if !reported.contains(&node.instance_id()) {
                let (path, position) = (node.get_path(), viewer.scene_position);
                godot_error!("PortolanWorld: the viewer {path} is at {position}, and is ignored until it is within {MAX_POSITION} m of the map");
            }
            self.lost.push(node.instance_id());
            false
        });
    }
}

fn sort_by_distance(viewers: &mut [Viewpoint], eyes: &[Vector3]) {
    viewers.sort_by_cached_key(|viewer| distance_key(viewer, eyes));
}

/// Grows with the distance to the nearest eye.
fn distance_key(viewer: &Viewpoint, eyes: &[Vector3]) -> Option<impl Ord + use<>> {
    eyes.iter().map(|eye| eye.distance_to(viewer.scene_position).to_bits()).min()
}
