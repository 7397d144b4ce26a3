//! Finds the cameras that draw a world: those of split screens, minimaps and mirrors too.

use godot::classes::sub_viewport::UpdateMode;
use godot::classes::{Camera3D, SubViewport, Viewport};
use godot::prelude::*;

use crate::support::engine::is_in_editor;

const GROUP: &str = "_portolan_cameras";
/// A camera in this group, such as that of an item's preview, does not count.
const IGNORED_GROUP: &str = "portolan_ignored";
/// What Godot gives a new camera, and within a hundredth its editor's.
const DEFAULT_FAR: real = 4000.0;

/// To be called with each camera of the tree, and with each that is added to it.
pub fn enrol(mut camera: Gd<Camera3D>) {
    camera.add_to_group(GROUP);
}

/// That of the world's own viewport comes first, and the others in the order of the tree.
pub fn drawing(world: &Gd<Node3D>) -> Vec<Gd<Camera3D>> {
    let Some(viewport) = world.get_viewport().filter(|_| !is_in_editor()) else {
        return Vec::new();
    };
    let (own, space) = (viewport.get_camera_3d(), viewport.find_world_3d());
    let is_other = |camera: &Gd<Camera3D>| {
        camera.get_viewport().is_some_and(|it| {
            it != viewport
                && it.get_camera_3d().as_ref() == Some(camera)
                && it.find_world_3d() == space
                && is_updated(it)
        })
    };
    let all = world.get_tree().get_nodes_in_group(GROUP);
    let others = all.iter_shared().filter_map(|node| node.try_cast().ok()).filter(is_other);
    own.into_iter().chain(others).filter(|it| !it.is_in_group(IGNORED_GROUP)).collect()
}

/// Has a camera that the user has left as it was see that far.
pub fn raise_far(camera: &mut Gd<Camera3D>, view_distance: impl FnOnce() -> Option<f64>) {
    if (camera.get_far() - DEFAULT_FAR).abs() < 0.02
        && let Some(distance) = view_distance()
    {
        // Godot's culling breaks down when the far plane is a million times the near one.
        let far = (distance as real * 1.2).min(camera.get_near() * 9e5);
        camera.set_far(far.max(DEFAULT_FAR));
    }
}

fn is_updated(viewport: Gd<Viewport>) -> bool {
    !viewport.try_cast::<SubViewport>().is_ok_and(|it| it.get_update_mode() == UpdateMode::DISABLED)
}
