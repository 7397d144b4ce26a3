//! Notes the nodes that a world has to know of as they enter the tree. Searching a large scene for
//! them in each frame would be a hitch.

use godot::prelude::*;

use crate::curve::members;
use crate::physics::tracking;
use crate::support::engine::is_in_editor;
use crate::viewers::cameras;

pub fn enrol(node: Gd<Node>) {
    let Ok(node) = node.try_cast::<Node3D>() else { return };
    match node.try_cast() {
        Ok(visual) => members::enrol(visual),
        Err(_) if is_in_editor() => {}
        Err(other) => other.try_cast().map_or_else(tracking::enrol, cameras::enrol),
    }
}

pub fn enrol_all(tree: &Gd<SceneTree>) {
    if let Some(root) = tree.get_root() {
        root.find_children_ex("*")
            .type_("Node3D")
            .owned(false)
            .done()
            .iter_shared()
            .for_each(enrol);
    }
}
